#include "vulkan/executor.h"

#include "vulkan/hand_over.h"

#include <algorithm>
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

std::vector<Touches> Executor::list_touches(const phasor_frame& target, Passes passes) const {
    std::vector<Touches> commands;
    for (const effect::Pass& pass : passes) {
        Touches& touches = commands.emplace_back(resources_.step(pass.step).touches);
        if (pass.groups.resource)
            touches[indirect_read].set(size_t(*pass.groups.resource));
    }
    if (target.counters != VK_NULL_HANDLE)
        commands.emplace_back()[transfer_read].set(gpu::TRAFFIC);
    return commands;
}

Touches Executor::touches_of_transfer(Copies copies, ResourceSet fresh) const {
    Touches touches;
    for (size_t id = 0; id < fresh.size(); ++id)
        touches[transfer_write][id] = fresh[id] && resources_[id].plan.cleared_bytes > 0;
    for (const Uploads::Copy& copy : copies)
        touches[transfer_write].set(size_t(copy.resource));
    return touches;
}

// No image outlasts a frame, so each starts from the undefined layout.
std::vector<VkImageMemoryBarrier> Executor::discard_images(ResourceSet fresh) const {
    std::vector<VkImageMemoryBarrier> transitions;
    for (size_t id = 0; id < fresh.size(); ++id)
        if (fresh[id] && resources_[id].image.image != VK_NULL_HANDLE)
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

void Executor::transfer(VkCommandBuffer commands, Copies copies, ResourceSet fresh) const {
    for (const Uploads::Copy& copy : copies)
        uploads_.record(commands, copy, resources_[size_t(copy.resource)].buffer.buffer);
    for (size_t id = 0; id < fresh.size(); ++id)
        if (fresh[id] && resources_[id].plan.cleared_bytes > 0)
            device_.vk().CmdFillBuffer(commands, resources_[id].buffer.buffer, 0, resources_[id].plan.cleared_bytes, 0);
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

phasor_report Executor::record(const phasor_frame& target, uint32_t slot, const effect::Frame& frame) {
    const std::vector<size_t> parts = effect::find_parts(frame, target.fetches_per_part);
    require(target.part < parts.size() - 1, "part is past the frame's last; see phasor_report::part_count");
    const Passes passes(frame.passes.data() + parts[target.part], frame.passes.data() + parts[target.part + 1]);
    // The first part starts afresh whatever the whole frame uses.
    const ResourceSet fresh = target.part == 0 ? all_touched(list_touches(target, frame.passes)) : ResourceSet();
    const std::vector<Uploads::Copy> copies = uploads_.stage(slot, frame.uploads);
    std::vector<Touches> touches = list_touches(target, passes);
    touches.insert(touches.begin(), touches_of_transfer(copies, fresh));
    std::vector<Barrier> barriers = derive_barriers(touches);
    if (device_.has(PHASOR_FEATURE_BARRIERS))
        wait_for_caller(barriers.front());
    // The barrier after the uploads also shows their receipts to the host.
    if (std::ranges::any_of(copies, [](const Uploads::Copy& copy) { return copy.receipt.has_value(); })) {
        barriers.at(1).to.stages |= VK_PIPELINE_STAGE_HOST_BIT;
        barriers.at(1).to.accesses |= VK_ACCESS_HOST_READ_BIT;
    }
    const std::vector<VkImageMemoryBarrier> transitions = discard_images(fresh);
    // A set may not change once it has been bound.
    for (const effect::Pass& pass : passes)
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
    transfer(commands, copies, fresh);
    for (size_t i = 0; i < passes.size(); ++i) {
        timeline.begin(passes[i].name);
        wait_for(i + 1);
        dispatch(commands, slot, passes[i]);
    }
    if (target.counters != VK_NULL_HANDLE) {
        wait_for(touches.size() - 1);
        const VkBufferCopy region{0, 0, traffic_bytes};
        vk.CmdCopyBuffer(commands, resources_[gpu::TRAFFIC].buffer.buffer, target.counters, 1, &region);
    }
    const bool is_last_part = target.part == parts.size() - 2;
    VkImage result = is_last_part ? resources_[gpu::OUTPUT].image.image : VK_NULL_HANDLE;
    if (result != VK_NULL_HANDLE)
        timeline.begin("copy out");
    const uint32_t last_barriers = hand_over(device_, target, result);
    timeline.end();
    timeline.report.dispatch_count = uint32_t(passes.size());
    timeline.report.barrier_count = uint32_t(barriers.size()) + last_barriers;
    timeline.report.part_count = uint32_t(parts.size() - 1);
    return timeline.report;
}

} // namespace phasor::vulkan
