// The caller's device and allocator, and the memory that a context has taken from them.
#pragma once

#include <phasor/d3d12.h>
#include <phasor/errors.hpp>

#include <wrl/client.h>

#include <deque>
#include <span>
#include <vector>

namespace phasor::d3d12 {

using Microsoft::WRL::ComPtr;

/// Throws unless the call that `what` names has succeeded. If the device has been removed, the error says why.
void check(ID3D12Device* device, HRESULT result, const char* what);

/// Everything that is made in it must be released first.
class Memory {
public:
    /// One that only measures allocates nothing.
    enum class Purpose { use, measure };
    Memory(const phasor_d3d12_config& config, Purpose purpose) : config_(config), purpose_(purpose) {}
    Memory(const Memory&) = delete;
    Memory& operator=(const Memory&) = delete;
    ~Memory();

    bool is_measuring() const { return purpose_ == Purpose::measure; }
    uint64_t bytes() const { return bytes_; }

    D3D12_RESOURCE_ALLOCATION_INFO needs_of(const D3D12_RESOURCE_DESC& description) const;
    phasor_d3d12_allocation allocate(D3D12_RESOURCE_ALLOCATION_INFO needs, D3D12_HEAP_TYPE type,
                                     D3D12_HEAP_FLAGS flags);
    /// These two return null while measuring.
    ComPtr<ID3D12Resource> place(const phasor_d3d12_allocation& block, uint64_t offset,
                                 const D3D12_RESOURCE_DESC& description, D3D12_RESOURCE_STATES state) const;
    ComPtr<ID3D12Resource> create_buffer(uint64_t bytes, D3D12_HEAP_TYPE type, D3D12_RESOURCE_FLAGS flags);

private:
    const phasor_d3d12_config& config_;
    Purpose purpose_;
    uint64_t bytes_ = 0;
    /// One that has no heap was never given.
    std::deque<phasor_d3d12_allocation> blocks_;
};

D3D12_RESOURCE_DESC describe_buffer(uint64_t bytes, D3D12_RESOURCE_FLAGS flags);
/// For writing only.
std::byte* map(ID3D12Device* device, ID3D12Resource* buffer);

} // namespace phasor::d3d12
