// EXR files that hold luminance and subsampled chroma, which OpenImageIO does not read in all its versions.
#pragma once

#include "base/files.h"

namespace phasor::io {

/// The bytes of the same file with R, G and B in their place, or none if it is no such file. Throws std::exception.
std::string convert_luminance_chroma(const Path& path);

} // namespace phasor::io
