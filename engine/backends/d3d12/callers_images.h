// The caller's images for one record, once they have been checked.
#pragma once

#include "backends/d3d12/device.h"

#include <array>

namespace phasor::d3d12 {

/// By the plan's numbers. Each has the format of its view, and one that the frame lacks has no resource.
using CallersImages = std::array<phasor_d3d12_image, PHASOR_BUFFER_COUNTERS>;

/// `target` has been checked by the planner. Without `takes_depth`, only the colour and the output count.
CallersImages check_images(const phasor_d3d12_frame& frame, const phasor_target& target,
                           const phasor_d3d12_config& config, bool takes_depth);

} // namespace phasor::d3d12
