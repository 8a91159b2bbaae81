// Tap tables for a whole range of radii, so that two passes spread every source texel by its own.
#pragma once

#include "kernel/kernel.h"
#include "kernel/symmetric.h"

namespace phasor::kernel {

/// The support of a kernel, over its half-level radius, that layers have room for. Wider kernels move up the layers.
constexpr double layer_support = 1.15;

struct LayerRange {
    /// Nominal radii, in the layer's texels.
    double min_radius = 1;
    double max_radius = 1;
    /// Half-level radius over nominal radius, on each axis.
    double scale_x = 1;
    double scale_y = 1;
    /// Of the layer's way down to its resolution and up again, in texels squared, on each axis.
    double resampling_variance = 0;
    /// The variance that the taps try to take back, as far as they can while staying at zero or above.
    double sharpening = 0;
    /// Offsets in a table, from 0.
    size_t taps = 1;
    bool operator==(const LayerRange&) const = default;
};

/// K_R(x, y) = sum over terms j of horizontal[knot of R][j][|x|] vertical[j][|y|]. Two terms make a complex channel.
/// Knots are evenly spaced in log R, and K_R sums to 1 at each.
struct LayerTaps {
    std::vector<Matrix> horizontal;
    Matrix vertical;
};

/// The kernel ends at its support, so a highlight has no ring, dark or bright. It gets the fewest channels that keep
/// the error within its own ripple.
LayerTaps layer_taps(const Kernel& kernel, const LayerRange& range);

} // namespace phasor::kernel
