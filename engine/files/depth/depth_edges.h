// Fits a depth map to its picture: to its size, to its edges, and to the way that it is turned.
#pragma once

#include "base/image/depth_source.h"
#include "base/image/image.h"

namespace phasor::io {

/// Whether it passes from one surface to the next over several pixels, as an estimate or a scaled map does.
bool has_soft_edges(const Plane& map, const Image& picture, const DepthSource& source);

/// Both give a map of the picture's size, whose edges follow the picture's. The first only chooses among the map's
/// values. The second also replaces those that lie between two surfaces.
Plane fit_crisp_map(const Plane& map, const Image& picture, const DepthSource& source);
Plane fit_soft_map(const Plane& map, const Image& picture, const DepthSource& source);

/// From -1 to 1: how well the places of the map's edges agree with those of the picture's.
double edge_agreement(const Plane& map, const Image& picture, const DepthSource& source);

} // namespace phasor::io
