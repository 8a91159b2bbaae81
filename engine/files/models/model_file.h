// Reads a glTF or GLB file, within limits.
#pragma once

#include "base/files.h"

#include <tiny_gltf.h>

namespace phasor::demo {

/// Throws std::runtime_error with the cause, which does not name the file.
tinygltf::Model parse_model(const io::Path& path);

} // namespace phasor::demo
