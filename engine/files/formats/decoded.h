// A picture of a format that OpenImageIO does not read, or not whole.
#pragma once

#include "base/image/image.h"

namespace phasor::io {

struct Decoded {
    int width = 0;
    int height = 0;
    int channels = 0;
    Provenance::Samples samples = Provenance::Samples::float32;
    bool premultiplied = false;
    /// Pixel by pixel, from the top. Integers are divided by the largest code of `samples`.
    std::vector<float> values;
};

} // namespace phasor::io
