// Small frames of flat shapes, as a rasteriser makes them.
#pragma once

#include "support/images.h"

namespace phasor::test::shapes {

constexpr int size = 128;

using Shape = std::function<bool(float, float)>;

inline Shape circle(float centre_x, float centre_y, float radius) {
    return [=](float x, float y) { return std::hypot(x - centre_x, y - centre_y) < radius; };
}

/// The share of each pixel that a shape covers, by a square of samples.
inline io::Plane cover_of(const Shape& shape, int samples) {
    return plane(size, size, [&](int x, int y) {
        int hits = 0;
        for (int v = 0; v < samples; ++v)
            for (int u = 0; u < samples; ++u)
                hits +=
                    shape(float(x) + (float(u) + 0.5f) / float(samples), float(y) + (float(v) + 0.5f) / float(samples));
        return float(hits) / float(samples * samples);
    });
}

inline io::Image greys(const io::Plane& cover, float outside, float inside) {
    return paint(size, size, [&](int x, int y) { return grey(std::lerp(outside, inside, *cover.at(x, y))); });
}

/// Where in each pixel a frame's depth is sampled.
using Jitter = std::array<float, 2>;
inline constexpr std::array jitters{Jitter{0.375f, 0.625f}, Jitter{0.875f, 0.125f}, Jitter{0.625f, 0.875f}};

inline io::Plane radii_at(Jitter jitter, const Shape& shape, float outside, float inside) {
    return plane(size, size,
                 [&](int x, int y) { return shape(float(x) + jitter[0], float(y) + jitter[1]) ? inside : outside; });
}

inline io::Plane radii_at_centres(const Shape& shape, float outside, float inside) {
    return radii_at({0.5f, 0.5f}, shape, outside, inside);
}

/// Of the green, away from the borders.
inline double largest_change_of_code(const io::Image& a, const io::Image& b) {
    double largest = 0;
    for (int y = 16; y < size - 16; ++y)
        for (int x = 16; x < size - 16; ++x)
            largest = std::max(largest, std::abs(code_of(a.at(x, y)[1]) - code_of(b.at(x, y)[1])));
    return largest;
}

/// Whether an ordered dither keeps a pixel of something that is half faded.
inline bool is_kept(int x, int y, int phase = 0) {
    return (x + y + phase) % 2 == 0;
}

} // namespace phasor::test::shapes
