#include "design/fit.h"

#include "design/linear_program.h"

#include <Eigen/Cholesky>
#include <Eigen/QR>

#include <numbers>

namespace phasor::design {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Keeps envelopes from 0.2, where the grid still resolves the tail, to 400, and frequencies within its resolution.
VectorXd confine(VectorXd shape) {
    for (Index i = 0; i < shape.size(); i += 2) {
        shape(i) = std::clamp(shape(i), -1.6, 6.0);
        shape(i + 1) = std::clamp(shape(i + 1), -80.0, 80.0);
    }
    return shape;
}

/// A column for each weight.
MatrixXd basis_of(const Grid& grid, const VectorXd& shape) {
    MatrixXd basis = MatrixXd::Zero(grid.square.size(), shape.size());
    for (Index i = 0; i < shape.size(); i += 2) {
        const double rate = std::exp(shape(i));
        for (Index row = 0; row < basis.rows() && rate * grid.square(row) < 40; ++row) {
            const std::complex<double> value = std::exp(std::complex(-rate, shape(i + 1)) * grid.square(row));
            basis(row, i) = value.real();
            basis(row, i + 1) = value.imag();
        }
    }
    return basis;
}

/// The kernel's derivative by each element of the shape.
MatrixXd slopes_of(const Grid& grid, const MatrixXd& basis, const Fit& fit) {
    MatrixXd slopes(basis.rows(), basis.cols());
    for (Index i = 0; i < basis.cols(); i += 2) {
        const double a = fit.weights(i);
        const double b = fit.weights(i + 1);
        slopes.col(i) = -std::exp(fit.shape(i)) * grid.square * (a * basis.col(i) + b * basis.col(i + 1)).array();
        slopes.col(i + 1) = grid.square * (b * basis.col(i) - a * basis.col(i + 1)).array();
    }
    return slopes;
}

double error_of(const Grid& grid, const ArrayXd& values) {
    return values.allFinite() ? (values - grid.high).max((grid.low - values) / grid.below).maxCoeff() : 1e300;
}

/// The change of weights, and with `trust` above zero of shape, that minimises the linearised error.
VectorXd best_step(const Grid& grid, const MatrixXd& basis, const Fit& fit, double trust) {
    const Index rows = basis.rows();
    const Index count = basis.cols();
    const Index unknowns = trust > 0 ? 2 * count : count;
    const ArrayXd values = basis * fit.weights;
    const double unit = std::clamp(fit.error, 1e-9, 1.0);

    // Rows: the kernel on the grid in units of the error, then weights and shape in units of their bounds.
    MatrixXd system = MatrixXd::Zero(rows + unknowns, unknowns);
    VectorXd upper = VectorXd::Ones(system.rows());
    VectorXd lower = upper;
    system.topLeftCorner(rows, count) = basis / unit;
    upper.head(rows) = (grid.high - values) / unit;
    lower.head(rows) = (values - grid.low) / unit;
    system.block(rows, 0, count, count).diagonal().setConstant(1 / grid.max_weight);
    upper.segment(rows, count) -= fit.weights / grid.max_weight;
    lower.segment(rows, count) += fit.weights / grid.max_weight;
    if (trust > 0) {
        system.topRightCorner(rows, count) = slopes_of(grid, basis, fit) / unit;
        for (Index i = 0; i < count; ++i)
            system(rows + count + i, count + i) = (i % 2 == 0 ? 4 : 1) / trust;
    }

    // The columns are nearly dependent, so the program is solved in an orthonormal basis of them.
    const Eigen::HouseholderQR<MatrixXd> qr(system);
    const MatrixXd q = qr.householderQ() * MatrixXd::Identity(system.rows(), unknowns);
    MatrixXd constraints = MatrixXd::Zero(2 * q.rows(), unknowns + 1);
    constraints.leftCols(unknowns) << q, -q;
    constraints.col(unknowns).head(rows).setConstant(-1);
    constraints.col(unknowns).segment(q.rows(), rows) = -grid.below;
    VectorXd bounds(constraints.rows());
    bounds << upper, lower;
    const VectorXd solution = minimise_last(constraints, bounds).head(unknowns);
    return qr.matrixQR().topRows(unknowns).triangularView<Eigen::Upper>().solve(solution);
}

Fit solve_weights(const Grid& grid, Fit fit) {
    const MatrixXd basis = basis_of(grid, fit.shape);
    fit.weights = (fit.weights + best_step(grid, basis, fit, 0)).cwiseMin(grid.max_weight).cwiseMax(-grid.max_weight);
    fit.error = error_of(grid, basis * fit.weights);
    return fit;
}

} // namespace

Grid::Grid(const Brief& brief, int density) : max_weight(brief.max_weight) {
    std::vector<std::array<double, 4>> points;
    const auto add = [&](double at, double least, double most) {
        points.push_back({at, least, most, least > 0 ? 1 : 1 / brief.negative_weight});
    };
    // Phasors turn evenly in r². Extremes crowd towards the ends of each band, and so do the points.
    const int band = density * (16 + 6 * brief.components);
    for (int i = 0; i <= band; ++i) {
        const double at = (1 - std::cos(std::numbers::pi * i / band)) / 2;
        add(at, brief.profile(std::sqrt(at)), brief.profile(std::sqrt(at)));
    }
    const double stop = std::pow(1 + brief.transition, 2);
    for (int i = 1; i < band / 4; ++i)
        add(std::lerp(1.0, stop, 4.0 * i / band), 0, 1);
    for (int i = 0; i < 3 * band; ++i)
        add(stop + 6 * std::pow(i / (3.0 * band), 1.7), 0, 0);
    for (int i = 0; i <= band; ++i)
        add((stop + 6) * std::pow(kernel::domain * kernel::domain / (stop + 6), std::pow(double(i) / band, 2)), 0, 0);
    const Eigen::Map<Eigen::Array4Xd> table(points[0].data(), 4, Index(points.size()));
    square = table.row(0);
    low = table.row(1);
    high = table.row(2);
    below = table.row(3);
}

