#include "core/effect/aperture_tables.h"

#include "core/kernel/aberration.h"

#include <algorithm>
#include <numbers>

namespace phasor::effect {
namespace {

using kernel::Rgb;

/// A square of samples over the aperture's support.
struct Samples {
    Samples(const kernel::Aperture& aperture, int count) : side(count), step(2 * aperture.support() / count) {
        for (int y = 0; y < side; ++y)
            for (int x = 0; x < side; ++x)
                values.push_back(aperture(place(x), place(y)));
    }
    double place(int index) const { return (index + 0.5 - side / 2.0) * step; }
    const Rgb& at(int x, int y) const { return values[size_t(y) * size_t(side) + size_t(x)]; }

    int side;
    double step;
    std::vector<Rgb> values;
};

void add_to(Rgb& sum, const Rgb& value, float weight) {
    for (size_t c = 0; c < sum.size(); ++c)
        sum[c] += weight * value[c];
}

/// Texels that the support spans, less than the level's side: one black one at each end, and what a tent spills into.
constexpr int border = 4;

/// Shares each sample among the four texels round it.
std::vector<Rgb> spread_over(const Samples& samples, int side, double texels_per_radius) {
    std::vector<Rgb> texels(size_t(side) * size_t(side));
    for (int y = 0; y < samples.side; ++y)
        for (int x = 0; x < samples.side; ++x) {
            const auto u = float(samples.place(x) * texels_per_radius + (side - 1) / 2.0);
            const auto v = float(samples.place(y) * texels_per_radius + (side - 1) / 2.0);
            for (const int row : {int(v), int(v) + 1})
                for (const int column : {int(u), int(u) + 1})
                    add_to(texels[size_t(row) * size_t(side) + size_t(column)], samples.at(x, y),
                           (1 - std::abs(u - float(column))) * (1 - std::abs(v - float(row))));
        }
    return texels;
}

/// A primary that the picture lacks takes the shape of the others, so that a flat colour stays as it is.
Samples with_every_primary(Samples samples) {
    constexpr float faintest = 0.01f;
    Rgb sums{};
    for (const Rgb& value : samples.values)
        add_to(sums, value, 1);
    for (Rgb& value : samples.values) {
        const float brightest = std::max({value[0], value[1], value[2]});
        for (size_t c = 0; c < value.size(); ++c)
            if (sums[c] < faintest * std::max({sums[0], sums[1], sums[2]}))
                value[c] = brightest;
    }
    return samples;
}

} // namespace

float tabulate_picture(const kernel::Aperture& aperture, gpu::ApertureTables& tables, std::vector<uint32_t>& words) {
    constexpr float steps = 1023;
    const Samples samples = with_every_primary(Samples(aperture, 2 * (gpu::PICTURE_SIDE - border)));
    words.clear();
    for (int index = 0; index < gpu::PICTURE_LEVELS; ++index) {
        const double span = (gpu::PICTURE_SIDE - border) * std::exp2(-index / 2.0);
        const int side = int(std::ceil(span - 1e-6)) + border;
        const double texels_per_radius = span / (2 * aperture.support());
        const std::vector<Rgb> texels = spread_over(samples, side, texels_per_radius);
        Rgb peak{1e-30f, 1e-30f, 1e-30f};
        for (const Rgb& texel : texels)
            for (size_t c = 0; c < peak.size(); ++c)
                peak[c] = std::max(peak[c], texel[c]);
        Rgb sums{1e-6f, 1e-6f, 1e-6f};
        const auto first_texel = int(words.size());
        for (const Rgb& texel : texels) {
            uint32_t& word = words.emplace_back();
            for (size_t c = 0; c < peak.size(); ++c) {
                const float value = std::round(texel[c] / peak[c] * steps);
                sums[c] += value;
                word |= uint32_t(value) << 10 * c;
            }
        }
        tables.levels[index] = {.gains = {1 / sums[0], 1 / sums[1], 1 / sums[2], 0},
                                .texels_per_radius = float(texels_per_radius),
                                .side = side,
                                .first_texel = first_texel};
    }
    return 1 / tables.levels[0].texels_per_radius;
}

void tabulate_barrel(const kernel::Aperture& aperture, double barrel_radius, gpu::ApertureTables& tables) {
    const Samples samples = with_every_primary(Samples(aperture, 64));
    const double shifts_per_radius = (gpu::BARREL_SHIFTS - 1) / gpu::LARGEST_BARREL_SHIFT;
    for (int angle = 0; angle < gpu::BARREL_ANGLES; ++angle) {
        const double cosine = std::cos(std::numbers::pi * angle / gpu::BARREL_ANGLES);
        const double sine = std::sin(std::numbers::pi * angle / gpu::BARREL_ANGLES);
        std::array<Rgb, gpu::BARREL_SHIFTS> open{}, rimnesses{};
        for (int y = 0; y < samples.side; ++y)
            for (int x = 0; x < samples.side; ++x) {
                const double along = (samples.place(x) * cosine + samples.place(y) * sine) / barrel_radius;
                const double across = (samples.place(y) * cosine - samples.place(x) * sine) / barrel_radius;
                // The shift at which the barrel reaches the sample. With none, it cuts nothing.
                const double reached = std::sqrt(std::max(1 - across * across, 0.0)) - std::abs(along);
                const auto rimness =
                    float(kernel::rimness((along * along + across * across) * barrel_radius * barrel_radius));
                const auto add = [&](size_t shift, float share) {
                    add_to(open[shift], samples.at(x, y), share);
                    add_to(rimnesses[shift], samples.at(x, y), share * rimness);
                };
                add(0, 1);
                for (size_t shift = 1; shift < open.size() && across * across < 1; ++shift) {
                    const double gap = (reached - double(shift) / shifts_per_radius) * barrel_radius / samples.step;
                    add(shift, float(std::clamp(gap + 0.5, 0.0, 1.0)));
                }
            }
        // A shape that the barrel all but closes is not brightened without end.
        constexpr float least_open = 0.05f;
        const auto share = [&](size_t shift, size_t c) {
            return std::max(open[shift][c] / (open[0][c] + 1e-30f), least_open);
        };
        const auto rimness = [&](size_t shift, size_t c) { return rimnesses[shift][c] / (open[0][c] + 1e-30f); };
        for (size_t shift = 0; shift < open.size(); ++shift)
            tables.openings[angle][shift] = {{share(shift, 0), share(shift, 1), share(shift, 2), 0},
                                             {rimness(shift, 0), rimness(shift, 1), rimness(shift, 2), 0}};
    }
}

} // namespace phasor::effect
