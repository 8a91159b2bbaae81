// A small kernel's channels, added up into the table of one 2-D pass.
#pragma once

#include "blur/shared.h"
#include "kernel/channels.h"

namespace phasor::effect {

/// The channels reach at most gpu::DIRECT_REACH.
gpu::DirectTaps tabulate_directly(const std::vector<kernel::Channel>& channels);

} // namespace phasor::effect
