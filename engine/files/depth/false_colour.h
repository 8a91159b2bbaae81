// Depth maps that were saved through a palette, to be looked at.
#pragma once

#include "base/image/image.h"

#include <optional>

namespace phasor::io {

struct FalseColourMap {
    /// From 0 to 255 along the palette. NaN where a colour is not on it, as between two surfaces in a scaled map.
    Plane values;
    std::string palette;
};

/// Nothing if the red channel is the map: where it is grey, or red alone, or floats that are no colours. `near_is_more`
/// settles the direction of Spectral, which tools run either way so that red is near. Throws std::runtime_error if the
/// colours are of no known palette.
std::optional<FalseColourMap> decode_false_colour(const Raster<3>& stored, bool near_is_more);

} // namespace phasor::io
