#include "core/kernel/aperture.h"

#include <algorithm>
#include <numbers>

namespace phasor::kernel {
namespace {

using std::numbers::pi;

/// Under this share of its level, a picture is taken as black: a photograph's ground never quite is.
constexpr float noise_floor = 0.06f;
/// Samples on a side, for the measures of a shape.
constexpr int grid = 96;

float grey_of(const Rgb& colour) {
    return (colour[0] + colour[1] + colour[2]) / 3;
}

/// The level at which half of the picture's light lies in brighter pixels. A hot pixel or a dim ground hardly moves it.
float level_of(const AperturePicture& picture) {
    constexpr size_t bins = 256;
    float peak = 0;
    for (const Rgb& pixel : picture.pixels)
        peak = std::max(peak, grey_of(pixel));
    std::array<double, bins> light{};
    double total = 0;
    for (const Rgb& pixel : picture.pixels) {
        light[size_t(grey_of(pixel) / peak * (bins - 1))] += grey_of(pixel);
        total += grey_of(pixel);
    }
    size_t bin = bins;
    for (double sum = 0; sum < total / 2;)
        sum += light[--bin];
    return std::min(peak * float(bin + 1) / (bins - 1), peak);
}

/// Calls `visit` with the centres of a grid of squares over the support. Returns the area of one.
template <typename Visit>
double sample_evenly(double support, Visit visit) {
    const double step = 2 * support / grid;
    for (int y = 0; y < grid; ++y)
        for (int x = 0; x < grid; ++x)
            visit((x + 0.5) * step - support, (y + 0.5) * step - support);
    return step * step;
}

} // namespace

Blades::Blades(unsigned count, double curve) : angle_(2 * pi / std::max(count, 3u)) {
    if (count == 0 || curve >= 1)
        return;
    for (unsigned i = 0; i < count; ++i)
        normals_.push_back({std::cos(first_normal() + i * angle_), std::sin(first_normal() + i * angle_)});
    // The corners lie at 1 until the whole is scaled to the area of the unit disc.
    straight_weight_ = (1 - curve) / std::cos(angle_ / 2);
    round_weight_ = curve;
    constexpr int steps = 64;
    double mean_square = 0;
    for (int i = 0; i < steps; ++i)
        mean_square +=
            std::pow(straight_weight_ * std::cos((i + 0.5) / steps * angle_ / 2) + round_weight_, -2) / steps;
    straight_weight_ *= std::sqrt(mean_square);
    round_weight_ *= std::sqrt(mean_square);
}

double Blades::first_normal() const {
    return (angle_ - pi) / 2;
}

double Blades::distance(double x, double y) const {
    double along_normal = 0;
    for (const auto& [normal_x, normal_y] : normals_)
        along_normal = std::max(along_normal, x * normal_x + y * normal_y);
    return straight_weight_ * along_normal + round_weight_ * std::sqrt(x * x + y * y);
}

std::string find_fault(const AperturePicture& picture) {
    constexpr float brightest = 1e30f;
    bool lit = false;
    for (const Rgb& pixel : picture.pixels) {
        if (!std::all_of(pixel.begin(), pixel.end(), [](float value) { return value >= 0 && value < brightest; }))
            return "has a pixel that is negative or not finite";
        lit = lit || grey_of(pixel) > 1 / brightest;
    }
    return picture.pixels.empty() ? "is empty" : lit ? "" : "is black, so no light passes it";
}

Aperture::Aperture(const Blades& blades, const std::optional<CutProfile>& profile)
    : blades_(blades), profile_(profile), support_(blades.outer_radius() * (profile ? profile->support() : 1)) {}

Aperture::Aperture(const Blades& blades, const AperturePicture& picture) : blades_(blades), picture_(picture) {
    const float level = level_of(picture);
    double area = 0;
    for (int y = 0; y < picture.height; ++y)
        for (int x = 0; x < picture.width; ++x) {
            Rgb& pixel = picture_.pixels[size_t(y) * size_t(picture.width) + size_t(x)];
            const float gain = grey_of(pixel) < noise_floor * level ? 0 : 1 / level;
            for (float& value : pixel)
                value *= gain;
            const double inside = grey_of(pixel) >= 0.5f;
            area += inside;
            centre_x_ += inside * x;
            centre_y_ += inside * y;
        }
    centre_x_ /= area;
    centre_y_ /= area;
    pixels_per_radius_ = std::sqrt(area / pi);

    double farthest = 0;
    for (int y = 0; y < picture.height; ++y)
        for (int x = 0; x < picture.width; ++x)
            if (grey_of(picture_.pixels[size_t(y) * size_t(picture.width) + size_t(x)]) > 0)
                farthest = std::max(farthest, (x - centre_x_) * (x - centre_x_) + (y - centre_y_) * (y - centre_y_));
    // Layers have room for this much, and stray specks in a photograph's corners should not cost more.
    constexpr double widest = 4;
    support_ = std::min((std::sqrt(farthest) + 1) / pixels_per_radius_, widest);
    if (blades.is_round())
        return;

    double left = 0;
    support_ = std::min(support_, blades.outer_radius());
    const double square = sample_evenly(support_, [&](double x, double y) { left += grey(x, y) >= 0.5; });
    const double radius = std::max(std::sqrt(left * square / pi), support_ / widest);
    pixels_per_radius_ *= radius;
    blade_radius_ /= radius;
    support_ /= radius;
}

// Between pixels it is linear, and round the picture it is black.
Rgb Aperture::sample_picture(double x, double y) const {
    const double u = centre_x_ + x * pixels_per_radius_;
    const double v = centre_y_ + y * pixels_per_radius_;
    const int left = int(std::floor(u));
    const int top = int(std::floor(v));
    Rgb sum{};
    for (int row = std::max(top, 0); row <= std::min(top + 1, picture_.height - 1); ++row)
        for (int column = std::max(left, 0); column <= std::min(left + 1, picture_.width - 1); ++column) {
            const auto weight = float((1 - std::abs(u - column)) * (1 - std::abs(v - row)));
            const Rgb& pixel = picture_.pixels[size_t(row) * size_t(picture_.width) + size_t(column)];
            for (size_t c = 0; c < sum.size(); ++c)
                sum[c] += weight * pixel[c];
        }
    return sum;
}

Rgb Aperture::operator()(double x, double y) const {
    if (picture_.pixels.empty()) {
        const double distance = blades_.distance(x, y);
        const auto level = float(profile_ ? (*profile_)(distance) : distance < 1);
        return {level, level, level};
    }
    const bool open =
        x * x + y * y < support_ * support_ && (blades_.is_round() || blades_.distance(x, y) < blade_radius_);
    return open ? sample_picture(x, y) : Rgb{};
}

double Aperture::grey(double x, double y) const {
    return grey_of((*this)(x, y));
}

std::array<double, 3> Aperture::second_moments() const {
    if (is_round()) {
        const double variance = profile_ ? profile_->variance() : 0.25;
        return {variance, variance, 0};
    }
    std::array<double, 3> sums{};
    double total = 1e-30;
    sample_evenly(support_, [&](double x, double y) {
        const double level = grey(x, y);
        sums = {sums[0] + level * x * x, sums[1] + level * y * y, sums[2] + level * x * y};
        total += level;
    });
    return {sums[0] / total, sums[1] / total, sums[2] / total};
}

} // namespace phasor::kernel
