// Mends what sensors, stereo pairs and renderers do to depth.
#pragma once

#include "base/image/depth_source.h"
#include "base/image/image.h"

namespace phasor::io {

/// Gives each NaN or infinite disparity the farther of the nearest values around it: what one camera of a stereo pair
/// could not see lies behind something.
void fill_holes(Plane& disparity);
/// Gives each NaN the value of a neighbour whose colour in the picture is alike.
void fill_unknown(Plane& map, const Image& picture);
/// Sets to NaN those zeros of an integer map that mean no reading, and not the sky. Returns whether there are any.
bool forget_missing_readings(Plane& map, const Image& picture, const DepthSource& source);
/// Divides a map of the picture's size by its alpha, if its edges show that it was multiplied. Returns whether it did.
bool divide_by_alpha(Plane& map, const Image& picture);

} // namespace phasor::io
