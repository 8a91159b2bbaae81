// How round and how crisp the disc of a point light is.
#pragma once

#include "support/images.h"

namespace phasor::test {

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

} // namespace phasor::test
