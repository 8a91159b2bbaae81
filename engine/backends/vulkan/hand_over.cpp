#include "backends/vulkan/hand_over.h"

namespace phasor::vulkan {
namespace {

constexpr Scope all_writes{VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_ACCESS_MEMORY_WRITE_BIT};
constexpr Scope anything{VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT};
constexpr VkPipelineStageFlags own_stages = VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT | VK_PIPELINE_STAGE_TRANSFER_BIT;
constexpr VkImageLayout sending = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
constexpr VkImageLayout receiving = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;

} // namespace

void wait_for_caller(Barrier& first) {
    first.from = all_writes;
    first.to = anything;
}

HandOver::HandOver(const Device& device, const phasor_frame& target, VkImage result)
    : device_(device), target_(target) {
    // Without the feature, the caller's own barrier goes on from where it would without the copy.
    constexpr Scope as_if_stored{own_stages, VK_ACCESS_SHADER_READ_BIT | VK_ACCESS_SHADER_WRITE_BIT};
    last_ = {{own_stages, VK_ACCESS_SHADER_WRITE_BIT | VK_ACCESS_TRANSFER_WRITE_BIT},
             device.has(PHASOR_FEATURE_BARRIERS) ? anything : as_if_stored};
    if (result == VK_NULL_HANDLE)
        return;
    const VkImageLayout on_entry =
        target.output_layout == PHASOR_LAYOUT_OF_COLOUR ? target.colour_layout : target.output_layout;
    const VkImageLayout on_exit = target.final_layout != VK_IMAGE_LAYOUT_UNDEFINED ? target.final_layout : on_entry;
    before_copy_ = {{own_stages, VK_ACCESS_SHADER_WRITE_BIT},
                    {VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_READ_BIT | VK_ACCESS_TRANSFER_WRITE_BIT},
                    {{result, VK_IMAGE_LAYOUT_GENERAL, sending},
                     {target.output_image, on_entry, receiving, target.output_layer, 1}}};
    last_.transitions = {{target.output_image, receiving, on_exit, target.output_layer, 1}};
}

uint32_t HandOver::record() const {
    const bool copies = !before_copy_.transitions.empty();
    if (copies) {
        before_copy_.record(device_, target_.command_buffer);
        const auto& [offset, extent] = target_.viewport;
        const VkImageCopy region{.srcSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                 .dstSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, target_.output_layer, 1},
                                 .dstOffset = {offset.x, offset.y, 0},
                                 .extent = {extent.width, extent.height, 1}};
        device_.vk().CmdCopyImage(target_.command_buffer, before_copy_.transitions[0].image, sending,
                                  target_.output_image, receiving, 1, &region);
    }
    if (!copies && !device_.has(PHASOR_FEATURE_BARRIERS))
        return 0;
    last_.record(device_, target_.command_buffer);
    return copies ? 2 : 1;
}

} // namespace phasor::vulkan
