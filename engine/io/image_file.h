// Image files, through OpenImageIO. Every function throws std::runtime_error with one line that names the file.
#pragma once

#include "io/deep_image.h"
#include "io/files.h"

namespace phasor::io {

/// Integer samples are decoded from sRGB, straight alpha is premultiplied, and EXIF rotation is applied.
Image read_image(const Path& path);
/// One channel, as stored: integers keep their values. The other arguments are those of find_depth().
Plane read_depth(const Path& path, const std::string& channel, bool only_depth);
/// Nothing, unless the file has deep samples. The two functions above flatten such a file.
std::optional<DeepImage> read_deep(const Path& path, const std::string& depth_channel);

/// Throws if write_image() is bound to fail, so that no work is wasted.
void require_writable_image(const Path& path);
/// Keeps the image's bit depth, alpha and data window as far as the format can.
void write_image(const Path& path, const Image& image);

} // namespace phasor::io
