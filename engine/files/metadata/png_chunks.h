// What a PNG file holds beside its picture. Every function throws std::runtime_error for a damaged file.
#pragma once

#include "base/bytes.h"
#include "base/image/colour_space.h"
#include "files/metadata/blocks.h"

#include <optional>

namespace phasor::io {

bool is_png(Bytes bytes);
Blocks read_png_blocks(Bytes png);
/// The file with no optional chunks but its resolution, its date and a bounded amount of text.
std::string png_for_decoder(Bytes png);
/// What the colour chunks say, unless they leave it to sRGB.
std::optional<ColourSpace> png_colour_space(const std::vector<Block>& colour);
/// A new file with these blocks. Colour chunks, or else a profile, take the place of its own.
std::string with_png_blocks(Bytes png, Blocks blocks);

} // namespace phasor::io
