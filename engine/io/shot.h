// A frame with its depth, and perhaps a second sheet.
#pragma once

#include "io/image.h"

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
};

} // namespace phasor::io
