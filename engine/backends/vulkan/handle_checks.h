// What a Vulkan caller's config and frames may hold, beyond what the planner checks. Each check throws an Error that
// names the field.
#pragma once

#include "backends/vulkan/check.h"

namespace phasor::vulkan {

void validate(const phasor_config& config);
void validate(const phasor_frame& frame, const phasor_config& config);
/// What depth of field needs of a frame beyond what the uniform blur does.
void validate_depths(const phasor_frame& frame);

} // namespace phasor::vulkan
