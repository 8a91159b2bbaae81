// How long the library's pipelines take to compile, and what the driver makes of them.
#pragma once

#include "apps/check/report/results.h"
#include "apps/host/device.h"

#include <phasor/phasor.h>

namespace phasor::check {

/// Creates a context, and watches its calls from between it and the configuration's loader. There are statistics if
/// the device was opened with DeviceOptions::wants_statistics, and has them. One thread at a time.
Compilation survey_pipelines(const host::Device& device, phasor_config config);

} // namespace phasor::check
