// Makes a scene of a glTF model.
#pragma once

#include "base/scene.h"

namespace phasor::demo {

/// glTF or GLB, lit and framed. Throws std::runtime_error with one line that names the file.
Scene load_gltf(const io::Path& path);

} // namespace phasor::demo
