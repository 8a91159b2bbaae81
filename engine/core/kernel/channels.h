// Tap tables for one radius.
#pragma once

#include "core/kernel/kernel.h"

#include <complex>

namespace phasor::kernel {

/// A horizontal and a vertical table of complex taps, for offsets 0, 1, 2...; negative offsets mirror them.
/// A set of channels is the 2-D kernel sum(Re(horizontal[|x|] vertical[|y|])), and that sums to 1.
struct Channel {
    using Taps = std::vector<std::complex<double>>;
    Taps horizontal;
    Taps vertical;
};

/// The integral of a component's phasor, without its weights, from x = from to x = to.
std::complex<double> integrate_phasor(const Component& component, double from, double to);
/// How far the taps of component_channels go, in half-level radii.
double whole_reach(const Kernel& kernel, double faintest = 0);

/// The article's form: a channel for each component, integrated over each pixel, its weights in the vertical taps.
/// The taps end where the kernel stays under `faintest` of its level, or where a float could not hold it. They take
/// back a blur of variance `sharpening` on each axis, in pixels squared.
std::vector<Channel> component_channels(const Kernel& kernel, double across, double down, double faintest = 0,
                                        double sharpening = 0);
/// The same for a kernel with other weights, at the size and the reach of the plain one.
std::vector<Channel> component_channels(const Kernel& plain, const Kernel& weighted, double across, double down,
                                        double faintest, double sharpening);
inline std::vector<Channel> component_channels(const Kernel& kernel, double radius) {
    return component_channels(kernel, radius, radius);
}

/// One real channel, never negative, that spreads as a disc of these radii does.
Channel guide_channel(double across, double down);

/// The fast blur drops a tail that stays under this share of the level: half a step of an 8-bit picture.
constexpr double invisible_tail = 2e-3;

/// The same kernel without cancellation, and without the tail that stays under `faintest` of its level. With
/// `reduction` above 1, the taps are for an image that many times smaller, and only as exact as resampling is.
std::vector<Channel> eigen_channels(const Kernel& kernel, double radius, double faintest = 2e-5, int reduction = 1);

} // namespace phasor::kernel
