// The descriptors through which a plan's steps see its resources, and the caller's.
#pragma once

#include "backends/d3d12/callers_images.h"
#include "backends/d3d12/resources.h"

namespace phasor::d3d12 {

class Descriptors {
public:
    Descriptors(const phasor_d3d12_config& config, const phasor_plan& plan, const Resources& resources);

    ID3D12DescriptorHeap* heap() const { return visible_.Get(); }
    /// A step's table for a slot that the device has finished with, pointed at these images.
    D3D12_GPU_DESCRIPTOR_HANDLE table_for(size_t step, uint32_t slot, const CallersImages& images) const;
    /// Sets a buffer's cleared_bytes to zero, once heap() is set. It is in the state of unordered access.
    void clear(ID3D12GraphicsCommandList* commands, int id) const;

private:
    struct Entry {
        int resource;
        phasor_binding_type type;
    };
    struct Table {
        std::vector<Entry> entries;
        UINT first = 0;
        /// One for each slot if it has any of the caller's images, and otherwise one for all.
        UINT copies = 1;

        UINT index_of(uint32_t slot) const { return first + slot % copies * UINT(entries.size()); }
    };

    bool is_callers(int id) const { return id < PHASOR_BUFFER_COUNTERS && !resources_[id].resource; }
    ComPtr<ID3D12DescriptorHeap> create_heap(UINT count, D3D12_DESCRIPTOR_HEAP_FLAGS flags) const;
    D3D12_CPU_DESCRIPTOR_HANDLE for_host(ID3D12DescriptorHeap* heap, UINT index) const;
    D3D12_GPU_DESCRIPTOR_HANDLE for_device(UINT index) const;
    void write_own(Entry entry, D3D12_CPU_DESCRIPTOR_HANDLE to) const;
    void write_buffer(ID3D12Resource* buffer, size_t bytes, bool is_written, D3D12_CPU_DESCRIPTOR_HANDLE to) const;
    void write_image(const phasor_d3d12_image& image, uint32_t slices, bool is_multisampled, bool is_written,
                     D3D12_CPU_DESCRIPTOR_HANDLE to) const;

    const phasor_d3d12_config& config_;
    const Resources& resources_;
    UINT stride_;
    std::vector<Table> tables_;
    /// Both start with a view for clearing each resource, by its number. A clear wants that in both kinds of heap.
    ComPtr<ID3D12DescriptorHeap> visible_, hidden_;
};

} // namespace phasor::d3d12
