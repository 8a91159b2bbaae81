// A picture as the guide for its depth map: values spread where colour is even, and stop at its edges.
#pragma once

#include "base/image/image.h"

namespace phasor::io {

/// The picture at this size, exposed for its mean and on a curve where equal steps look about equal.
Image make_guide(const Image& picture, int width, int height);

/// The squared distance between two colours of a guide. Black and white are about 2 apart.
float colour_step(const float* a, const float* b);

/// Each pixel takes the value that reaches it most cheaply. A value starts at its pixel's doubt, which is zero for one
/// that is sure and infinite for one that is unknown, and pays for each colour step on its way.
void spread_values(Plane& values, Plane doubt, const Image& guide);

/// A busy picture cannot tell where an outline is. There a value that has spread gives way to the median round it, if
/// the `soft` map that it came from agrees.
void remove_crumbs(Plane& values, const Plane& soft, const Image& guide);

} // namespace phasor::io
