#include "core/kernel/layer_taps.h"

#include "core/kernel/low_rank.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace phasor::kernel {
namespace {

/// The taps are sharpened against the resampling's blur, and by this variance more, since they may not go below zero
/// and a texel's own box blurs too. With less the rim is softer; with more, edges overshoot.
constexpr double extra_sharpening = 0.6;

using Radii = std::array<double, 2>;

double sum_of(const Vector& taps) {
    return std::accumulate(taps.begin(), taps.end(), 0.0);
}

Vector row_sums(const Matrix& taps) {
    Vector sums;
    for (const Vector& row : taps)
        sums.push_back(sum_of(row));
    return sums;
}

/// The aperture integrated over each texel, [y][x], from -reach to reach.
Matrix rasterise(const Aperture& aperture, double rotation, Radii radii, size_t reach) {
    // A round one is sampled in one quadrant, and so twice as finely.
    const bool mirrored = aperture.is_round();
    const size_t samples = mirrored ? 8 : 4;
    const size_t side = 2 * reach + 1;
    const double cosine = std::cos(rotation);
    const double sine = std::sin(rotation);
    const auto place = [&](size_t sample, double radius) {
        return ((double(sample) + 0.5) / double(samples) - 0.5 - double(reach)) / radius;
    };
    Matrix taps(side, Vector(side));
    taps[reach][reach] = 1e-9; // A thin ring may miss every sample.
    const size_t end = (mirrored ? reach + 1 : side) * samples;
    for (size_t row = 0; row < end; ++row)
        for (size_t column = 0; column < end; ++column) {
            const double x = place(column, radii[0]);
            const double y = place(row, radii[1]);
            taps[row / samples][column / samples] += aperture.grey(x * cosine + y * sine, y * cosine - x * sine);
        }
    for (size_t y = 0; y < side && mirrored; ++y)
        for (size_t x = 0; x < side; ++x)
            taps[y][x] = taps[std::min(y, side - 1 - y)][std::min(x, side - 1 - x)];
    return taps;
}

/// Takes back as much of a blur as taps that stay at zero or above can, and normalises.
Matrix sharpen(const Matrix& taps, double variance) {
    // An offset of -1 wraps round to a large one.
    const auto at = [&](size_t x, size_t y) { return x < taps.size() && y < taps.size() ? taps[y][x] : 0.0; };
    Matrix sharp = taps;
    for (size_t y = 0; y < taps.size(); ++y)
        for (size_t x = 0; x < taps.size(); ++x) {
            const double laplacian = at(x - 1, y) + at(x + 1, y) + at(x, y - 1) + at(x, y + 1) - 4 * at(x, y);
            sharp[y][x] = std::max(at(x, y) - variance / 2 * laplacian, 0.0);
        }
    const double sum = sum_of(row_sums(sharp));
    for (Vector& row : sharp)
        for (double& tap : row)
            tap /= sum;
    return sharp;
}

double variance_of(const Vector& taps) {
    double variance = 0;
    for (size_t i = 0; i < taps.size(); ++i)
        variance += taps[i] * std::pow(double(i) - double(taps.size() - 1) / 2, 2);
    return variance;
}

/// Two channels hold any round kernel of four taps from its centre exactly, which is worth more than a last faint tap.
size_t reach_for(const Aperture& aperture, const LayerShape& shape, size_t channels) {
    const double radius = std::max(shape.radii[0], shape.radii[1]) * std::max(aperture.support() / layer_support, 1.0);
    return aperture.is_round() && channels <= 2 && radius < 4.2 ? std::min<size_t>(shape.reach, 3) : shape.reach;
}

/// The taps that, with resampling, spread light as far as the shape asks. Also gives the radii that they are drawn at.
Matrix draw_taps(const Aperture& aperture, const LayerShape& shape, size_t channels, Radii& drawn) {
    constexpr double smallest_square = 0.1;
    constexpr double largest_growth = 1.2;
    constexpr int corrections = 8;
    constexpr double damping = 0.6; // Sharpening makes the variance rise in steps, which a whole correction overshoots.
    // Too few terms cannot hold a sharp rim.
    const bool sharpens = channels > (aperture.is_round() ? 1 : 2);
    const double sharpening = sharpens ? shape.resampling_variance + (aperture.is_round() ? extra_sharpening : 0) : 0;
    drawn = shape.radii;
    for (int step = 0;; ++step) {
        Matrix taps =
            sharpen(rasterise(aperture, shape.rotation, drawn, reach_for(aperture, shape, channels)), sharpening);
        if (step == corrections)
            return taps;
        const Radii found{variance_of(row_sums(transposed(taps))), variance_of(row_sums(taps))};
        for (size_t axis = 0; axis < 2; ++axis) {
            const double wanted = shape.radii[axis];
            const double excess = (found[axis] + shape.resampling_variance) / shape.variances[axis] - wanted * wanted;
            const double square =
                std::min(drawn[axis] * drawn[axis] - damping * excess, std::pow(largest_growth * wanted, 2));
            drawn[axis] = std::sqrt(std::max(square, smallest_square));
        }
    }
}

/// Drops the rows at both ends, for as long as neither adds anything to see.
Matrix without_empty_rows(Matrix taps) {
    constexpr double negligible = 1e-4;
    while (taps.size() > 1 && std::max(sum_of(taps.front()), sum_of(taps.back())) < negligible)
        taps = Matrix(taps.begin() + 1, taps.end() - 1);
    return taps;
}

/// For each of `count` texels, the real and imaginary parts of the kernel's first phasors.
Matrix sample_phasors(const Kernel& kernel, double texel, size_t count, size_t channels) {
    Matrix terms(count);
    for (size_t x = 0; x < count; ++x)
        for (size_t i = 0; i < channels; ++i) {
            const double offset = std::abs(double(x) - double(count - 1) / 2);
            const auto tap = integrate_phasor(kernel.components[i], (offset - 0.5) * texel, (offset + 0.5) * texel);
            terms[x].insert(terms[x].end(), {tap.real(), tap.imag()});
        }
    return terms;
}

} // namespace

