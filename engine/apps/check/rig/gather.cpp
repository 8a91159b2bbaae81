#include "apps/check/rig/gather.h"

#include "check_shaders.h"

namespace phasor::check {
namespace {

host::Texture reduced(const host::Device& device, VkExtent2D full, uint32_t by) {
    return half_image(device, {(full.width + by - 1) / by, (full.height + by - 1) / by});
}

} // namespace

Gather::Gather(const host::Device& device, const GameFrame& frame)
    : half_(reduced(device, frame.extent(), 2)), tiles_(reduced(device, frame.extent(), 16)),
      dilated_(reduced(device, frame.extent(), 16)), blurred_(reduced(device, frame.extent(), 2)) {
    const auto add = [&](std::span<const uint32_t> code, const host::Texture& first, const host::Texture& second,
                         const host::Texture& to) {
        constexpr VkDescriptorType read = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE;
        const std::vector<host::Binding> bindings{{read, first.view()},
                                                  {read, second.view()},
                                                  {read, blurred_.view()},
                                                  {VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, to.view()}};
        steps_.emplace_back(host::ComputePass(device, code, bindings), to.extent());
    };
    add(shaders::gather_halve_comp, frame.colour, frame.depth, half_);
    add(shaders::gather_tiles_comp, half_, half_, tiles_);
    add(shaders::gather_dilate_comp, tiles_, tiles_, dilated_);
    add(shaders::gather_rings_comp, half_, dilated_, blurred_);
    add(shaders::gather_blend_comp, frame.colour, frame.depth, frame.output);
}

void Gather::record(VkCommandBuffer commands, const phasor_dof& lens) const {
    for (const auto& [pass, extent] : steps_) {
        host::full_barrier(commands);
        pass.dispatch(commands, extent, host::bytes_of(std::array{lens.focus, lens.infinity_radius}));
    }
}

} // namespace phasor::check
