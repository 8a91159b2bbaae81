// EXIF (CIPA DC-008), and its place in a TIFF file. Every function throws std::runtime_error for a damaged block.
#pragma once

#include "base/bytes.h"
#include "files/metadata/blocks.h"

#include <OpenImageIO/imageio.h>

namespace phasor::io {

/// Whether it holds a thumbnail, a camera maker's note or other long data.
bool exif_has_more(Bytes exif);
/// Cameras mark Adobe RGB in EXIF, without a profile.
bool exif_says_adobe_rgb(Bytes exif);
/// A block with those attributes that EXIF has tags for. Empty if there are none.
std::string make_exif(const OIIO::ImageSpec& attributes);

Blocks read_tiff_blocks(Bytes tiff);
std::string with_tiff_blocks(std::string tiff, const Blocks& blocks);

} // namespace phasor::io
