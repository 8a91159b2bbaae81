// A small kernel's channels, added up into the table of one 2-D pass.
#pragma once

#include "blur/shared.h"
#include "core/kernel/channels.h"

namespace phasor::effect {

/// The channels reach at most gpu::DIRECT_REACH. The table is for an image whose rows lie `row_step` of their taps
/// apart.
gpu::DirectTaps tabulate_directly(const std::vector<kernel::Channel>& channels, int row_step);

} // namespace phasor::effect
