#include "core/kernel/low_rank.h"

#include <algorithm>
#include <cmath>

namespace phasor::kernel {
namespace {

/// An error shows by its ratio to the level that should be there, down to this share of the brightest.
constexpr double darkest = 0.01;
constexpr int fitting_rounds = 12;

/// With the terms of one axis fixed, the other's that bring their products closest to `target`, by least squares.
/// With a strictness of 0 errors are absolute, and with 1 relative.
Matrix fit_other_axis(const Matrix& target, const Matrix& fixed, double strictness) {
    double level = 0;
    for (const Vector& row : target)
        level = std::max(level, *std::max_element(row.begin(), row.end()));
    const size_t rank = fixed[0].size();
    Matrix fitted;
    for (size_t y = 0; y < target.size(); ++y) {
        Matrix normal(rank, Vector(rank));
        Vector right(rank);
        for (size_t x = 0; x < fixed.size(); ++x) {
            const double weight = std::pow(target[y][x] / level + darkest, -2 * strictness);
            add_scaled(right, weight * target[y][x], fixed[x]);
            for (size_t j = 0; j < rank; ++j)
                add_scaled(normal[j], weight * fixed[x][j], fixed[x]);
        }
        fitted.push_back(solve_semidefinite(std::move(normal), right));
    }
    return fitted;
}

/// The closest kernel to `target` that is a sum of as many products as `across` has terms.
Matrix fit_terms(const Matrix& target, Matrix across, int first_round) {
    const Matrix turned = transposed(target);
    for (int round = first_round; round < fitting_rounds; ++round) {
        // The outside gains its weight gradually, or the fit would fall into the first shape that leaves it dark.
        const double strictness = double(round) / (fitting_rounds - 1);
        across = transposed(
            orthonormalise(transposed(fit_other_axis(turned, fit_other_axis(target, across, strictness), strictness))));
    }
    Matrix fitted;
    for (const Vector& down : fit_other_axis(target, across, 1)) {
        Vector& row = fitted.emplace_back();
        for (const Vector& terms : across)
            row.push_back(dot(down, terms));
    }
    return fitted;
}

/// A kernel's singular vectors are paired, the strongest first: Re((u + iv)(a - ib)) = u a + v b.
std::vector<Channel> pair_terms(const Matrix& fitted, size_t rank) {
    double total = 0;
    for (const Vector& row : fitted)
        total += dot(row, Vector(row.size(), 1));
    std::vector<Channel> channels;
    bool imaginary = false;
    for (const Vector& term : transposed(strongest_terms(fitted, rank))) {
        if (!imaginary)
            channels.push_back({Channel::Taps(term.size()), Channel::Taps(fitted.size())});
        const std::complex<double> part(!imaginary, imaginary);
        double gain = 0;
        for (const double tap : term)
            gain += std::abs(tap);
        for (size_t x = 0; x < term.size(); ++x)
            channels.back().horizontal[x] += part * term[x] / gain;
        for (size_t y = 0; y < fitted.size(); ++y)
            channels.back().vertical[y] += std::conj(part) * dot(fitted[y], term) * gain / total;
        imaginary = !imaginary;
    }
    return channels;
}

} // namespace

Matrix transposed(const Matrix& matrix) {
    Matrix result(matrix[0].size(), Vector(matrix.size()));
    for (size_t y = 0; y < matrix.size(); ++y)
        for (size_t x = 0; x < matrix[y].size(); ++x)
            result[x][y] = matrix[y][x];
    return result;
}

Matrix strongest_terms(const Matrix& taps, size_t count) {
    const Matrix columns = transposed(taps);
    Matrix gram;
    for (const Vector& column : columns) {
        Vector& row = gram.emplace_back();
        for (const Vector& other : columns)
            row.push_back(dot(column, other));
    }
    const std::vector<EigenPair> pairs = decompose_symmetric(gram);
    constexpr double weakest_square = 1e-12;
    Matrix terms;
    for (const EigenPair& pair : pairs)
        if (terms.size() < count && pair.value > weakest_square * pairs[0].value)
            terms.push_back(pair.vector);
    return transposed(terms);
}

std::vector<Channel> fit_channels(const Matrix& taps, Matrix across) {
    const size_t rank = across[0].size();
    return pair_terms(fit_terms(taps, std::move(across), 0), rank);
}

std::vector<Channel> refit_channels(const Matrix& taps, size_t rank) {
    return pair_terms(fit_terms(taps, strongest_terms(taps, rank), fitting_rounds - 1), rank);
}

} // namespace phasor::kernel
