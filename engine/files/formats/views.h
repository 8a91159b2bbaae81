// The views of a stereo EXR file, which has a part for each, or else names them in its channels.
#pragma once

#include "files/formats/stored_image.h"

namespace phasor::io {

/// Those that have colour or depth, in the order of their channels. Empty unless there are several.
std::vector<std::string> views_in(const StoredImage& file);
/// The file's channel names as if it held only this view, or the first if `view` is empty. The names of other views'
/// channels are empty.
std::vector<std::string> names_in_view(const StoredImage& file, std::string view);

} // namespace phasor::io
