#include "kernel/layer_taps.h"

#include <algorithm>
#include <cmath>

namespace phasor::kernel {
namespace {

constexpr size_t knot_count = 33;

/// The kernel within its support, tabulated in the square of r over the half-level radius.
class Profile {
public:
    Profile(const Kernel& kernel, const Shape& shape) : limit_(std::pow(shape.support / shape.half_radius, 2)) {
        double sum = 0;
        for (size_t i = 0; i < size; ++i) {
            const double square = (double(i) + 0.5) / size * limit_;
            values_.push_back(std::max(kernel(std::sqrt(square) * shape.half_radius), 0.0));
            sum += values_.back();
            variance_ += values_.back() * square / 2;
        }
        variance_ /= sum;
    }
    double at_square(double square) const { return square < limit_ ? values_[size_t(square / limit_ * size)] : 0; }
    /// On one axis, at radius 1.
    double variance() const { return variance_; }

private:
    static constexpr size_t size = 1024;
    double limit_;
    double variance_ = 0;
    Vector values_;
};

/// How many offsets a table's entry stands for.
double multiplicity(size_t offset) {
    return offset == 0 ? 1 : 2;
}

/// One quadrant of the kernel, [y][x], integrated over each texel.
Matrix rasterise(const Profile& profile, double radius_x, double radius_y, size_t taps) {
    const size_t samples = std::clamp<size_t>(size_t(24 / std::min(radius_x, radius_y)), 3, 12);
    const auto squares = [&](double radius) {
        Vector values;
        for (size_t i = 0; i < taps * samples; ++i)
            values.push_back(std::pow(((double(i) + 0.5) / double(samples) - 0.5) / radius, 2));
        return values;
    };
    const Vector across = squares(radius_x);
    const Vector down = squares(radius_y);
    Matrix quadrant(taps, Vector(taps));
    quadrant[0][0] = 1e-9; // A thin ring may miss every sample.
    for (size_t y = 0; y < down.size(); ++y)
        for (size_t x = 0; x < taps; ++x)
            for (size_t i = x * samples; i < (x + 1) * samples; ++i)
                quadrant[y / samples][x] += profile.at_square(across[i] + down[y]);
    return quadrant;
}

/// Takes back as much of the resampling's blur as taps that stay at zero or above can, and normalises.
Matrix sharpen(const Matrix& quadrant, double variance) {
    const int taps = int(quadrant.size());
    const auto at = [&](int x, int y) {
        return x < taps && y < taps ? quadrant[size_t(std::abs(y))][size_t(std::abs(x))] : 0.0;
    };
    Matrix sharp = quadrant;
    double sum = 0;
    for (int y = 0; y < taps; ++y)
        for (int x = 0; x < taps; ++x) {
            const double laplacian = at(x - 1, y) + at(x + 1, y) + at(x, y - 1) + at(x, y + 1) - 4 * at(x, y);
            double& tap = sharp[size_t(y)][size_t(x)];
            tap = std::max(tap - variance / 2 * laplacian, 0.0);
            sum += tap * multiplicity(size_t(x)) * multiplicity(size_t(y));
        }
    for (Vector& row : sharp)
        for (double& tap : row)
            tap /= sum;
    return sharp;
}

/// The quadrant that, with resampling, spreads light as far as the kernel of this radius does.
Matrix fit_quadrant(const Profile& profile, const LayerRange& range, double radius) {
    const double wanted_x = radius * range.scale_x;
    const double wanted_y = radius * range.scale_y;
    const auto correct = [&](double drawn, double wanted, double variance) {
        const double excess = (variance + range.resampling_variance) / profile.variance() - wanted * wanted;
        return std::min(std::sqrt(std::max(drawn * drawn - excess, 0.1)), std::max(wanted, 0.3));
    };
    double drawn_x = correct(wanted_x, wanted_x, profile.variance() * wanted_x * wanted_x);
    double drawn_y = correct(wanted_y, wanted_y, profile.variance() * wanted_y * wanted_y);
    Matrix quadrant;
    for (int step = 0; step < 3; ++step) {
        quadrant = sharpen(rasterise(profile, drawn_x, drawn_y, range.taps), range.sharpening);
        double variance_x = 0;
        double variance_y = 0;
        for (size_t y = 0; y < range.taps; ++y)
            for (size_t x = 0; x < range.taps; ++x) {
                const double weight = quadrant[y][x] * multiplicity(x) * multiplicity(y);
                variance_x += weight * double(x * x);
                variance_y += weight * double(y * y);
            }
        drawn_x = correct(drawn_x, wanted_x, variance_x);
        drawn_y = correct(drawn_y, wanted_y, variance_y);
    }
    return quadrant;
}

double peak(const Matrix& quadrant) {
    double largest = 0;
    for (const Vector& row : quadrant)
        largest = std::max(largest, *std::max_element(row.begin(), row.end()));
    return largest;
}

/// The leading singular vectors of the stacked kernels, as vertical taps.
Matrix singular_vectors(const std::vector<Matrix>& quadrants) {
    const size_t rows = quadrants[0].size();
    Matrix gram(rows, Vector(rows));
    for (const Matrix& quadrant : quadrants) {
        const double weight = std::pow(peak(quadrant), -2);
        for (size_t i = 0; i < rows; ++i)
            for (size_t j = 0; j < rows; ++j)
                gram[i][j] += weight * dot(quadrant[i], quadrant[j]);
    }
    Matrix vectors;
    for (const EigenPair& pair : decompose_symmetric(gram))
        vectors.push_back(pair.vector);
    return vectors;
}

/// Projects the kernels on orthonormal vertical taps. Returns the largest error, relative to each kernel's peak.
double project(const std::vector<Matrix>& quadrants, LayerTaps& taps) {
    double error = 0;
    taps.horizontal.clear();
    for (const Matrix& quadrant : quadrants) {
        Matrix& terms = taps.horizontal.emplace_back(taps.vertical.size(), Vector(quadrant[0].size()));
        Matrix rest = quadrant;
        for (size_t j = 0; j < terms.size(); ++j) {
            for (size_t y = 0; y < quadrant.size(); ++y)
                add_scaled(terms[j], taps.vertical[j][y], quadrant[y]);
            for (size_t y = 0; y < quadrant.size(); ++y)
                add_scaled(rest[y], -taps.vertical[j][y], terms[j]);
        }
        const double level = peak(quadrant);
        double sum = 1;
        for (size_t y = 0; y < rest.size(); ++y)
            for (size_t x = 0; x < rest[y].size(); ++x) {
                error = std::max(error, std::abs(rest[y][x]) / level);
                sum -= rest[y][x] * multiplicity(x) * multiplicity(y);
            }
        for (Vector& term : terms)
            for (double& tap : term)
                tap /= sum;
    }
    return error;
}

} // namespace

LayerTaps layer_taps(const Kernel& kernel, const LayerRange& range) {
    const Shape shape = measure_shape(kernel);
    const Profile profile(kernel, shape);
    std::vector<Matrix> quadrants;
    size_t rows = 1;
    size_t columns = 1;
    for (size_t knot = 0; knot < knot_count; ++knot) {
        const double growth = std::pow(range.max_radius / range.min_radius, double(knot) / (knot_count - 1));
        const Matrix& quadrant = quadrants.emplace_back(fit_quadrant(profile, range, range.min_radius * growth));
        for (size_t y = 0; y < range.taps; ++y)
            for (size_t x = 0; x < range.taps; ++x)
                if (quadrant[y][x] > 0) {
                    rows = std::max(rows, y + 1);
                    columns = std::max(columns, x + 1);
                }
    }
    for (Matrix& quadrant : quadrants) {
        quadrant.resize(rows);
        for (Vector& row : quadrant)
            row.resize(columns);
    }

    // Counts are odd, because the effect keeps half of the first channel for itself. A table of singular vectors
    // is dense and a table of rows is not, so the first must save a channel to be worth it.
    LayerTaps taps;
    const Matrix singular = singular_vectors(quadrants);
    for (size_t terms = 1; terms + 2 <= rows && shape.tail > 0.005; terms += 2) {
        taps.vertical.assign(singular.data(), singular.data() + terms);
        if (project(quadrants, taps) <= shape.tail)
            return taps;
    }
    // At full rank any basis is exact. With a term for each pair of rows no tap is negative, so nothing cancels.
    taps.vertical.assign(rows, Vector(rows));
    for (size_t y = 0; y < rows; ++y)
        taps.vertical[y][y] = 1;
    project(quadrants, taps);
    return taps;
}

} // namespace phasor::kernel
