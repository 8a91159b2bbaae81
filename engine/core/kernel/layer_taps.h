// The complex channels of one layer of depth of field, whose radius is a few texels.
#pragma once

#include "core/kernel/aperture.h"
#include "core/kernel/channels.h"

namespace phasor::kernel {

/// The support of an aperture that layers have room for. Wider ones move up the ladder.
constexpr double layer_support = 1.15;

struct LayerShape {
    /// Radii in the layer's texels, across and down.
    std::array<double, 2> radii{1, 1};
    /// Of the aperture, clockwise, in radians.
    double rotation = 0;
    /// How far light is to spread on each axis, at radius 1.
    std::array<double, 2> variances{0.25, 0.25};
    /// Of the layer's way down to its resolution and up again, in texels squared. The taps spread that much less.
    double resampling_variance = 0;
    /// The last offset that may have a tap.
    size_t reach = 1;
    size_t channels = 1;
};

/// At most `shape.channels`, and at most one for each of the kernel's components. Unlike other channels these are not
/// mirrored: their taps run from -n to n, and give where a source's light goes.
///
/// For a round aperture the taps start as the components' phasors, and are then refitted to the profile without its
/// tail: merely cutting them off would leave the rings in the corners of their square. No horizontal pass has a gain
/// above 1, and no channel cancels another.
std::vector<Channel> layer_channels(const Kernel& kernel, const Aperture& aperture, const LayerShape& shape);

/// The taps from 0 to `reach` of a real, mirrored pass on one axis that spreads as the shape does, times `factor`. Each
/// is above zero.
std::vector<double> guide_taps(const LayerShape& shape, size_t axis, double factor, size_t reach);

} // namespace phasor::kernel
