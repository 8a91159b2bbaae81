// The yardstick: depth of field as engines usually do it. shaders/check/gather.glsl says how.
#pragma once

#include "apps/check/rig/game_frame.h"

namespace phasor::check {

class Gather {
public:
    /// It writes the frame's output.
    Gather(const host::Device& device, const GameFrame& frame);
    void record(VkCommandBuffer commands, const phasor_dof& lens) const;

private:
    host::Texture half_, tiles_, dilated_, blurred_;
    std::vector<std::pair<host::ComputePass, VkExtent2D>> steps_;
};

} // namespace phasor::check
