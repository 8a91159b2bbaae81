// Spherical aberration. It moves light between a disc's centre and its rim, which is purely radial, and so suits the
// article's kernels. A *bias* of k multiplies a disc's level by 1 + k rimness.
#pragma once

#include "core/kernel/channels.h"

#include <algorithm>
#include <array>

namespace phasor::kernel {

/// From -1 at the centre to 1 on the rim and beyond, by the square of the distance in radii. Over a disc it sums to 0.
inline double rimness(double square) {
    return 2 * std::min(square, 1.0) - 1;
}

/// A kernel for any bias. It keeps the envelopes and frequencies that it was designed with, and only its weights
/// change.
class BiasedKernel {
public:
    explicit BiasedKernel(const Kernel& kernel);
    /// Its rim lies where the plain kernel's does, so it is to be drawn at that one's size.
    Kernel with(double bias) const;

private:
    Kernel plain_;
    /// Of the cos and the sin weight of each component in turn, for a bias of 1.
    std::vector<double> changes_;
};

/// A layer's channels for a bias. The radii are in its texels, across and down.
std::vector<Channel> biased_channels(const std::vector<Channel>& plain, std::array<double, 2> radii, double bias);

} // namespace phasor::kernel
