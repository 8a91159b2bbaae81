// Long jobs on the device: keeping each submission short, and saying how far they are.
#pragma once

#include "apps/host/processor.h"

namespace phasor::cli {

/// Once a frame has taken a second, standard error gets a line for each further tenth of it.
void run_in_parts(host::Processor& processor);

} // namespace phasor::cli
