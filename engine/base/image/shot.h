// A frame with its depth, and perhaps a second sheet.
#pragma once

#include "base/image/depth_source.h"
#include "base/image/image.h"

#include <optional>

namespace phasor::io {

/// Premultiplied colour with a depth, in front of a frame or behind it. It shows the frame's view at a size of its own.
struct Sheet {
    Image colour;
    Plane depth;
};

struct Shot {
    Image colour;
    /// Of the colour's size, in the map's own units. Integer device depth is scaled to 0..1.
    Plane depth;
    std::optional<Sheet> sheet;
    Notes notes;
    /// Of distances, if their file says that they are not in metres.
    std::optional<float> metres_per_unit;
};

/// The sheet keeps its scale against the frame.
Shot resize_nearest(const Shot& shot, int width, int height);
/// The part under a window, as the colour's file counts pixels. Outside the shot is clear background.
Shot cut_out(Shot shot, const Window& window, const DepthSource& source);

/// The frame with the sheet over it wherever that lies in front, as a renderer without a sheet would draw it.
Image draw_sheet_into_frame(const Shot& shot, const DepthSource& source);

/// What the lens needs to know of a shot.
struct ShotTraits {
    /// As frame_of() gives it.
    Window frame;
    float pixel_aspect = 1;
    /// Whether the camera was held upright, so that the width of its sensor spans the frame's height.
    bool is_held_upright = false;
    /// The map's range, and the distance of the nearest hundredth of it.
    float lowest = 0;
    float highest = 1;
    float nearest = 1;
    /// The distances of its very nearest pixel, and of its farthest short of the sky.
    float closest = 1;
    float farthest = 1;
    /// Whether the radius that is given is that of the nearest things. So it is anyway with the focus at infinity.
    bool radius_is_of_nearest = false;
};
/// The display window, counted from the corner of the pixels.
Window frame_of(const Image& colour);
ShotTraits traits_of(const Shot& shot, const DepthSource& source);
/// Limited to what the library takes.
float usable_pixel_aspect(const Provenance& picture);

/// The focus setting that makes a pixel of this value sharp. The sky may be any value far beyond the rest.
float focus_on(float value, const DepthSource& source, const ShotTraits& traits);

} // namespace phasor::io
