// Records a chain of dependent passes, with their barriers, labels and timestamps. Nothing here can fail.
#pragma once

#include "effect/device.h"

#include <array>
#include <initializer_list>

namespace phasor::effect {

struct Transition {
    VkImage image;
    VkImageLayout from = VK_IMAGE_LAYOUT_UNDEFINED;
    VkImageLayout to = VK_IMAGE_LAYOUT_GENERAL;
};

class Recorder {
public:
    /// Waits for the context's last record, makes the transitions, and opens the pass "upload".
    Recorder(const Device& device, const phasor_frame& frame, VkPipelineLayout layout,
             std::initializer_list<Transition> transitions);

    template <typename T>
    void push(const T& constants) const {
        vk_.CmdPushConstants(commands_, layout_, VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(T), &constants);
    }
    /// Runs groups of 8x8 over `invocations`.
    void dispatch(const char* name, VkPipeline pipeline, VkExtent2D invocations, uint32_t depth = 1);
    void dispatch_indirect(const char* name, VkPipeline pipeline, VkBuffer buffer, VkDeviceSize offset);
    /// Joins the next barrier, which holds at most four.
    void transition(const Transition& change);
    void barrier();
    phasor_report finish();

private:
    void begin_pass(const char* name);
    void end_pass();
    void prepare(const char* name, VkPipeline pipeline);
    void timestamp() const;

    const Functions& vk_;
    const phasor_frame& frame_;
    VkCommandBuffer commands_;
    VkPipelineLayout layout_;
    phasor_report report_{};
    std::array<VkImageMemoryBarrier, 4> pending_{};
    uint32_t pending_count_ = 0;
};

} // namespace phasor::effect
