#include "backends/d3d12/descriptors.h"

#include "backends/d3d12/formats.h"

namespace phasor::d3d12 {

Descriptors::Descriptors(const phasor_d3d12_config& config, const phasor_plan& plan, const Resources& resources)
    : config_(config), resources_(resources),
      stride_(config.device->GetDescriptorHandleIncrementSize(D3D12_DESCRIPTOR_HEAP_TYPE_CBV_SRV_UAV)) {
    UINT count = PHASOR_MAX_RESOURCES;
    for (const phasor_step& step : std::span(plan.steps, plan.step_count)) {
        const phasor_shader& shader = plan.shaders[step.shader];
        Table& table = tables_.emplace_back(Table{.first = count});
        for (size_t i = 0; i < shader.binding_count; ++i)
            if (shader.bindings[i].type != PHASOR_BINDING_SAMPLER) {
                table.entries.push_back({step.resources[i], shader.bindings[i].type});
                table.copies = is_callers(step.resources[i]) ? slot_count(config) : table.copies;
            }
        count += table.copies * UINT(table.entries.size());
    }
    visible_ = create_heap(count, D3D12_DESCRIPTOR_HEAP_FLAG_SHADER_VISIBLE);
    hidden_ = create_heap(PHASOR_MAX_RESOURCES, D3D12_DESCRIPTOR_HEAP_FLAG_NONE);

    for (const phasor_resource& resource : std::span(plan.resources, plan.resource_count))
        if (resource.cleared_bytes > 0)
            for (ID3D12DescriptorHeap* heap : {visible_.Get(), hidden_.Get()})
                write_buffer(resources[resource.id].resource.Get(), resource.cleared_bytes, true,
                             for_host(heap, UINT(resource.id)));
    for (const Table& table : tables_)
        for (UINT copy = 0; copy < table.copies; ++copy)
            for (UINT i = 0; i < table.entries.size(); ++i)
                if (!is_callers(table.entries[i].resource))
                    write_own(table.entries[i], for_host(heap(), table.index_of(copy) + i));
}

ComPtr<ID3D12DescriptorHeap> Descriptors::create_heap(UINT count, D3D12_DESCRIPTOR_HEAP_FLAGS flags) const {
    const D3D12_DESCRIPTOR_HEAP_DESC description{D3D12_DESCRIPTOR_HEAP_TYPE_CBV_SRV_UAV, count, flags};
    ComPtr<ID3D12DescriptorHeap> heap;
    check(config_.device, config_.device->CreateDescriptorHeap(&description, IID_PPV_ARGS(heap.GetAddressOf())),
          "CreateDescriptorHeap");
    return heap;
}

D3D12_CPU_DESCRIPTOR_HANDLE Descriptors::for_host(ID3D12DescriptorHeap* heap, UINT index) const {
    return {heap->GetCPUDescriptorHandleForHeapStart().ptr + SIZE_T{index} * stride_};
}

D3D12_GPU_DESCRIPTOR_HANDLE Descriptors::for_device(UINT index) const {
    return {visible_->GetGPUDescriptorHandleForHeapStart().ptr + UINT64{index} * stride_};
}

void Descriptors::write_buffer(ID3D12Resource* buffer, size_t bytes, bool is_written,
                               D3D12_CPU_DESCRIPTOR_HANDLE to) const {
    const auto words = UINT(bytes / sizeof(uint32_t));
    if (is_written) {
        D3D12_UNORDERED_ACCESS_VIEW_DESC view{DXGI_FORMAT_R32_TYPELESS, D3D12_UAV_DIMENSION_BUFFER};
        view.Buffer = {.NumElements = words, .Flags = D3D12_BUFFER_UAV_FLAG_RAW};
        config_.device->CreateUnorderedAccessView(buffer, nullptr, &view, to);
    } else {
        D3D12_SHADER_RESOURCE_VIEW_DESC view{DXGI_FORMAT_R32_TYPELESS, D3D12_SRV_DIMENSION_BUFFER,
                                             D3D12_DEFAULT_SHADER_4_COMPONENT_MAPPING};
        view.Buffer = {.NumElements = words, .Flags = D3D12_BUFFER_SRV_FLAG_RAW};
        config_.device->CreateShaderResourceView(buffer, &view, to);
    }
}

// A view of one texture starts as one of an array does, so the array's members serve for both.
void Descriptors::write_image(const phasor_d3d12_image& image, uint32_t slices, bool is_multisampled, bool is_written,
                              D3D12_CPU_DESCRIPTOR_HANDLE to) const {
    if (is_written) {
        D3D12_UNORDERED_ACCESS_VIEW_DESC view{image.format, slices > 0 ? D3D12_UAV_DIMENSION_TEXTURE2DARRAY
                                                                       : D3D12_UAV_DIMENSION_TEXTURE2D};
        view.Texture2DArray = {.ArraySize = slices};
        config_.device->CreateUnorderedAccessView(image.resource, nullptr, &view, to);
    } else {
        D3D12_SHADER_RESOURCE_VIEW_DESC view{image.format,
                                             is_multisampled ? D3D12_SRV_DIMENSION_TEXTURE2DMS
                                             : slices > 0    ? D3D12_SRV_DIMENSION_TEXTURE2DARRAY
                                                             : D3D12_SRV_DIMENSION_TEXTURE2D,
                                             D3D12_DEFAULT_SHADER_4_COMPONENT_MAPPING};
        view.Texture2DArray = {.MipLevels = 1, .ArraySize = slices};
        config_.device->CreateShaderResourceView(image.resource, &view, to);
    }
}

void Descriptors::write_own(Entry entry, D3D12_CPU_DESCRIPTOR_HANDLE to) const {
    const auto& [plan, resource, staged_at] = resources_[entry.resource];
    if (plan.kind == PHASOR_RESOURCE_IMAGE) {
        write_image({.resource = resource.Get(), .format = formats.at(plan.format)}, plan.slices, false,
                    entry.type == PHASOR_BINDING_STORAGE_IMAGE, to);
    } else if (entry.type == PHASOR_BINDING_CONSTANTS) {
        const D3D12_CONSTANT_BUFFER_VIEW_DESC view{resource->GetGPUVirtualAddress(), UINT(padded(plan.bytes))};
        config_.device->CreateConstantBufferView(&view, to);
    } else {
        // The plan binds the counters, but without their feature no shader touches them.
        write_buffer(entry.resource == PHASOR_BUFFER_COUNTERS ? nullptr : resource.Get(), plan.bytes,
                     entry.type == PHASOR_BINDING_BUFFER, to);
    }
}

D3D12_GPU_DESCRIPTOR_HANDLE Descriptors::table_for(size_t step, uint32_t slot, const CallersImages& images) const {
    const Table& table = tables_[step];
    for (UINT i = 0; i < table.entries.size(); ++i)
        if (const auto [id, type] = table.entries[i]; is_callers(id))
            write_image(images[size_t(id)], 0, id == PHASOR_IMAGE_DEPTH && config_.depth_samples > 1,
                        type == PHASOR_BINDING_STORAGE_IMAGE, for_host(heap(), table.index_of(slot) + i));
    return for_device(table.index_of(slot));
}

void Descriptors::clear(ID3D12GraphicsCommandList* commands, int id) const {
    constexpr UINT zeros[4]{};
    commands->ClearUnorderedAccessViewUint(for_device(UINT(id)), for_host(hidden_.Get(), UINT(id)),
                                           resources_[id].resource.Get(), zeros, 0, nullptr);
}

} // namespace phasor::d3d12
