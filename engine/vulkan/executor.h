// Records an effect's frames into the caller's command buffers.
#pragma once

#include "vulkan/resources.h"

namespace phasor::vulkan {

class Executor {
public:
    Executor(Device& device, const effect::Plan& plan) : device_(device), resources_(device, plan) {}

    /// Whatever can fail does so before the first command is recorded.
    phasor_report record(const phasor_frame& target, uint32_t slot, const effect::Frame& frame) const;

private:
    /// The uploads and clears as one command, then the passes, and then the copy of the counters if they are wanted.
    std::vector<Touches> list_touches(const phasor_frame& target, const effect::Frame& frame) const;
    std::vector<VkImageMemoryBarrier> discard_images(ResourceSet used) const;
    void transfer(VkCommandBuffer commands, uint32_t slot, const effect::Frame& frame, ResourceSet written) const;
    void dispatch(VkCommandBuffer commands, uint32_t slot, const effect::Pass& pass) const;

    Device& device_;
    Resources resources_;
};

} // namespace phasor::vulkan
