// Sees what the library asks of Direct3D, and makes calls fail. It replaces entries in the objects' tables of
// functions.
#pragma once

#include <d3d12.h>

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace phasor::test {

struct Use {
    ID3D12Resource* resource;
    D3D12_RESOURCE_STATES state; // that it needs
};

/// A command that reads or writes.
struct Work {
    bool is_dispatch;
    std::vector<Use> uses;
};

/// One call's.
using Barriers = std::vector<D3D12_RESOURCE_BARRIER>;
using Event = std::variant<Work, Barriers>;

struct Created {
    D3D12_RESOURCE_STATES state;
    /// Null for a committed resource.
    ID3D12Heap* heap = nullptr;
    uint64_t offset = 0, bytes = 0;
};

struct Spy {
    std::map<ID3D12Resource*, Created> resources;
    std::vector<Event> events;
    std::vector<std::string> labels;
    int open_labels = 0;
    /// Counts the calls that create something.
    int creations = 0;
    /// The creation with this count fails for want of memory.
    std::optional<int> failing_creation;
    bool is_device_removed = false;
};

extern Spy spy;

/// Call each once. All objects of a kind share one table.
void spy_on(ID3D12Device* device);
void spy_on(ID3D12GraphicsCommandList* commands);

} // namespace phasor::test
