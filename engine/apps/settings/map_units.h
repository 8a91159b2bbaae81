// Settings that are counted in the depth map's own units.
#pragma once

#include "apps/settings/settings.h"

namespace phasor::io {

/// Gives the ramps a length that suits the map, unless they are stated, and the lens the scale that the map's file
/// tells of, unless it has one other than 1.
void fit_to_map(Settings& settings, const Shot& shot, const DepthSource& source);

/// Throws std::runtime_error if all of these values, which are to be sharp, are plainly in other units than the map's.
void require_map_units(const std::vector<float>& sharp, const Shot& shot, const DepthSource& source,
                       std::optional<float> metres_per_unit);

} // namespace phasor::io
