#include "effect/recorder.h"

namespace phasor::effect {
namespace {

constexpr VkPipelineStageFlags stages =
    VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT | VK_PIPELINE_STAGE_DRAW_INDIRECT_BIT | VK_PIPELINE_STAGE_TRANSFER_BIT;
constexpr VkAccessFlags writes = VK_ACCESS_SHADER_WRITE_BIT | VK_ACCESS_TRANSFER_WRITE_BIT;
constexpr VkAccessFlags accesses = writes | VK_ACCESS_SHADER_READ_BIT | VK_ACCESS_TRANSFER_READ_BIT;

} // namespace

Recorder::Recorder(const Device& device, const phasor_frame& frame, VkPipelineLayout layout,
                   std::initializer_list<Transition> transitions)
    : vk_(device.vk()), frame_(frame), commands_(frame.command_buffer), layout_(layout) {
    if (frame.timestamps != VK_NULL_HANDLE)
        vk_.CmdResetQueryPool(commands_, frame.timestamps, frame.first_timestamp, PHASOR_MAX_PASSES + 1);
    for (const Transition& change : transitions)
        transition(change);
    timestamp();
    barrier();
    begin_pass("upload");
}

void Recorder::transition(const Transition& change) {
    pending_[pending_count_++] = {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                  .srcAccessMask = writes,
                                  .dstAccessMask = accesses,
                                  .oldLayout = change.from,
                                  .newLayout = change.to,
                                  .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                  .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                  .image = change.image,
                                  .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, VK_REMAINING_ARRAY_LAYERS}};
}

void Recorder::barrier() {
    const VkMemoryBarrier memory{.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                                 .srcAccessMask = writes,
                                 .dstAccessMask = accesses | VK_ACCESS_INDIRECT_COMMAND_READ_BIT};
    vk_.CmdPipelineBarrier(commands_, stages, stages, 0, 1, &memory, 0, nullptr, pending_count_, pending_.data());
    pending_count_ = 0;
    ++report_.barrier_count;
}

void Recorder::timestamp() const {
    if (frame_.timestamps != VK_NULL_HANDLE)
        vk_.CmdWriteTimestamp(commands_, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, frame_.timestamps,
                              frame_.first_timestamp + report_.pass_count);
}

void Recorder::begin_pass(const char* name) {
    report_.pass_names[report_.pass_count] = name;
    const VkDebugUtilsLabelEXT label{.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, .pLabelName = name};
    if (vk_.CmdBeginDebugUtilsLabelEXT)
        vk_.CmdBeginDebugUtilsLabelEXT(commands_, &label);
}

void Recorder::end_pass() {
    if (vk_.CmdEndDebugUtilsLabelEXT)
        vk_.CmdEndDebugUtilsLabelEXT(commands_);
    ++report_.pass_count;
    timestamp();
}

void Recorder::prepare(const char* name, VkPipeline pipeline) {
    end_pass();
    barrier();
    begin_pass(name);
    vk_.CmdBindPipeline(commands_, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    ++report_.dispatch_count;
}

void Recorder::dispatch(const char* name, VkPipeline pipeline, VkExtent2D invocations, uint32_t depth) {
    prepare(name, pipeline);
    vk_.CmdDispatch(commands_, (invocations.width + 7) / 8, (invocations.height + 7) / 8, depth);
}

void Recorder::dispatch_indirect(const char* name, VkPipeline pipeline, VkBuffer buffer, VkDeviceSize offset) {
    prepare(name, pipeline);
    vk_.CmdDispatchIndirect(commands_, buffer, offset);
}

phasor_report Recorder::finish() {
    end_pass();
    return report_;
}

} // namespace phasor::effect
