// Where a depth map is, and what its values mean.
#pragma once

#include "base/files.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace phasor::io {

/// `radius` is a signed circle of confusion, in pixels.
enum class DepthKind { linear, disparity, device, radius };

/// From this distance on, all is sky. The focus for it is the farthest that the library takes.
constexpr float sky_distance = 1e9f;
constexpr float infinite_focus = 1e12f;

struct DepthSource {
    /// Empty if the depth is inside the colour file.
    Path path;
    std::string channel;
    DepthKind kind = DepthKind::linear;
    /// Of a device depth buffer: 0 is far.
    bool reversed = false;
    /// Whether the soft edges of a map are moved to the picture's.
    bool snaps_edges = true;
    /// If not, the kind is linear, and a map that may hold anything else is refused.
    bool kind_is_known = true;
    /// Of a stereo file; empty for its first.
    std::string view;

    bool near_is_more() const { return kind == DepthKind::disparity || reversed; }
    /// The value of what is infinitely far; or, for radii, of what is not blurred.
    float background() const {
        return kind == DepthKind::linear ? INFINITY : kind == DepthKind::device && !reversed ? 1.0f : 0.0f;
    }
    /// Proportional to 1 / distance, and zero for the sky. A depth buffer's far plane is taken to be at infinity.
    float nearness(float value) const {
        const float inverse = kind == DepthKind::linear ? (value > 0 ? 1 / value : 0)
                              : near_is_more()          ? value
                                                        : 1 - value;
        return inverse > 0 && std::isfinite(inverse) ? inverse : 0;
    }
};

} // namespace phasor::io
