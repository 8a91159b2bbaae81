// What a WebP file holds beside its picture (RFC 9649), of which OpenImageIO reads next to nothing.
#pragma once

#include "base/bytes.h"
#include "files/metadata/blocks.h"

namespace phasor::io {

bool is_webp(Bytes bytes);
/// Both throw std::runtime_error. OpenImageIO decodes a WebP file as it opens it, so its size is checked before that.
void require_credible_webp(Bytes webp);
Blocks read_webp_blocks(Bytes webp);

} // namespace phasor::io
