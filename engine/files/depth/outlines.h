// Gives a near surface the whole of its outline.
#pragma once

#include "base/image/depth_source.h"
#include "base/image/image.h"

namespace phasor::io {

/// A photographed outline is several pixels soft, but a pixel has one depth. If the depth changed half-way across, the
/// picture would be sharp on one side of a staircase and blurred on the other. So wherever the map steps by more than
/// `least_step` of nearness, the near side grows to where the colour has settled. `guide` has the map's size.
void widen_outlines(Plane& map, const Image& guide, const DepthSource& source, float least_step);

} // namespace phasor::io
