#include "backends/d3d12/resources.h"

#include "backends/d3d12/formats.h"

#include <algorithm>
#include <map>

namespace phasor::d3d12 {
namespace {

D3D12_RESOURCE_DESC describe_image(const phasor_resource& image) {
    if (std::max(image.extent.width, image.extent.height) > D3D12_REQ_TEXTURE2D_U_OR_V_DIMENSION)
        throw Error(PHASOR_ERROR_UNSUPPORTED, "max_extent asks for a texture of over 16384 texels on a side");
    return {.Dimension = D3D12_RESOURCE_DIMENSION_TEXTURE2D,
            .Width = image.extent.width,
            .Height = image.extent.height,
            .DepthOrArraySize = UINT16(std::max(image.slices, 1u)),
            .MipLevels = 1,
            .Format = formats.at(image.format),
            .SampleDesc = {1, 0},
            .Flags = D3D12_RESOURCE_FLAG_ALLOW_UNORDERED_ACCESS};
}

/// Only the host can clear state before the first frame, since any one record may be dropped. So it lies in the host's
/// memory, where only a custom heap lets a shader write.
ComPtr<ID3D12Resource> create_state(ID3D12Device* device, size_t bytes) {
    const D3D12_HEAP_PROPERTIES heap{D3D12_HEAP_TYPE_CUSTOM, D3D12_CPU_PAGE_PROPERTY_WRITE_COMBINE,
                                     D3D12_MEMORY_POOL_L0};
    const D3D12_RESOURCE_DESC description = describe_buffer(bytes, D3D12_RESOURCE_FLAG_ALLOW_UNORDERED_ACCESS);
    ComPtr<ID3D12Resource> state;
    check(device,
          device->CreateCommittedResource(&heap, D3D12_HEAP_FLAG_NONE, &description, D3D12_RESOURCE_STATE_COMMON,
                                          nullptr, IID_PPV_ARGS(state.GetAddressOf())),
          "CreateCommittedResource");
    std::memset(map(device, state.Get()), 0, bytes);
    state->Unmap(0, nullptr);
    return state;
}

} // namespace

Resources::Resources(const phasor_d3d12_config& config, Memory& memory, phasor_planner* planner,
                     const Resources* before) {
    const phasor_plan& plan = *phasor_planner_plan(planner);
    create_images(memory, planner);
    for (const phasor_resource& resource : std::span(plan.resources, plan.resource_count)) {
        Made& made = made_.at(size_t(resource.id));
        made.plan = resource;
        if (resource.kind == PHASOR_RESOURCE_STATE) {
            if (!memory.is_measuring())
                made.resource = before ? (*before)[resource.id].resource : create_state(config.device, resource.bytes);
        } else if (resource.bytes > 0) {
            made.resource =
                memory.create_buffer(padded(resource.bytes), D3D12_HEAP_TYPE_DEFAULT,
                                     resource.update == PHASOR_UPDATE_NEVER ? D3D12_RESOURCE_FLAG_ALLOW_UNORDERED_ACCESS
                                                                            : D3D12_RESOURCE_FLAG_NONE);
        }
        made.staged_at = slot_bytes_;
        slot_bytes_ += resource.update == PHASOR_UPDATE_NEVER ? 0 : padded(resource.bytes);
    }
    staging_ = memory.create_buffer(slot_bytes_ * slot_count(config), D3D12_HEAP_TYPE_UPLOAD, D3D12_RESOURCE_FLAG_NONE);
    if (staging_)
        staged_ = map(config.device, staging_.Get());
}

// Those that are never alive together share memory.
void Resources::create_images(Memory& memory, phasor_planner* planner) {
    const phasor_plan& plan = *phasor_planner_plan(planner);
    std::vector<phasor_placement> placements(plan.resource_count);
    for (size_t i = 0; i < placements.size(); ++i)
        if (plan.resources[i].kind == PHASOR_RESOURCE_IMAGE) {
            const D3D12_RESOURCE_ALLOCATION_INFO needs = memory.needs_of(describe_image(plan.resources[i]));
            placements[i] = {needs.SizeInBytes, needs.Alignment};
        }
    pass_on(phasor_planner_share_memory(planner, placements.data()));
    std::map<size_t, D3D12_RESOURCE_ALLOCATION_INFO> needs;
    for (const auto& [size, alignment, block, offset] : placements)
        if (size > 0)
            needs[block] = {std::max<UINT64>(needs[block].SizeInBytes, offset + size),
                            std::max<UINT64>(needs[block].Alignment, alignment)};
    std::map<size_t, phasor_d3d12_allocation> blocks;
    for (const auto& [block, own] : needs)
        blocks[block] = memory.allocate(own, D3D12_HEAP_TYPE_DEFAULT, D3D12_HEAP_FLAG_ALLOW_ONLY_NON_RT_DS_TEXTURES);
    for (size_t i = 0; i < placements.size(); ++i)
        if (const phasor_resource& image = plan.resources[i]; placements[i].size > 0)
            made_.at(size_t(image.id)).resource = memory.place(blocks[placements[i].block], placements[i].offset,
                                                               describe_image(image), resting_state(image));
}

void Resources::upload(ID3D12GraphicsCommandList* commands, uint32_t slot, const phasor_upload& upload) const {
    const Made& to = (*this)[upload.resource];
    const uint64_t offset = slot * slot_bytes_ + to.staged_at;
    std::memcpy(staged_ + offset, upload.data, upload.bytes);
    commands->CopyBufferRegion(to.resource.Get(), 0, staging_.Get(), offset, upload.bytes);
}

} // namespace phasor::d3d12
