// The metadata that may pass from an input to an output. It is a list of named fields, since anything else may hold the
// sharp picture. Fields have OpenImageIO's names.
#pragma once

#include "files/metadata/blocks.h"

#include <OpenImageIO/imageio.h>

namespace phasor::io {

/// Whether it is a listed field, and holds a few numbers or a person's words.
bool is_known_field(const OIIO::ParamValue& attribute);
/// Whether it tells where the picture was taken.
bool is_location(const OIIO::ParamValue& attribute);
/// Whether it is named as a preview is, or holds bytes that are spelled as text.
bool may_hold_picture(const OIIO::ParamValue& attribute);

/// The known fields of the blocks. Sets their `has_more` if they hold anything else.
OIIO::ParamValueList read_fields(Blocks& blocks);
/// New EXIF and XMP blocks, which hold these known fields and nothing else.
Blocks make_blocks(const OIIO::ParamValueList& fields);

} // namespace phasor::io
