// Between the public kernel and the core's.
#pragma once

#include "core/kernel/builtin.h"

#include <phasor/settings.h>

namespace phasor::settings {

phasor_kernel to_public(const kernel::Kernel& kernel);
/// The kernel is not yet checked for faults.
std::optional<kernel::Kernel> read_kernel(const phasor_kernel* given);

} // namespace phasor::settings
