// Image files. Every function throws std::runtime_error with one line that names the file.
#pragma once

#include "base/bytes.h"
#include "base/image/deep_image.h"
#include "base/image/grading.h"
#include "base/writing.h"
#include "files/colour/decoding.h"

namespace phasor::io {

/// The views of a stereo EXR, or none. A `view` below is one of these, or empty for the first.
std::vector<std::string> read_views(const Path& path);
/// Samples are decoded by the file's own curve, straight alpha is premultiplied, and EXIF rotation is applied.
Image read_image(const Path& path, const std::string& view = "");
/// One channel, as stored: integers keep their values. `channel` and `only_depth` are as for find_depth().
Plane read_depth(const Path& path, const std::string& channel, bool only_depth, const std::string& view = "");
/// The stored red, green and blue of a depth map that has them, and no channel named for depth.
std::optional<Raster<3>> read_map_colours(const Path& path);
/// Nothing, unless the file has deep samples. The functions above flatten such a file.
std::optional<DeepImage> read_deep(const Path& path, const std::string& depth_channel);

/// The samples of a JPEG, PNG or WebP file in memory, as they are stored, from 0 to 1. Its errors name no file.
Raster<4> decode_samples(Bytes file);
/// For those who decode a JPEG or PNG file by other means: throws if its header is past a limit.
void require_credible_header(Bytes file);

/// What is done to an image as it is written.
struct Finish {
    float stops = 0;
    ToneMap tone_map = ToneMap::clip;
    /// For each pixel, whether 8 bits are to be dithered. Empty for none.
    std::vector<bool> dithered;
    bool keeps_location = false;
};

/// Throws if write_image() is bound to fail, or would replace an input, so that no work is wasted.
void require_writable_image(const Path& path, const Inputs& inputs);
/// Whether that file would hold this image as linear light, and not as codes for a screen.
bool holds_light(const Path& path, const Image& image);
/// Keeps the known fields and the other channels of the image's own file, as far as the format can, and says what it
/// could not. An EXR also takes the other views of that file.
Notes write_image(const Path& path, Image image, const Finish& finish = {}, std::vector<Image> other_views = {});

} // namespace phasor::io
