#include "kernel/layer_taps.h"

#include "kernel/symmetric.h"

#include <algorithm>
#include <cmath>

namespace phasor::kernel {
namespace {

/// The taps are sharpened against the resampling's blur, and by this variance more, since they may not go below zero
/// and a texel's own box blurs too. With less the rim is softer; more gains nothing.
constexpr double extra_sharpening = 0.6;
/// An error shows by its ratio to the level that should be there, down to this share of the disc's.
constexpr double darkest = 0.01;
constexpr int fitting_rounds = 16;

using Radii = std::array<double, 2>;

/// How many offsets a table's entry stands for.
double multiplicity(size_t offset) {
    return offset == 0 ? 1 : 2;
}

Matrix transposed(const Matrix& matrix) {
    Matrix result(matrix[0].size(), Vector(matrix.size()));
    for (size_t y = 0; y < matrix.size(); ++y)
        for (size_t x = 0; x < matrix[y].size(); ++x)
            result[x][y] = matrix[y][x];
    return result;
}

double mirrored_sum(const Vector& taps) {
    return 2 * dot(taps, Vector(taps.size(), 1)) - taps[0];
}

/// The sum of each row of a quadrant's whole kernel.
Vector row_sums(const Matrix& quadrant) {
    Vector sums;
    for (const Vector& row : quadrant)
        sums.push_back(mirrored_sum(row));
    return sums;
}

/// One quadrant of the kernel, [y][x], integrated over each texel.
Matrix rasterise(const CutProfile& profile, Radii radii, size_t taps) {
    constexpr size_t samples = 8;
    const auto squares = [&](double radius) {
        Vector values;
        for (size_t i = 0; i < taps * samples; ++i)
            values.push_back(std::pow(((double(i) + 0.5) / samples - 0.5) / radius, 2));
        return values;
    };
    const Vector across = squares(radii[0]);
    const Vector down = squares(radii[1]);
    Matrix quadrant(taps, Vector(taps));
    quadrant[0][0] = 1e-9; // A thin ring may miss every sample.
    for (size_t y = 0; y < down.size(); ++y)
        for (size_t x = 0; x < across.size(); ++x)
            quadrant[y / samples][x / samples] += profile.at_square(across[x] + down[y]);
    return quadrant;
}

/// Takes back as much of a blur as taps that stay at zero or above can, and normalises.
Matrix sharpen(const Matrix& quadrant, double variance) {
    const int taps = int(quadrant.size());
    const auto at = [&](int x, int y) {
        return x < taps && y < taps ? quadrant[size_t(std::abs(y))][size_t(std::abs(x))] : 0.0;
    };
    Matrix sharp = quadrant;
    for (int y = 0; y < taps; ++y)
        for (int x = 0; x < taps; ++x) {
            const double laplacian = at(x - 1, y) + at(x + 1, y) + at(x, y - 1) + at(x, y + 1) - 4 * at(x, y);
            sharp[size_t(y)][size_t(x)] = std::max(at(x, y) - variance / 2 * laplacian, 0.0);
        }
    const double sum = mirrored_sum(row_sums(sharp));
    for (Vector& row : sharp)
        for (double& tap : row)
            tap /= sum;
    return sharp;
}

double variance_of(const Vector& taps) {
    double variance = 0;
    for (size_t i = 0; i < taps.size(); ++i)
        variance += 2 * taps[i] * double(i * i);
    return variance;
}

/// The quadrant that, with resampling, spreads light as far as the shape asks. Also gives the radii that it is drawn
/// at.
Matrix draw_quadrant(const CutProfile& profile, const LayerShape& shape, size_t channels, Radii& drawn) {
    constexpr double smallest_square = 0.1;
    constexpr double largest_growth = 1.2;
    constexpr int corrections = 10;
    constexpr double damping = 0.6; // Sharpening makes the variance rise in steps, which a whole correction overshoots.
    // A disc that the terms can hold exactly is worth more than its last faint taps. One channel cannot hold a sharp
    // rim.
    const size_t terms = 2 * channels;
    const bool fits = channels < shape.max_channels &&
                      std::max(shape.radii[0], shape.radii[1]) * std::max(profile.support() / layer_support, 1.0) <=
                          double(terms) + 0.1;
    const size_t taps = fits ? std::min(terms, shape.reach + 1) : shape.reach + 1;
    const double sharpening = channels > 1 ? shape.resampling_variance + extra_sharpening : 0;
    drawn = shape.radii;
    for (int step = 0;; ++step) {
        Matrix quadrant = sharpen(rasterise(profile, drawn, taps), sharpening);
        if (step == corrections)
            return quadrant;
        const Radii found{variance_of(row_sums(transposed(quadrant))), variance_of(row_sums(quadrant))};
        for (size_t axis = 0; axis < 2; ++axis) {
            const double wanted = shape.radii[axis];
            const double excess =
                (found[axis] + shape.resampling_variance - shape.variance * wanted * wanted) / profile.variance();
            const double square =
                std::min(drawn[axis] * drawn[axis] - damping * excess, std::pow(largest_growth * wanted, 2));
            drawn[axis] = std::sqrt(std::max(square, smallest_square));
        }
    }
}

/// Drops the rows at the end that add nothing to see.
Matrix without_empty_rows(Matrix quadrant) {
    constexpr double negligible = 1e-4;
    while (quadrant.size() > 1 && mirrored_sum(quadrant.back()) < negligible)
        quadrant.pop_back();
    return quadrant;
}

/// For each of `count` offsets, the real and imaginary parts of the kernel's first phasors.
Matrix sample_phasors(const CutProfile& profile, double radius, size_t count, size_t channels) {
    Matrix terms(count);
    for (size_t x = 0; x < count; ++x)
        for (size_t i = 0; i < channels; ++i) {
            const double texel = profile.shape().half_radius / radius;
            const auto tap =
                integrate_phasor(profile.kernel().components[i], (double(x) - 0.5) * texel, (double(x) + 0.5) * texel);
            terms[x].insert(terms[x].end(), {tap.real(), tap.imag()});
        }
    return terms;
}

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
            const double weight = multiplicity(x) * std::pow(target[y][x] / level + darkest, -2 * strictness);
            add_scaled(right, weight * target[y][x], fixed[x]);
            for (size_t j = 0; j < rank; ++j)
                add_scaled(normal[j], weight * fixed[x][j], fixed[x]);
        }
        fitted.push_back(solve_semidefinite(std::move(normal), right));
    }
    return fitted;
}

