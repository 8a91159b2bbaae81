// A loader whose shaders flush 16-bit denormals to zero, as a GPU may and neither software driver does.
#pragma once

#include "support/patching.h"

namespace phasor::test {

/// Puts OpQuantizeToF16, which flushes, before every packHalf2x16 and after every unpackHalf2x16.
std::vector<uint32_t> with_halves_flushed(std::span<const uint32_t> code);

inline constexpr PFN_vkGetInstanceProcAddr flushing_loader = patching_loader<with_halves_flushed>;

} // namespace phasor::test
