#include "vulkan/hand_over.h"

namespace phasor::vulkan {
namespace {

constexpr Scope all_writes{VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_ACCESS_MEMORY_WRITE_BIT};
constexpr Scope anything{VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT};
constexpr VkPipelineStageFlags own_stages = VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT | VK_PIPELINE_STAGE_TRANSFER_BIT;
constexpr VkImageLayout receiving = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;

/// Also takes the caller's output image from one layout to another, unless it is null.
void record_barrier(const Device& device, const phasor_frame& target, Scope from, Scope to, VkImage image,
                    VkImageLayout before, VkImageLayout after) {
    const VkMemoryBarrier memory{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, from.accesses, to.accesses};
    const VkImageMemoryBarrier transition{.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                          .srcAccessMask = from.accesses,
                                          .dstAccessMask = to.accesses,
                                          .oldLayout = before,
                                          .newLayout = after,
                                          .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                          .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                          .image = image,
                                          .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, target.output_layer, 1}};
    device.vk().CmdPipelineBarrier(target.command_buffer, from.stages, to.stages, 0, 1, &memory, 0, nullptr,
                                   image != VK_NULL_HANDLE ? 1 : 0, &transition);
}

void copy_out(const Device& device, const phasor_frame& target, VkImage result) {
    record_barrier(device, target, {own_stages, VK_ACCESS_SHADER_WRITE_BIT},
                   {VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_READ_BIT | VK_ACCESS_TRANSFER_WRITE_BIT},
                   target.output_image, target.output_layout, receiving);
    const auto& [offset, extent] = target.viewport;
    const VkImageCopy region{.srcSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                             .dstSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, target.output_layer, 1},
                             .dstOffset = {offset.x, offset.y, 0},
                             .extent = {extent.width, extent.height, 1}};
    device.vk().CmdCopyImage(target.command_buffer, result, VK_IMAGE_LAYOUT_GENERAL, target.output_image, receiving, 1,
                             &region);
}

} // namespace

void wait_for_caller(Barrier& first) {
    first.from = all_writes;
    first.to = anything;
}

uint32_t hand_over(const Device& device, const phasor_frame& target, VkImage result) {
    const bool copies = result != VK_NULL_HANDLE;
    const bool for_caller = device.has(PHASOR_FEATURE_BARRIERS);
    if (!copies && !for_caller)
        return 0;
    if (copies)
        copy_out(device, target, result);
    // Otherwise the caller's own barrier goes on from where it would without the copy.
    constexpr Scope as_if_stored{own_stages, VK_ACCESS_SHADER_READ_BIT | VK_ACCESS_SHADER_WRITE_BIT};
    const VkImageLayout last = target.final_layout != VK_IMAGE_LAYOUT_UNDEFINED ? target.final_layout : target.output_layout;
    record_barrier(device, target, {own_stages, VK_ACCESS_SHADER_WRITE_BIT | VK_ACCESS_TRANSFER_WRITE_BIT},
                   for_caller ? anything : as_if_stored, copies ? target.output_image : VK_NULL_HANDLE, receiving, last);
    return copies ? 2 : 1;
}

} // namespace phasor::vulkan
