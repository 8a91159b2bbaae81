// A kernel as depth of field's default mode shows it: up to where its rim reaches zero, so a highlight has no ring.
#pragma once

#include "core/kernel/kernel.h"

namespace phasor::kernel {

/// Distances are in half-level radii, and values in the kernel's level.
class CutProfile {
public:
    explicit CutProfile(const Kernel& kernel);

    double operator()(double distance) const { return at_square(distance * distance); }
    double at_square(double square) const;
    /// Where it ends.
    double support() const { return shape_.support / shape_.half_radius; }
    /// Its integral over the plane, over that of the unit disc.
    double area() const { return area_; }
    /// The mean of rimness() under it.
    double mean_rimness() const { return mean_rimness_; }
    /// On one axis.
    double variance() const { return variance_; }

private:
    Shape shape_;
    /// Evenly spaced in the square of the distance.
    std::vector<double> values_;
    double area_ = 0;
    double mean_rimness_ = 0;
    double variance_ = 0;
};

} // namespace phasor::kernel
