#include "backends/vulkan/executor.h"

#include "backends/vulkan/hand_over.h"

#include <algorithm>
#include <string_view>
#include <utility>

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

    phasor_report report{sizeof report};

private:
    const Functions& vk_;
    const phasor_frame& target_;
};

} // namespace

Barrier Executor::translate(const phasor_barrier* planned, size_t count) const {
    Barrier barrier;
    for (const phasor_barrier& one : std::span(planned, count))
        barrier.include(one, resources_[size_t(one.resource)].image.image);
    return barrier;
}

std::vector<Barrier> Executor::barriers_for(const phasor_frame_plan& frame,
                                            std::span<const Uploads::Copy> copies) const {
    std::vector barriers{translate(frame.barriers, frame.barrier_count)};
    // An earlier frame may still be copying out of memory that this one's first pass writes.
    barriers[0].include({0, PHASOR_ACCESS_EARLIER, PHASOR_ACCESS_WRITE}, VK_NULL_HANDLE);
    if (device_.has(PHASOR_FEATURE_BARRIERS))
        wait_for_caller(barriers[0]);
    // The host reads the receipts of uploads, and the state when the context is resized.
    bool is_for_host =
        std::any_of(copies.begin(), copies.end(), [](const auto& copy) { return copy.receipt.has_value(); });
    for (const phasor_pass& pass : std::span(frame.passes, frame.pass_count)) {
        Barrier& barrier = barriers.emplace_back(translate(pass.barriers, pass.barrier_count));
        if (pass.barrier_count > 0 && std::exchange(is_for_host, false))
            barrier.to |= {VK_PIPELINE_STAGE_HOST_BIT, VK_ACCESS_HOST_READ_BIT};
        is_for_host |= resources_.step(pass.step).writes_state;
    }
    return barriers;
}

void Executor::dispatch(VkCommandBuffer commands, uint32_t slot, const phasor_pass& pass) const {
    const Functions& vk = device_.vk();
    const Resources::Step& step = resources_.step(pass.step);
    VkDescriptorSet set = step.set_for(slot);
    vk.CmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, step.pipeline->pipeline);
    vk.CmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, step.pipeline->layout, 0, 1, &set, 0, nullptr);
    if (const uint32_t bytes = step.shader->push_bytes; bytes > 0)
        vk.CmdPushConstants(commands, step.pipeline->layout, VK_SHADER_STAGE_COMPUTE_BIT, 0, bytes,
                            pass.constants.words);
    const auto& [counts, resource, offset] = pass.groups;
    if (resource != 0)
        vk.CmdDispatchIndirect(commands, resources_[size_t(resource)].buffer.buffer, offset);
    else
        vk.CmdDispatch(commands, counts[0], counts[1], counts[2]);
}

void Executor::copy_counters(const phasor_frame& target) const {
    const Barrier counted{{VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT | VK_PIPELINE_STAGE_TRANSFER_BIT,
                           VK_ACCESS_SHADER_WRITE_BIT | VK_ACCESS_TRANSFER_WRITE_BIT},
                          {VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_READ_BIT}};
    counted.record(device_, target.command_buffer);
    const Resources::Made& counters = resources_[PHASOR_BUFFER_COUNTERS];
    const VkBufferCopy region{0, 0, counters.plan.bytes};
    device_.vk().CmdCopyBuffer(target.command_buffer, counters.buffer.buffer, target.counters, 1, &region);
}

phasor_report Executor::record(const phasor_frame& target, uint32_t slot, const phasor_frame_plan& frame) {
    const std::span passes(frame.passes, frame.pass_count);
    for (const phasor_pass& pass : passes)
        pipelines_.compile(planner(), phasor_planner_plan(planner())->steps[pass.step].shader);
    const std::vector<Uploads::Copy> copies = uploads_.stage(slot, {frame.uploads, frame.upload_count});
    const std::vector<Barrier> barriers = barriers_for(frame, copies);
    VkImage result = target.part + 1 == frame.part_count ? resources_[PHASOR_IMAGE_OUTPUT].image.image : VK_NULL_HANDLE;
    const HandOver hand_over(device_, target, result);
    // A set may not change once it has been bound.
    for (const phasor_pass& pass : passes)
        resources_.point_at_callers_images(resources_.step(pass.step), slot, target);

    VkCommandBuffer commands = target.command_buffer;
    Timeline timeline(device_.vk(), target);
    phasor_report& report = timeline.report;
    const auto wait = [&](const Barrier& barrier) {
        if (barrier.from.stages == 0)
            return;
        barrier.record(device_, commands);
        ++report.barrier_count;
    };
    timeline.begin("upload");
    wait(barriers[0]);
    for (const Uploads::Copy& copy : copies)
        uploads_.record(commands, copy, resources_[size_t(copy.resource)].buffer.buffer);
    for (const int32_t id : std::span(frame.clears, frame.clear_count)) {
        const Resources::Made& cleared = resources_[size_t(id)];
        device_.vk().CmdFillBuffer(commands, cleared.buffer.buffer, 0, cleared.plan.cleared_bytes, 0);
    }
    for (size_t i = 0; i < passes.size(); ++i) {
        timeline.begin(passes[i].name);
        wait(barriers[i + 1]);
        dispatch(commands, slot, passes[i]);
    }
    if (target.counters != VK_NULL_HANDLE) {
        copy_counters(target);
        ++report.barrier_count;
    }
    if (result != VK_NULL_HANDLE)
        timeline.begin("copy out");
    report.barrier_count += hand_over.record();
    timeline.end();
    report.dispatch_count = uint32_t(passes.size());
    report.part_count = frame.part_count;
    return report;
}

} // namespace phasor::vulkan
