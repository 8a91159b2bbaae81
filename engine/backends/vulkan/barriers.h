// The plan's barriers as Vulkan's. One memory barrier stands for all those before a pass.
#pragma once

#include "backends/vulkan/device.h"

namespace phasor::vulkan {

struct Scope {
    VkPipelineStageFlags stages = 0;
    VkAccessFlags accesses = 0;

    Scope& operator|=(Scope more) { return *this = {stages | more.stages, accesses | more.accesses}; }
};

/// Of an image's first level.
struct Transition {
    VkImage image;
    VkImageLayout before, after;
    uint32_t first_layer = 0;
    uint32_t layers = VK_REMAINING_ARRAY_LAYERS;
};

struct Barrier {
    Scope from, to;
    std::vector<Transition> transitions;

    /// `image` is the barrier's resource, if that is an image. A write after a read need only wait for it.
    void include(const phasor_barrier& planned, VkImage image);
    /// Allocates nothing.
    void record(const Device& device, VkCommandBuffer commands) const;
};

} // namespace phasor::vulkan
