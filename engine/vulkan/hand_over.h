// What a record does at its two ends, with PHASOR_FEATURE_COPY_OUT and PHASOR_FEATURE_BARRIERS.
#pragma once

#include "vulkan/barriers.h"
#include "vulkan/device.h"

namespace phasor::vulkan {

/// Widens a record's first barrier to all that the caller has written.
void wait_for_caller(Barrier& first);

/// Ends a record. `result` is the image to copy out, or null. Returns how many barriers that took.
uint32_t hand_over(const Device& device, const phasor_frame& target, VkImage result);

} // namespace phasor::vulkan
