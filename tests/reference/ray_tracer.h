// A thin-lens ray tracer for self-lit cards, and the scenes that the Blender ones lack.
#pragma once

#include "support/images.h"

namespace phasor::test {

/// Dense leaves against a bright sky; foreground over foreground; radii past 40 px with near highlights; and
/// anti-aliased colour over aliased depth.
constexpr std::array<const char*, 4> traced_names{"foliage", "stacked", "wide", "antialiased"};

/// The pinhole frame with its depth, and the same view through the lens.
Scene trace_scene(const std::string& name);

} // namespace phasor::test
