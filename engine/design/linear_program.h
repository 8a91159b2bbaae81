// Small, dense linear programs.
#pragma once

#include <Eigen/Core>

namespace phasor::design {

/// Minimises the last element of x, subject to `constraints` x <= `bounds`, by Mehrotra's predictor and corrector.
/// The program must be feasible and bounded.
Eigen::VectorXd minimise_last(const Eigen::MatrixXd& constraints, const Eigen::VectorXd& bounds);

} // namespace phasor::design
