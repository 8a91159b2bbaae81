// A frame with its depth, made ready for the effect.
#pragma once

#include "base/image/depth_source.h"
#include "base/image/geometry.h"
#include "base/image/shot.h"

namespace phasor::io {

/// An element comes with room for its blur; see working_window(). A deep file gives a frame and a sheet, unless its
/// depth comes from elsewhere or it is to be read `flat`. Throws std::runtime_error with one line that names a file.
Shot read_shot(const Path& colour, const DepthSource& source, bool flat = false);
/// Whether a file is grey, or in a palette of depth maps.
bool looks_like_map(const Path& path);
/// Throws an error that names `path` unless its picture has the shape of the frame's.
void require_same_aspect(const Path& path, const Window& picture, const Window& frame);

} // namespace phasor::io
