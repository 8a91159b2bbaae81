// Transfer curves and tone mapping.
#pragma once

#include "io/image.h"

#include <array>
#include <cmath>

namespace phasor::io {

inline float from_srgb(float v) {
    return v <= 0.04045f ? v / 12.92f : std::pow((v + 0.055f) / 1.055f, 2.4f);
}

inline float to_srgb(float v) {
    return v <= 0.0031308f ? v * 12.92f : 1.055f * std::pow(v, 1 / 2.4f) - 0.055f;
}

/// shaders/demo/present.frag has the same curves, in this order.
enum class ToneMap { clip, reinhard, filmic };
constexpr std::array<const char*, 3> tone_map_names{"clip", "reinhard", "filmic"};

/// Scales by 2^stops, then applies the curve; `clip` leaves clipping to the file's format.
void develop(Image& image, float stops, ToneMap curve);

/// The PSNR in dB of `result` against `truth`, both mapped by (x / (1 + x))^(1 / 2.2). A border is left out, since a
/// post-process cannot see what lies outside the frame.
double score(const Image& result, const Image& truth, int border = 48);

} // namespace phasor::io
