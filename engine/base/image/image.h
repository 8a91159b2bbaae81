// Pictures in memory.
#pragma once

#include "base/image/colour_space.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <vector>

namespace phasor::io {

/// The longest side of an image that is read.
constexpr int max_side = 16384;
constexpr float largest_half = 65504;

/// For a reader, before it takes memory for a picture: throws if a header claims a side over the limit, or far more
/// than a file of this size can hold. Its errors do not name the file.
inline void require_credible(uint64_t width, uint64_t height, uint64_t pixel_bytes, uint64_t file_bytes) {
    // Deflate, and the Huffman codes of JPEG, shrink even a flat picture only about a thousand times.
    constexpr uint64_t most_compression = 2048;
    constexpr uint64_t always_credible = uint64_t{128} << 20;
    const std::string size = std::to_string(width) + "x" + std::to_string(height);
    if (std::min(width, height) < 1 || std::max(width, height) > max_side)
        throw std::runtime_error("is " + size + ", and the limit is 16384 px a side");
    if (width * height * pixel_bytes > std::max(always_credible, most_compression * file_bytes))
        throw std::runtime_error("claims " + size + " pixels with only " + std::to_string(file_bytes) +
                                 " bytes of data, which is past the limit; it may be damaged or cut short");
}

struct Window {
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;
    bool operator==(const Window&) const = default;
};

struct Metadata;

/// How its file held a picture.
struct Provenance {
    int origin_x = 0;
    int origin_y = 0;
    /// The frame. The pixels may fill less of it, or reach past it.
    Window display;
    enum class Samples { uint8, uint16, half, float32 } samples = Samples::float32;
    bool has_alpha = true;
    bool grey = false;
    /// Width over height of a pixel once it is displayed.
    float pixel_aspect = 1;
    /// The EXIF orientation by which it has been turned upright.
    int orientation = 1;
    /// It is in a camera's format, or names the camera.
    bool is_photograph = false;
    /// Of depth: whether the file says that it is distance, and its unit if the file says that too.
    bool is_distance = false;
    std::optional<float> metres_per_unit;
    /// Its pixels are linear, in this space's primaries.
    ColourSpace space;
    /// The rest, to be written with it. May be null.
    std::shared_ptr<const Metadata> metadata;

    bool is_integer() const { return samples == Samples::uint8 || samples == Samples::uint16; }
    float largest_code() const { return samples == Samples::uint8 ? 255.0f : 65535.0f; }
};

/// Rows of floats, from the top.
template <int Channels>
struct Raster : Provenance {
    Raster() = default;
    Raster(int columns, int rows, float value = 0)
        : Provenance{.display = {0, 0, columns, rows}}, width(columns), height(rows),
          values(size_t(columns) * size_t(rows) * Channels, value) {}

    float* at(int x, int y) { return &values[(size_t(y) * size_t(width) + size_t(x)) * Channels]; }
    const float* at(int x, int y) const { return &values[(size_t(y) * size_t(width) + size_t(x)) * Channels]; }
    bool holds(int64_t x, int64_t y) const { return x >= 0 && y >= 0 && x < width && y < height; }
    Window data_window() const { return {origin_x, origin_y, width, height}; }
    /// Takes on all that another says of its file, which includes its place.
    void inherit(const Provenance& other) { Provenance::operator=(other); }

    int width = 0;
    int height = 0;
    std::vector<float> values;
};

/// Linear, premultiplied RGBA.
using Image = Raster<4>;
using Plane = Raster<1>;

/// Lines for the user on what was assumed, changed or left out.
using Notes = std::vector<std::string>;

} // namespace phasor::io
