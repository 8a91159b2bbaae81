#include "vulkan/hand_over.h"

namespace phasor::vulkan {
namespace {

constexpr Scope all_writes{VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_ACCESS_MEMORY_WRITE_BIT};
constexpr Scope anything{VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT};
constexpr VkPipelineStageFlags own_stages = VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT | VK_PIPELINE_STAGE_TRANSFER_BIT;
constexpr VkImageLayout sending = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
constexpr VkImageLayout receiving = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;

/// Of one layer's first level.
struct Transition {
    VkImage image;
    uint32_t layer;
    VkImageLayout before, after;
};

void record_barrier(const Device& device, VkCommandBuffer commands, Scope from, Scope to,
                    std::span<const Transition> transitions) {
    const VkMemoryBarrier memory{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, from.accesses, to.accesses};
    std::array<VkImageMemoryBarrier, 2> images{};
    for (size_t i = 0; i < transitions.size(); ++i)
        images.at(i) = {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                        .srcAccessMask = from.accesses,
                        .dstAccessMask = to.accesses,
                        .oldLayout = transitions[i].before,
                        .newLayout = transitions[i].after,
                        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                        .image = transitions[i].image,
                        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, transitions[i].layer, 1}};
    device.vk().CmdPipelineBarrier(commands, from.stages, to.stages, 0, 1, &memory, 0, nullptr,
                                   uint32_t(transitions.size()), images.data());
}

VkImageLayout layout_on_entry(const phasor_frame& target) {
    return target.output_layout == PHASOR_LAYOUT_OF_COLOUR ? target.colour_layout : target.output_layout;
}

void copy_out(const Device& device, const phasor_frame& target, VkImage result) {
    const Transition to_copy[] = {{result, 0, VK_IMAGE_LAYOUT_GENERAL, sending},
                                  {target.output_image, target.output_layer, layout_on_entry(target), receiving}};
    record_barrier(device, target.command_buffer, {own_stages, VK_ACCESS_SHADER_WRITE_BIT},
                   {VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_READ_BIT | VK_ACCESS_TRANSFER_WRITE_BIT},
                   to_copy);
    const auto& [offset, extent] = target.viewport;
    const VkImageCopy region{.srcSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                             .dstSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, target.output_layer, 1},
                             .dstOffset = {offset.x, offset.y, 0},
                             .extent = {extent.width, extent.height, 1}};
    device.vk().CmdCopyImage(target.command_buffer, result, sending, target.output_image, receiving, 1, &region);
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
    const VkImageLayout last =
        target.final_layout != VK_IMAGE_LAYOUT_UNDEFINED ? target.final_layout : layout_on_entry(target);
    const Transition to_last{target.output_image, target.output_layer, receiving, last};
    record_barrier(device, target.command_buffer,
                   {own_stages, VK_ACCESS_SHADER_WRITE_BIT | VK_ACCESS_TRANSFER_WRITE_BIT},
                   for_caller ? anything : as_if_stored, {&to_last, copies ? 1u : 0u});
    return copies ? 2 : 1;
}

} // namespace phasor::vulkan
