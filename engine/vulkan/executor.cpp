#include "vulkan/executor.h"

#include <string_view>

namespace phasor::vulkan {
namespace {

/// The report, the timestamps and the labels of one record.
class Timeline {
public:
    Timeline(const Functions& vk, const phasor_frame& target) : vk_(vk), target_(target) {
        if (target.timestamps != VK_NULL_HANDLE)
            vk.CmdResetQueryPool(target.command_buffer, target.timestamps, target.first_timestamp,
                                 PHASOR_MAX_PASSES + 1);
    }

    /// Ends the pass before, unless it has this name too. Past the report's length, the last pass takes in the rest.
    void begin(const char* name) {
        const uint32_t count = report.pass_count;
        if (count == PHASOR_MAX_PASSES || (count > 0 && std::string_view(name) == report.pass_names[count - 1]))
            return;
        end();
        report.pass_names[report.pass_count++] = name;
        const VkDebugUtilsLabelEXT label{.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, .pLabelName = name};
        if (vk_.CmdBeginDebugUtilsLabelEXT)
            vk_.CmdBeginDebugUtilsLabelEXT(target_.command_buffer, &label);
    }

    void end() const {
        if (report.pass_count > 0 && vk_.CmdEndDebugUtilsLabelEXT)
            vk_.CmdEndDebugUtilsLabelEXT(target_.command_buffer);
        if (target_.timestamps != VK_NULL_HANDLE)
            vk_.CmdWriteTimestamp(target_.command_buffer, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, target_.timestamps,
                                  target_.first_timestamp + report.pass_count);
    }

    phasor_report report{};

private:
    const Functions& vk_;
    const phasor_frame& target_;
};

ResourceSet all_touched(std::span<const Touches> commands) {
    ResourceSet all;
    for (const Touches& command : commands)
        for (const ResourceSet& touched : command)
            all |= touched;
    return all;
}

} // namespace

std::vector<Touches> Executor::list_touches(const phasor_frame& target, const effect::Frame& frame) const {
    std::vector<Touches> commands(1);
    for (const effect::Pass& pass : frame.passes) {
        Touches& touches = commands.emplace_back(resources_.step(pass.step).touches);
        if (pass.groups.resource)
            touches[indirect_read].set(size_t(*pass.groups.resource));
    }
    if (target.counters != VK_NULL_HANDLE)
        commands.emplace_back()[transfer_read].set(gpu::TRAFFIC);

    const ResourceSet used = all_touched(commands);
    for (size_t id = 0; id < used.size(); ++id)
        commands[0][transfer_write][id] = used[id] && resources_[id].plan.cleared_bytes > 0;
    for (const effect::Upload& upload : frame.uploads)
        commands[0][transfer_write].set(size_t(upload.resource));
    return commands;
}

// No image outlasts a frame, so each starts from the undefined layout.
std::vector<VkImageMemoryBarrier> Executor::discard_images(ResourceSet used) const {
    std::vector<VkImageMemoryBarrier> transitions;
    for (size_t id = 0; id < used.size(); ++id)
        if (used[id] && resources_[id].image.image != VK_NULL_HANDLE)
            transitions.push_back(
                {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                 .srcAccessMask = VK_ACCESS_SHADER_WRITE_BIT,
                 .dstAccessMask = VK_ACCESS_SHADER_READ_BIT | VK_ACCESS_SHADER_WRITE_BIT,
                 .oldLayout = VK_IMAGE_LAYOUT_UNDEFINED,
                 .newLayout = VK_IMAGE_LAYOUT_GENERAL,
                 .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                 .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                 .image = resources_[id].image.image,
                 .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, VK_REMAINING_ARRAY_LAYERS}});
    return transitions;
}

void Executor::transfer(VkCommandBuffer commands, uint32_t slot, const effect::Frame& frame,
                        ResourceSet written) const {
    const Functions& vk = device_.vk();
    for (const auto& [id, bytes] : frame.uploads) {
        const VkBufferCopy region{resources_.upload_offset(slot, id), 0, bytes.size()};
        std::memcpy(resources_.uploads().mapped + region.srcOffset, bytes.data(), bytes.size());
        vk.CmdCopyBuffer(commands, resources_.uploads().buffer, resources_[size_t(id)].buffer.buffer, 1, &region);
    }
    for (size_t id = 0; id < written.size(); ++id)
        if (written[id] && resources_[id].plan.cleared_bytes > 0)
            vk.CmdFillBuffer(commands, resources_[id].buffer.buffer, 0, resources_[id].plan.cleared_bytes, 0);
}

void Executor::dispatch(VkCommandBuffer commands, uint32_t slot, const effect::Pass& pass) const {
    const Functions& vk = device_.vk();
    const Resources::Step& step = resources_.step(pass.step);
    VkDescriptorSet set = step.set_for(slot);
    vk.CmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, step.pipeline.pipeline);
    vk.CmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, step.pipeline.layout, 0, 1, &set, 0, nullptr);
    vk.CmdPushConstants(commands, step.pipeline.layout, VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof pass.constants,
                        pass.constants.data());
    const auto& [counts, resource, list] = pass.groups;
    if (resource)
        vk.CmdDispatchIndirect(commands, resources_[size_t(*resource)].buffer.buffer,
                               VkDeviceSize(list) * sizeof(VkDispatchIndirectCommand));
    else
        vk.CmdDispatch(commands, counts[0], counts[1], counts[2]);
}

phasor_report Executor::record(const phasor_frame& target, uint32_t slot, const effect::Frame& frame) const {
    const std::vector<Touches> touches = list_touches(target, frame);
    const std::vector<Barrier> barriers = derive_barriers(touches);
    const std::vector<VkImageMemoryBarrier> transitions = discard_images(all_touched(touches));
    // A set may not change once it has been bound.
    for (const effect::Pass& pass : frame.passes)
        resources_.point_at_callers_images(resources_.step(pass.step), slot, target);

    const Functions& vk = device_.vk();
    VkCommandBuffer commands = target.command_buffer;
    auto barrier = barriers.begin();
    const auto wait_for = [&](size_t command) {
        if (barrier == barriers.end() || barrier->before_command != command)
            return;
        const VkMemoryBarrier memory{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, barrier->from.accesses,
                                     barrier->to.accesses};
        vk.CmdPipelineBarrier(commands, barrier->from.stages, barrier->to.stages, 0, 1, &memory, 0, nullptr,
                              command == 0 ? uint32_t(transitions.size()) : 0, transitions.data());
        ++barrier;
    };

    Timeline timeline(vk, target);
    timeline.begin("upload");
    wait_for(0);
    transfer(commands, slot, frame, touches[0][transfer_write]);
    for (size_t i = 0; i < frame.passes.size(); ++i) {
        timeline.begin(frame.passes[i].name);
        wait_for(i + 1);
        dispatch(commands, slot, frame.passes[i]);
    }
    if (target.counters != VK_NULL_HANDLE) {
        wait_for(touches.size() - 1);
        const VkBufferCopy region{0, 0, traffic_bytes};
        vk.CmdCopyBuffer(commands, resources_[gpu::TRAFFIC].buffer.buffer, target.counters, 1, &region);
    }
    timeline.end();
    timeline.report.dispatch_count = uint32_t(frame.passes.size());
    timeline.report.barrier_count = uint32_t(barriers.size());
    return timeline.report;
}

} // namespace phasor::vulkan
