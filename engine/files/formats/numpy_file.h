// NumPy's arrays, in versions 1 to 3 of its .npy format.
#pragma once

#include "base/bytes.h"
#include "files/formats/decoded.h"

namespace phasor::io {

bool is_numpy(Bytes bytes);
/// Rows, columns and perhaps up to four channels, with any number of axes of length 1. Throws std::runtime_error.
Decoded decode_numpy(Bytes bytes);

} // namespace phasor::io
