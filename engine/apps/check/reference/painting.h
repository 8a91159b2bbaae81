// Making and measuring test pictures.
#pragma once

#include "base/image/image.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <random>

namespace phasor::reference {

using Rgba = std::array<float, 4>;

inline Rgba grey(float value) {
    return {value, value, value, 1};
}

io::Image paint(int width, int height, const std::function<Rgba(int, int)>& colour);
io::Plane plane(int width, int height, const std::function<float(int, int)>& value);
io::Image noise(int width, int height, uint32_t seed);
/// Overlapping slanted rectangles, with signed radii up to `largest`.
io::Plane random_radii(int width, int height, float largest, uint32_t seed);

/// Of the green above `ground`, within `range` of a pixel.
struct Spot {
    double energy = 0;
    double x = 0;
    double y = 0;
    /// Of the even ellipse with the same second moments.
    double radius_x = 0;
    double radius_y = 0;
};
Spot measure_spot(const io::Image& image, float ground = 0, int x = 0, int y = 0, int range = 1 << 20);

/// Over red, green and blue. NaN if any of them is.
double largest_difference(const io::Image& a, const io::Image& b);
double mean_difference(const io::Image& a, const io::Image& b);

} // namespace phasor::reference
