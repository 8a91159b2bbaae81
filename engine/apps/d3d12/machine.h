// A Direct3D 12 device that runs one list at a time, and ways to fill and read its textures.
#pragma once

#include <phasor/d3d12.h>

#include <wrl/client.h>

#include <functional>
#include <memory>
#include <span>
#include <vector>

namespace phasor::d3d12_host {

using Microsoft::WRL::ComPtr;
using Resource = ComPtr<ID3D12Resource>;
using Commands = ID3D12GraphicsCommandList*;

/// Throws on a failure.
void expect_done(HRESULT result);

using Context = std::unique_ptr<phasor_d3d12_context, decltype(&phasor_d3d12_destroy)>;

Context create_context(const phasor_d3d12_config& config);

class Machine {
public:
    /// With null, on the system's first adapter.
    explicit Machine(IUnknown* adapter = nullptr);

    ID3D12Device* device() const { return device_.Get(); }
    /// Records a new list, executes it on the queue of its type, and waits.
    void run(const std::function<void(Commands)>& record,
             D3D12_COMMAND_LIST_TYPE type = D3D12_COMMAND_LIST_TYPE_DIRECT) const;
    /// Of the direct queue's timestamps.
    double milliseconds_per_tick() const;

private:
    ComPtr<ID3D12Device> device_;
    ComPtr<ID3D12CommandQueue> direct_, compute_;
};

/// It is in `state` whenever no list is running.
struct Texture {
    Texture(const Machine& on, phasor_extent size, DXGI_FORMAT format, D3D12_RESOURCE_STATES resting,
            D3D12_RESOURCE_FLAGS flags = D3D12_RESOURCE_FLAG_NONE, UINT samples = 1);

    /// For formats of 32-bit floats.
    void upload(std::span<const float> values) const;
    std::vector<float> download() const;
    /// For a depth buffer, to which nothing can be copied. All of a pixel's samples get its value.
    void draw_depth(std::span<const float> values) const;

    phasor_d3d12_image image() const { return {resource.Get(), state}; }

    const Machine& machine;
    phasor_extent extent;
    D3D12_RESOURCE_STATES state;
    Resource resource;
};

/// In the host's memory, and mapped.
struct HostBuffer {
    HostBuffer(const Machine& machine, uint64_t size, D3D12_HEAP_TYPE type);
    Resource resource;
    std::byte* bytes = nullptr;
};

} // namespace phasor::d3d12_host
