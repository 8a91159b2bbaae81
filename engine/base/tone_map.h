// The curves from HDR to a screen's range.
#pragma once

#include <array>
#include <cstdint>

namespace phasor::io {

/// shaders/demo/present.frag has the same curves, in this order.
enum class ToneMap : int32_t { clip, reinhard, filmic };
inline constexpr std::array tone_map_names{"clip", "reinhard", "filmic"};

} // namespace phasor::io
