#include "backends/vulkan/barriers.h"

namespace phasor::vulkan {
namespace {

constexpr VkPipelineStageFlags compute_stage = VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT;
constexpr VkAccessFlags write_flags = VK_ACCESS_SHADER_WRITE_BIT | VK_ACCESS_TRANSFER_WRITE_BIT;

Scope scope_of(uint32_t accesses) {
    // In the order of phasor_access.
    constexpr Scope scopes[] = {
        {compute_stage, VK_ACCESS_SHADER_READ_BIT},
        {compute_stage, VK_ACCESS_SHADER_WRITE_BIT | VK_ACCESS_SHADER_READ_BIT},
        {compute_stage, VK_ACCESS_UNIFORM_READ_BIT},
        {VK_PIPELINE_STAGE_DRAW_INDIRECT_BIT, VK_ACCESS_INDIRECT_COMMAND_READ_BIT},
        {VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_WRITE_BIT},
        {compute_stage | VK_PIPELINE_STAGE_DRAW_INDIRECT_BIT | VK_PIPELINE_STAGE_TRANSFER_BIT, write_flags}};
    Scope all;
    for (size_t bit = 0; bit < std::size(scopes); ++bit)
        all |= accesses >> bit & 1 ? scopes[bit] : Scope{};
    return all;
}

} // namespace

void Barrier::include(const phasor_barrier& planned, VkImage image) {
    if (planned.before == 0)
        transitions.push_back({image, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL});
    // An image that begins its life waits as if for a pass that wrote its memory.
    const Scope earlier = scope_of(planned.before == 0 ? uint32_t{PHASOR_ACCESS_WRITE} : planned.before);
    const Scope later = scope_of(planned.after);
    from |= {earlier.stages, earlier.accesses & write_flags};
    to |= {later.stages, earlier.accesses & write_flags ? later.accesses : 0};
}

void Barrier::record(const Device& device, VkCommandBuffer commands) const {
    const VkMemoryBarrier memory{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, from.accesses, to.accesses};
    std::array<VkImageMemoryBarrier, PHASOR_MAX_RESOURCES> images;
    for (size_t i = 0; i < transitions.size(); ++i) {
        const auto& [image, before, after, first_layer, layers] = transitions[i];
        images[i] = {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                     .srcAccessMask = from.accesses,
                     .dstAccessMask = to.accesses,
                     .oldLayout = before,
                     .newLayout = after,
                     .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                     .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                     .image = image,
                     .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, first_layer, layers}};
    }
    device.vk().CmdPipelineBarrier(commands, from.stages, to.stages, 0, 1, &memory, 0, nullptr,
                                   uint32_t(transitions.size()), images.data());
}

} // namespace phasor::vulkan
