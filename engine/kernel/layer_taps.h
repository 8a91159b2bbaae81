// The complex channels of one layer of depth of field, whose radius is a few texels.
#pragma once

#include "kernel/channels.h"
#include "kernel/cut_profile.h"

#include <array>

namespace phasor::kernel {

/// The support of a kernel, over its half-level radius, that layers have room for. Wider kernels move up the ladder.
constexpr double layer_support = 1.15;

struct LayerShape {
    /// Half-level radii in the layer's texels, across and down.
    std::array<double, 2> radii{1, 1};
    /// How far light is to spread on each axis, at radius 1.
    double variance = 0.25;
    /// Of the layer's way down to its resolution and up again, in texels squared. The taps spread that much less.
    double resampling_variance = 0;
    /// The last offset that may have a tap.
    size_t reach = 1;
    size_t max_channels = 1;
};

/// At most one channel for each component. Their taps start as the components' phasors, and are then refitted to the
/// profile without its tail: merely cutting them off would leave the rings in the corners of their square. No
/// horizontal pass has a gain above 1, and no channel cancels another.
std::vector<Channel> layer_channels(const CutProfile& profile, const LayerShape& shape);

/// The taps of a real pass on one axis that is never negative and spreads as the shape does, times `factor`. Each of
/// the `count` is above zero.
std::vector<double> guide_taps(const LayerShape& shape, size_t axis, double factor, size_t count);

} // namespace phasor::kernel