std::vector<Channel> layer_channels(const Kernel& kernel, const Aperture& aperture, const LayerShape& shape) {
    size_t channels = std::min(kernel.components.size(), shape.channels);
    Radii drawn{};
    const Matrix taps =
        transposed(without_empty_rows(transposed(without_empty_rows(draw_taps(aperture, shape, channels, drawn)))));
    // One channel holds so small a round kernel all but exactly.
    constexpr double radius_for_one_channel = 2;
    if (aperture.is_round() && std::max(shape.radii[0], shape.radii[1]) < radius_for_one_channel)
        channels = 1;
    // Designed kernels reach half of their level at about this r. It is only where the fit starts.
    constexpr double half_level_radius = 1.1;
    const double texel = half_level_radius / drawn[0];
    return fit_channels(taps, aperture.is_round() ? sample_phasors(kernel, texel, taps[0].size(), channels)
                                                  : strongest_terms(taps, 2 * channels));
}

// The chords of a disc, each averaged over its texel, which adds a twelfth to their variance.
std::vector<double> guide_taps(const LayerShape& shape, size_t axis, double factor, size_t reach) {
    constexpr double least_variance = 0.02;
    constexpr double least_tap = 0.01;
    const double variance =
        shape.variances.at(axis) * std::pow(factor * shape.radii.at(axis), 2) - shape.resampling_variance - 1.0 / 12;
    const double radius = 2 * std::sqrt(std::max(variance, least_variance));
    const auto area_up_to = [&](double x) {
        const double along = std::clamp(x / radius, -1.0, 1.0);
        return std::asin(along) + along * std::sqrt(1 - along * along);
    };
    Vector taps;
    for (size_t i = 0; i <= reach; ++i) // The last tap takes in all that lies beyond it.
        taps.push_back(area_up_to(i < reach ? double(i) + 0.5 : radius) - area_up_to(double(i) - 0.5) + least_tap);
    Vector normalised(taps.size());
    add_scaled(normalised, 1 / (2 * sum_of(taps) - taps[0]), taps);
    return normalised;
}

} // namespace phasor::kernel
