// Cutting, scaling and turning rasters.
#pragma once

#include "base/image/image.h"

#include <algorithm>
#include <cstdint>

namespace phasor::io {

/// The smallest window that holds both. Throws std::runtime_error if a side would be over max_side.
Window unite(const Window& a, const Window& b);
/// Returns `window`, to which pixels of `data` are to grow. Throws std::runtime_error if it is huge and they fill
/// little of it, since a small file could then take any amount of memory.
Window checked_growth(const Window& data, const Window& window);
/// The display window, if it passes both checks above.
template <int N>
Window checked_frame(const Raster<N>& picture) {
    return checked_growth(picture.data_window(), unite(picture.display, picture.display));
}
/// The window in which an image is blurred. That of an element grows to the frame, so that its blur can spread.
Window working_window(const Image& image);

/// The part of a raster under a window, which is given as its file counts pixels.
template <int N>
Raster<N> cut_out(const Raster<N>& from, const Window& window, float outside = 0) {
    Raster<N> part(window.width, window.height, outside);
    part.inherit(from);
    part.origin_x = window.x;
    part.origin_y = window.y;
    for (int y = 0; y < window.height; ++y)
        for (int x = 0; x < window.width; ++x) {
            const int64_t u = int64_t{x} + window.x - from.origin_x;
            const int64_t v = int64_t{y} + window.y - from.origin_y;
            if (from.holds(u, v))
                std::copy_n(from.at(int(u), int(v)), N, part.at(x, y));
        }
    return part;
}

/// Scales by taking the nearest pixel.
template <int N>
Raster<N> resize_nearest(const Raster<N>& from, int width, int height) {
    Raster<N> to(width, height);
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x)
            std::copy_n(from.at(int((x + 0.5) * from.width / width), int((y + 0.5) * from.height / height)), N,
                        to.at(x, y));
    return to;
}

/// Scales by the mean of the pixels under each new one. What is not finite counts as zero.
Image resize_by_area(const Image& from, int width, int height);

/// How an EXIF orientation moves the pixels of a stored picture.
struct Turn {
    int orientation;
    int stored_width;
    int stored_height;

    bool swaps_axes() const { return orientation >= 5 && orientation <= 8; }
    int width() const { return swaps_axes() ? stored_height : stored_width; }
    int height() const { return swaps_axes() ? stored_width : stored_height; }
    std::array<int, 2> upright(int x, int y) const {
        const int u =
            orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8 ? stored_width - 1 - x : x;
        const int v =
            orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7 ? stored_height - 1 - y : y;
        return swaps_axes() ? std::array{v, u} : std::array{u, v};
    }
};

template <int N>
Raster<N> turn_upright(Raster<N> stored, int orientation) {
    if (orientation <= 1 || orientation > 8)
        return stored;
    const Turn turn{orientation, stored.width, stored.height};
    Raster<N> upright(turn.width(), turn.height());
    upright.inherit(stored);
    upright.origin_x = upright.origin_y = 0;
    upright.display = upright.data_window();
    upright.orientation = orientation;
    upright.pixel_aspect = turn.swaps_axes() ? 1 / stored.pixel_aspect : stored.pixel_aspect;
    for (int y = 0; y < stored.height; ++y)
        for (int x = 0; x < stored.width; ++x) {
            const auto [u, v] = turn.upright(x, y);
            std::copy_n(stored.at(x, y), N, upright.at(u, v));
        }
    return upright;
}

} // namespace phasor::io