Fit fit_roughly(const Grid& grid, VectorXd shape) {
    const Index rows = grid.square.size();
    const Index count = shape.size();
    const ArrayXd half_width = (1 + grid.below) / 2;
    const ArrayXd on_band = (grid.low == grid.high).cast<double>();
    ArrayXd emphasis = on_band / on_band.sum();
    double level = 0;

    struct Solved {
        Fit fit;
        MatrixXd basis;
        Eigen::HouseholderQR<MatrixXd> qr;
        VectorXd residual;
    };
    const auto solve = [&](const VectorXd& at, MatrixXd basis) {
        const ArrayXd scale = emphasis.sqrt() / half_width;
        MatrixXd system(rows + count, count);
        system << scale.matrix().asDiagonal() * basis,
            MatrixXd::Identity(count, count) * (0.15 * std::max(level, 1e-4) / grid.max_weight);
        VectorXd target = VectorXd::Zero(rows + count);
        target.head(rows) = scale * (grid.low + level * (1 - half_width));
        Solved solved{{at}, std::move(basis), Eigen::HouseholderQR<MatrixXd>(system), {}};
        solved.fit.weights = solved.qr.solve(target);
        solved.residual = system * solved.fit.weights - target;
        return solved;
    };

    shape = confine(shape);
    Solved current = solve(shape, basis_of(grid, shape));
    Fit best = current.fit;
    double damping = 1e-2;
    for (int step = 0; step < 90; ++step) {
        // Kaufman's Jacobian: the slopes, less what a change of weights can do as well.
        MatrixXd jacobian = MatrixXd::Zero(rows + count, count);
        jacobian.topRows(rows) =
            (emphasis.sqrt() / half_width).matrix().asDiagonal() * slopes_of(grid, current.basis, current.fit);
        jacobian.applyOnTheLeft(current.qr.householderQ().transpose());
        const VectorXd residual = current.qr.householderQ().transpose() * current.residual;
        MatrixXd normal = jacobian.bottomRows(rows).transpose() * jacobian.bottomRows(rows);
        normal.diagonal().array() += damping * (residual.squaredNorm() + 1e-30);
        shape = confine(current.fit.shape -
                        normal.ldlt().solve(jacobian.bottomRows(rows).transpose() * residual.tail(rows)));
        Solved trial = solve(shape, basis_of(grid, shape));
        const bool better = trial.residual.squaredNorm() < current.residual.squaredNorm();
        damping = std::clamp(damping * (better ? 0.4 : 5), 1e-5, 1e5);
        if (better)
            current = std::move(trial);

        const ArrayXd values = current.basis * current.fit.weights;
        const ArrayXd errors = on_band * (values - grid.low - level * (1 - half_width)).abs() / half_width;
        // Far past the bound, weights will not survive the exact solution.
        const double penalty = std::max(1.0, std::sqrt(current.fit.weights.cwiseAbs().maxCoeff() / grid.max_weight));
        if (step >= 20 && errors.maxCoeff() * penalty < best.error) {
            best = current.fit;
            best.error = errors.maxCoeff() * penalty;
        }
        if (step >= 15) {
            emphasis =
                emphasis * (errors + 1e-30) / (emphasis * (errors + 1e-30)).sum() + 1e-4 * on_band / double(rows);
            level = std::sqrt((emphasis * errors.square()).sum());
            current = solve(current.fit.shape, current.basis);
        }
    }
    return best;
}

Fit polish(const Grid& grid, const Fit& start, int steps, const std::function<bool(const Fit&)>& proceed) {
    const Index count = start.shape.size();
    Fit best = solve_weights(grid, start);
    double trust = 0.1;
    for (int step = 0; step < steps && trust > 1e-5 && best.error > 1e-8 && proceed(best); ++step) {
        const VectorXd change = best_step(grid, basis_of(grid, best.shape), best, trust);
        const Fit trial = solve_weights(
            grid, {confine(best.shape + change.tail(count)), best.weights + change.head(count), best.error});
        const bool better = trial.error < best.error * (1 - 1e-6);
        trust = better ? std::min(trust * 1.5, 1.0) : trust / 3;
        if (better)
            best = trial;
    }
    return best;
}

kernel::Kernel to_kernel(const Fit& fit, double transition) {
    kernel::Kernel kernel{transition, {}};
    for (Index i = 0; i < fit.shape.size(); i += 2)
        kernel.components.push_back({std::exp(fit.shape(i)), std::abs(fit.shape(i + 1)), fit.weights(i),
                                     fit.shape(i + 1) < 0 ? -fit.weights(i + 1) : fit.weights(i + 1)});
    std::sort(kernel.components.begin(), kernel.components.end(),
              [](const kernel::Component& a, const kernel::Component& b) { return a.frequency < b.frequency; });
    return kernel;
}

} // namespace phasor::design
