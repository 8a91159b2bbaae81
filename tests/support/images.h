// The pictures and measures of phasor-check, and those that only the tests need.
#pragma once

#include "apps/check/reference/convolution.h"
#include "apps/check/reference/discs.h"
#include "apps/check/reference/scenes.h"
#include "files/depth/depth_map.h"

namespace phasor::test {

using namespace reference;

inline Scene load_scene(const std::string& name) {
    return read_scene(PHASOR_SOURCE_DIR "/assets/scenes", name);
}

/// Smooth noise with a mean of 0 and a deviation of 1, whose blobs are those of a Gaussian of `grain` pixels.
io::Plane mottle(int side, float grain, uint32_t seed);

/// What a screen shows of a light, from 0 to 255, by the curve of the scores.
inline double code_of(double light) {
    return 255 * std::pow(std::max(light, 0.0) / (1 + std::max(light, 0.0)), 1 / 2.2);
}

template <int N>
io::Raster<N> transposed(const io::Raster<N>& from) {
    io::Raster<N> to(from.height, from.width);
    for (int y = 0; y < from.height; ++y)
        for (int x = 0; x < from.width; ++x)
            std::copy_n(from.at(x, y), N, to.at(y, x));
    return to;
}

template <int N>
io::Raster<N> mirrored(const io::Raster<N>& from) {
    io::Raster<N> to(from.width, from.height);
    for (int y = 0; y < from.height; ++y)
        for (int x = 0; x < from.width; ++x)
            std::copy_n(from.at(x, y), N, to.at(from.width - 1 - x, y));
    return to;
}

} // namespace phasor::test
