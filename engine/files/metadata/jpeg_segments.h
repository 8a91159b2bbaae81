// What a JPEG file holds beside its picture. Every function throws std::runtime_error for a damaged file.
#pragma once

#include "base/bytes.h"
#include "files/metadata/blocks.h"

namespace phasor::io {

bool is_jpeg(Bytes bytes);
Blocks read_jpeg_blocks(Bytes jpeg);
/// The first picture, with only the metadata that its decoder needs: libjpeg's time grows with the square of the number
/// of segments that it keeps. This throws only for a file past a limit, and leaves damage to the decoder.
std::string jpeg_for_decoder(Bytes jpeg);
/// What follows the end of the first picture.
Bytes jpeg_trailer(Bytes jpeg);
/// A new file with these blocks in place of its own, but for any that is too long. The profile is among them, since
/// OpenImageIO 2.4 garbles one of several segments.
std::string with_jpeg_blocks(Bytes jpeg, const Blocks& blocks);

/// The XMP packet that did not fit one segment (XMP, part 3, section 1.1.3.1), or nothing.
std::string read_extended_xmp(Bytes jpeg);
/// The pictures after the first of a multi-picture file (CIPA DC-007), each a JPEG file.
std::vector<Bytes> read_further_pictures(Bytes jpeg);

} // namespace phasor::io
