// From the numbers that a file holds to light.
#pragma once

#include "base/image/image.h"

namespace phasor::io {

/// Takes stored samples to premultiplied light, by the curves of the image's space.
void linearise(Image& image, bool straight);
void convert_primaries(Image& image, const ColourSpace& to);
} // namespace phasor::io