/// The closest quadrant to `target` that is a sum of as many products as `across` has terms.
Matrix fit_terms(const Matrix& target, Matrix across) {
    const Matrix turned = transposed(target);
    for (int round = 0; round < fitting_rounds; ++round) {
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

/// Pairs the quadrant's singular vectors, the strongest first: Re((u + iv)(a - ib)) = u a + v b.
std::vector<Channel> to_channels(const Matrix& quadrant, size_t max_channels) {
    const Matrix columns = transposed(quadrant);
    Matrix gram;
    for (const Vector& column : columns) {
        Vector& row = gram.emplace_back();
        for (const Vector& other : columns)
            row.push_back(dot(column, other));
    }
    const std::vector<EigenPair> terms = decompose_symmetric(gram);
    const double total = mirrored_sum(row_sums(quadrant));
    constexpr double weakest_square = 1e-12;
    std::vector<Channel> channels;
    for (size_t k = 0; k < std::min(terms.size(), 2 * max_channels) && terms[k].value > weakest_square * terms[0].value;
         ++k) {
        if (k % 2 == 0)
            channels.push_back({Channel::Taps(columns.size()), Channel::Taps(quadrant.size())});
        const std::complex<double> part = k % 2 == 0 ? std::complex(1.0, 0.0) : std::complex(0.0, 1.0);
        double gain = 0;
        for (size_t x = 0; x < columns.size(); ++x)
            gain += multiplicity(x) * std::abs(terms[k].vector[x]);
        for (size_t x = 0; x < columns.size(); ++x)
            channels.back().horizontal[x] += part * terms[k].vector[x] / gain;
        for (size_t y = 0; y < quadrant.size(); ++y)
            channels.back().vertical[y] += std::conj(part) * dot(quadrant[y], terms[k].vector) * gain / total;
    }
    return channels;
}

} // namespace

std::vector<Channel> layer_channels(const CutProfile& profile, const LayerShape& shape) {
    const size_t channels = std::min(profile.kernel().components.size(), shape.max_channels);
    Radii drawn{};
    const Matrix target =
        transposed(without_empty_rows(transposed(without_empty_rows(draw_quadrant(profile, shape, channels, drawn)))));
    return to_channels(fit_terms(target, sample_phasors(profile, drawn[0], target[0].size(), channels)), channels);
}

// The chords of a disc, each averaged over its texel, which adds a twelfth to their variance.
std::vector<double> guide_taps(const LayerShape& shape, size_t axis, double factor, size_t count) {
    constexpr double least_variance = 0.02;
    constexpr double least_tap = 0.01;
    const double variance =
        shape.variance * std::pow(factor * shape.radii.at(axis), 2) - shape.resampling_variance - 1.0 / 12;
    const double radius = 2 * std::sqrt(std::max(variance, least_variance));
    const auto area_up_to = [&](double x) {
        const double along = std::clamp(x / radius, -1.0, 1.0);
        return std::asin(along) + along * std::sqrt(1 - along * along);
    };
    Vector taps;
    for (size_t i = 0; i < count; ++i) // The last tap takes in all that lies beyond it.
        taps.push_back(area_up_to(i + 1 < count ? double(i) + 0.5 : radius) - area_up_to(double(i) - 0.5) + least_tap);
    Vector normalised(count);
    add_scaled(normalised, 1 / mirrored_sum(taps), taps);
    return normalised;
}

} // namespace phasor::kernel
