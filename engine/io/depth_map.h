// A frame with its depth, made ready for the effect.
#pragma once

#include "io/files.h"
#include "io/shot.h"

#include <algorithm>
#include <array>

namespace phasor::io {

/// `radius` is a signed circle of confusion, in pixels.
enum class DepthKind { linear, disparity, device, radius };
constexpr std::array<const char*, 4> depth_kind_names{"linear", "disparity", "device", "radius"};

struct DepthSource {
    /// Empty if the depth is a channel of the colour file.
    Path path;
    std::string channel;
    DepthKind kind = DepthKind::linear;
    /// Of a device depth buffer: 0 is far.
    bool reversed = false;
};

/// A deep file gives a frame and a sheet, unless its depth comes from elsewhere or it is to be read `flat`.
Shot read_shot(const Path& colour, const DepthSource& source, bool flat = false);
/// Throws an error that names `path` unless its picture has the shape of the frame's.
void require_same_aspect(const Path& path, const Window& picture, const Window& frame);

/// Gives each NaN or infinite disparity the farther of the nearest values around it: what one camera of a stereo pair
/// could not see lies behind something.
void fill_holes(Plane& disparity);
/// Scales a map to the size of `guide`. Each pixel takes one of the map's values, never a blend, and where the map is
/// enlarged its edges follow the guide's.
Plane fit_to(const Plane& depth, const Image& guide);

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

/// The sheet keeps its scale against the frame.
Shot resize_nearest(const Shot& shot, int width, int height);

} // namespace phasor::io
