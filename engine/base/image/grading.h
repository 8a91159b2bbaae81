// The colours of a whole image: tone mapping and comparing them.
#pragma once

#include "base/image/image.h"
#include "base/tone_map.h"

namespace phasor::io {

/// The largest finite red, green or blue.
float peak_of(const Image& image);
/// For each pixel of two images of one size, whether it differs.
std::vector<bool> changed_pixels(const Image& before, const Image& after);

/// Scales by 2^stops, then applies the curve; `clip` leaves clipping to the file's format.
void develop(Image& image, float stops, ToneMap curve);

/// The PSNR in dB of `result` against `truth`, both mapped by (x / (1 + x))^(1 / 2.2). A border is left out, since a
/// post-process cannot see what lies outside the frame.
double score(const Image& result, const Image& truth, int border = 48);

} // namespace phasor::io
