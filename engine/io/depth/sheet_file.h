// A frame's second sheet: reading it from a file of its own, and doing without it.
#pragma once

#include "io/depth/depth_map.h"

namespace phasor::io {

/// Reads colour, alpha and depth, and lines them up with the frame's data window. Throws std::runtime_error with one
/// line that names the file.
Sheet read_sheet(const Path& path, const Image& frame, const std::string& view = "");

/// The frame with the sheet over it wherever that lies in front, as a renderer without a sheet would draw it.
Image draw_sheet_into_frame(const Shot& shot, const DepthSource& source);

} // namespace phasor::io
