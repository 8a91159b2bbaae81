// What phasor-check does on Direct3D 12, on the adapter that its Vulkan device is of.
#pragma once

#include "apps/check/timing/timings.h"

namespace phasor::d3d12_host {

std::vector<check::Check> checks(bool is_quick);
std::vector<check::Timing> timings(bool is_quick);

} // namespace phasor::d3d12_host
