// Where phones keep the depth of a portrait in its JPEG file.
#pragma once

#include "base/bytes.h"

#include <optional>

namespace phasor::io {

struct InnerDepth {
    /// JPEG or PNG files. The second is the picture before the phone blurred it, and may be empty.
    std::string map, original;
    /// Stored values from 0 to 1 run evenly between these two, which are distances or else 1 / distance.
    double at_zero = 0;
    double at_one = 1;
    bool inverse = true;
};

/// Apple's auxiliary picture, Android's Dynamic Depth, or Google's older GDepth. Throws std::runtime_error if there is
/// one and it is damaged.
std::optional<InnerDepth> find_inner_depth(Bytes jpeg);

} // namespace phasor::io
