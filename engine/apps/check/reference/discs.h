// How round and how crisp the disc of a point light is.
#pragma once

#include "apps/check/reference/painting.h"

namespace phasor::reference {

/// All in pixels.
struct DiscFigures {
    /// Farthest less nearest distance from the light to an outline; the worse of those at 50 % and at 2 % of the disc's
    /// level. The second is what the eye sees of an overexposed disc.
    double wobble = 0;
    /// Mean distance from the outline at 90 % to that at 10 %.
    double rim = 0;
    /// Mean radius of the outline at 50 %, less the radius asked for.
    double error = 0;
};

/// Of the green above `ground`, round a light at this pixel.
DiscFigures measure_disc(const io::Image& image, float ground, int x, int y, double radius);

/// Where a light's disc is open, in its radii from the light.
using Shape = std::function<bool(double, double)>;

/// A light of this energy at a pixel, spread evenly over the shape.
io::Image draw_shape(int side, const Shape& shape, double radius, int x, int y, float ground, float energy);
/// The intersection over the union of the pixels of each picture that are above half of the level of `drawn`.
double overlap(const io::Image& image, const io::Image& drawn);

} // namespace phasor::reference
