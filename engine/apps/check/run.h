// Runs the checks and the timings, one step after another.
#pragma once

#include "apps/check/report/results.h"
#include "apps/check/timing/timings.h"
#include "apps/host/device.h"

#include <filesystem>
#include <ostream>

namespace phasor::check {

struct Options {
    host::DeviceOptions device;
    /// Where the scenes lie, and where the pictures of failures go.
    std::filesystem::path scenes, failures;
    bool is_quick = false;
    /// Only the steps whose names hold this text run.
    std::string only;
    /// Asked before each step.
    std::function<bool()> is_interrupted = [] { return false; };
    /// The library gets its functions from this, if it is not null.
    PFN_vkGetInstanceProcAddr loader = nullptr;
    /// Of another graphics API. They run after Vulkan's.
    std::vector<Check> more_checks;
    std::vector<Timing> more_timings;
};

/// Tells `progress` each result as it comes. A step that throws has failed, and the next gets a new device. This throws
/// only if nothing can run: with no device, no scenes or no such step.
Results run(const Options& options, std::ostream& progress);

} // namespace phasor::check
