// What a record does at its two ends, with PHASOR_FEATURE_COPY_OUT and PHASOR_FEATURE_BARRIERS.
#pragma once

#include "backends/vulkan/barriers.h"

namespace phasor::vulkan {

/// Widens a record's first barrier to all that the caller has written.
void wait_for_caller(Barrier& first);

/// The end of a record.
class HandOver {
public:
    /// `result` is the image to copy out, or null.
    HandOver(const Device& device, const phasor_frame& target, VkImage result);
    /// Returns how many barriers that took.
    uint32_t record() const;

private:
    const Device& device_;
    const phasor_frame& target_;
    Barrier before_copy_, last_;
};

} // namespace phasor::vulkan
