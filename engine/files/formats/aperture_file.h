// Pictures of apertures: a cut-out shape or a photographed disc, of any size and format.
#pragma once

#include "base/files.h"

#include <phasor/settings.h>

#include <memory>

namespace phasor::io {

/// Crops the picture to its lit part, and scales that down to what the library takes. A black shape on a transparent
/// ground is read by its alpha. The result owns its pixels. Throws std::runtime_error with one line that names the
/// file.
std::shared_ptr<const phasor_aperture_image> read_aperture(const Path& path);

} // namespace phasor::io
