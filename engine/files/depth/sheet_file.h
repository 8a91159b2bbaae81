// A frame's second sheet, from a file of its own.
#pragma once

#include "files/depth/depth_map.h"

namespace phasor::io {

/// Reads colour, alpha and depth, and lines them up with the frame's data window. Throws std::runtime_error with one
/// line that names the file.
Sheet read_sheet(const Path& path, const Image& frame, const std::string& view = "");

/// A frame with the sheet that `sheet` names, or else with the one that a deep file holds. Exact mode takes a deep file
/// flat.
Shot read_input(const Path& colour, const DepthSource& depth, const Path& sheet, bool exact);

/// What read_input() gives, in the primaries of sRGB, for a window to show.
struct Still {
    Shot shot;
    /// Whether its file held codes that end at white, so that it needs no tone map.
    bool ends_at_white = false;
};
Still read_still(const Path& colour, const DepthSource& depth, const Path& sheet);

} // namespace phasor::io
