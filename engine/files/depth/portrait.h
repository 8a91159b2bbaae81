// The depth that phones put inside their portrait photographs.
#pragma once

#include "base/files.h"
#include "base/image/image.h"

#include <optional>

namespace phasor::io {

struct Portrait {
    /// At its own size. That of a HEIC file is upright, and that of a JPEG file is as the photograph is stored.
    Plane distances;
    bool upright = false;
    /// Its samples as they are stored.
    std::optional<Image> original;
};

/// Nothing, unless the file is HEIC or JPEG with depth inside. Throws std::runtime_error that names the file.
std::optional<Portrait> read_portrait(const Path& path);

} // namespace phasor::io
