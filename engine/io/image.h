// Pictures in memory.
#pragma once

#include <cstddef>
#include <vector>

namespace phasor::io {

/// The longest side of an image that is read.
constexpr int max_side = 16384;

struct Window {
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;
    bool operator==(const Window&) const = default;
};

/// Rows of floats, from the top.
template <int Channels>
struct Raster {
    Raster() = default;
    Raster(int columns, int rows, float value = 0)
        : width(columns), height(rows),
          values(size_t(columns) * size_t(rows) * Channels, value), display{0, 0, columns, rows} {}

    float* at(int x, int y) { return &values[(size_t(y) * size_t(width) + size_t(x)) * Channels]; }
    const float* at(int x, int y) const { return &values[(size_t(y) * size_t(width) + size_t(x)) * Channels]; }

    int width = 0;
    int height = 0;
    std::vector<float> values;

    // How its file held it.
    int origin_x = 0;
    int origin_y = 0;
    Window display;
    enum class Samples { uint8, uint16, half, float32 } samples = Samples::float32;
    bool has_alpha = true;
    bool grey = false;

    bool is_integer() const { return samples == Samples::uint8 || samples == Samples::uint16; }
};

/// Linear, premultiplied RGBA.
using Image = Raster<4>;
using Plane = Raster<1>;

} // namespace phasor::io
