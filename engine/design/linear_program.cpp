#include "design/linear_program.h"

#include <Eigen/Cholesky>

namespace phasor::design {
namespace {

using Eigen::ArrayXd;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// How far along `change` the `values` stay positive, up to 1.
double step_length(const ArrayXd& values, const ArrayXd& change) {
    return 1 / std::max(1.0, (-change / values).maxCoeff() / 0.995);
}

} // namespace

VectorXd minimise_last(const MatrixXd& constraints, const VectorXd& bounds) {
    const Eigen::Index unknowns = constraints.cols();
    const auto count = double(constraints.rows());
    VectorXd x = VectorXd::Zero(unknowns);
    ArrayXd slack = bounds.array().max(1.0);
    ArrayXd dual = slack.inverse() / count;
    for (int iteration = 0; iteration < 60; ++iteration) {
        const ArrayXd primal_error = (constraints * x - bounds).array() + slack;
        VectorXd dual_error = constraints.transpose() * dual.matrix();
        dual_error(unknowns - 1) += 1;
        const double gap = (slack * dual).sum();
        if (gap < 1e-7 && primal_error.abs().maxCoeff() < 1e-7)
            break;

        const MatrixXd scaled = (dual / slack).sqrt().matrix().asDiagonal() * constraints;
        MatrixXd normal = MatrixXd::Zero(unknowns, unknowns);
        normal.selfadjointView<Eigen::Lower>().rankUpdate(scaled.transpose());
        normal.diagonal() *= 1 + 1e-14;
        const Eigen::LDLT<MatrixXd> factors(normal);
        VectorXd dx;
        ArrayXd d_slack;
        ArrayXd d_dual;
        const auto solve = [&](const ArrayXd& centring) {
            dx = factors.solve(-dual_error -
                               constraints.transpose() * ((dual * primal_error - centring) / slack).matrix());
            d_slack = -primal_error - (constraints * dx).array();
            d_dual = -(centring + dual * d_slack) / slack;
        };
        solve(slack * dual);
        const double predicted =
            ((slack + step_length(slack, d_slack) * d_slack) * (dual + step_length(dual, d_dual) * d_dual)).sum();
        solve(slack * dual + d_slack * d_dual - std::pow(predicted / gap, 3) * gap / count);
        if (!dx.allFinite())
            break;
        const double primal_step = step_length(slack, d_slack);
        x += primal_step * dx;
        slack += primal_step * d_slack;
        dual += step_length(dual, d_dual) * d_dual;
    }
    return x;
}

} // namespace phasor::design
