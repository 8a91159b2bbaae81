// Local searches over envelopes and frequencies. The weights are linear, and are solved for at every step.
#pragma once

#include "design/designer.h"

#include <Eigen/Core>

namespace phasor::design {

/// The points on which the error is measured.
struct Grid {
    Grid(const Brief& brief, int density);

    /// At each point the kernel stays within [low - error * below, high + error].
    Eigen::ArrayXd square, low, high, below;
    double max_weight;
};

struct Fit {
    /// log(envelope) and frequency for each component in turn.
    Eigen::VectorXd shape;
    /// cos and sin weight for each component in turn.
    Eigen::VectorXd weights;
    double error = 1e300;
};

/// Quick and wide: least squares by variable projection, reweighted towards equal ripple as in Lawson's algorithm.
Fit fit_roughly(const Grid& grid, Eigen::VectorXd shape);
/// Slow and exact: linear programs in a trust region. Stops early when `proceed` returns false.
Fit polish(const Grid& grid, const Fit& start, int steps, const std::function<bool(const Fit&)>& proceed);

kernel::Kernel to_kernel(const Fit& fit, double transition);

} // namespace phasor::design
