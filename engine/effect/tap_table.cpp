#include "effect/tap_table.h"

#include "kernel/builtin.h"
#include "kernel/layer_taps.h"

#include <algorithm>
#include <cmath>

namespace phasor::effect {
namespace {

/// What going down to a level and up again adds to a point's variance on each axis, in that level's texels squared.
double resampling_variance(int level) {
    const double texel = 1 << level;
    constexpr double halving = 0.25;        // A box of two pixels.
    constexpr double fine_enlarging = 0.75; // A tent of two pixels.
    constexpr double cell_enlarging = gpu::CELL * gpu::CELL / 4.0;
    const double splitting = texel * texel / 6 + 1.0 / 3; // A tent, sampled at every second pixel.
    const double merging = level > gpu::CELL_LEVEL ? texel * texel / 4 : 0;
    return (halving + (level == gpu::FINE_LEVEL ? fine_enlarging : splitting + merging + cell_enlarging)) /
           (texel * texel);
}

/// A surface lies on two rungs, and the one behind is made up to the share of the lens that the one in front leaves. So
/// its guide spreads nearly as that one does: more widely in front of the focus, and less widely behind. With its own
/// spread, the edge of such a surface would be off by up to a tenth. This is in rungs.
constexpr double guide_shift = 0.75;

struct Layer {
    kernel::LayerShape shape;
    std::vector<kernel::Channel> channels;

    size_t count_on(size_t axis) const { return (axis == 0 ? channels[0].horizontal : channels[0].vertical).size(); }
};

/// `next` is the layer of the next rung out. `in_front` has, for each side, the radius of the rung in front of this one
/// over its own.
gpu::RungTaps make_rung(const Layer& layer, const Layer& next, std::array<double, 2> in_front) {
    // The near guide goes as far as the layer in front does.
    const size_t columns = std::max(layer.count_on(0), next.count_on(0));
    const size_t rows = std::max(layer.count_on(1), next.count_on(1));
    std::vector<kernel::Channel> channels = layer.channels;
    for (kernel::Channel& channel : channels) {
        channel.horizontal.resize(columns);
        channel.vertical.resize(rows);
    }
    const auto guide = [&](int side, size_t axis, size_t count) {
        std::vector<double> taps = kernel::guide_taps(layer.shape, axis, std::pow(in_front[size_t(side)], guide_shift),
                                                      side == gpu::NEAR ? count : layer.count_on(axis));
        taps.resize(count);
        return taps;
    };
    gpu::RungTaps rung{.reach = {int(columns) - 1, int(rows) - 1}, .channel_count = int(channels.size())};
    const std::array across{guide(gpu::NEAR, 0, columns), guide(gpu::FAR, 0, columns)};
    for (size_t x = 0; x < columns; ++x) {
        for (size_t i = 0; i < channels.size(); ++i)
            rung.channels[i][x] = {float(channels[i].horizontal[x].real()), float(channels[i].horizontal[x].imag())};
        rung.guide[x] = {float(across[gpu::NEAR][x]), float(across[gpu::FAR][x])};
    }
    const std::array down{guide(gpu::NEAR, 1, rows), guide(gpu::FAR, 1, rows)};
    for (size_t y = 0; y < rows; ++y) {
        for (size_t i = 0; i < channels.size(); ++i) {
            rung.channels[i][y].z = float(channels[i].vertical[y].real());
            rung.channels[i][y].w = float(channels[i].vertical[y].imag());
        }
        rung.guide[y].z = float(down[gpu::NEAR][y]);
        rung.guide[y].w = float(down[gpu::FAR][y]);
    }
    return rung;
}

void integrate_profile(const kernel::CutProfile& profile, gpu::Taps& taps) {
    constexpr int samples = 4;
    const double step = profile.support() / (gpu::PROFILE_STEPS * samples);
    double sum = 0;
    for (int i = 0; i < gpu::PROFILE_STEPS; ++i) {
        double rise = 0;
        for (int sample = i * samples; sample < (i + 1) * samples; ++sample)
            rise += profile((sample + 0.5) * step) * step;
        taps.profile[i] = {float(sum), float(rise), 0, 0};
        sum += rise;
    }
}

} // namespace

void TapTable::update(const std::optional<kernel::Kernel>& kernel, const phasor_dof& dof) {
    const float aspect = dof.squeeze * dof.pixel_aspect;
    if (kernel == kernel_ && aspect == aspect_)
        return;
    const kernel::CutProfile profile(kernel ? *kernel
                                            : kernel::builtin({kernel::Family::equal_ripple, ladder_.components}));
    constexpr double widest = 4;
    const double excess = kernel ? std::clamp(profile.support() / kernel::layer_support, 1.0, widest) : 1;
    const ApertureScale scale = aperture_scale(dof, float(excess));
    std::vector<Layer> layers;
    for (int rung = 1; rung <= ladder_.rung_count(); ++rung) {
        const int level = ladder_.level_of(rung);
        const double radius = double(ladder_.radius_of(rung)) / (1 << level);
        constexpr double disc_variance = 0.25;
        const kernel::LayerShape shape{.radii = {radius * scale[0], radius * scale[1]},
                                       .variance = kernel ? profile.variance() : disc_variance,
                                       .resampling_variance = resampling_variance(level),
                                       .reach = size_t(ladder_.reach()),
                                       .max_channels = gpu::MAX_CHANNELS};
        layers.push_back({shape, kernel::layer_channels(profile, shape)});
    }
    gpu::Taps taps{};
    for (size_t i = 0; i < layers.size(); ++i) {
        const int rung = int(i) + 1;
        const auto relative = [&](int other) { return ladder_.radius_of(other) / ladder_.radius_of(rung); };
        taps.rungs[i] = make_rung(layers[i], layers[std::min(i + 1, layers.size() - 1)],
                                  {relative(rung + 1), relative(std::max(rung - 1, 1))});
    }
    integrate_profile(profile, taps);

    kernel_ = kernel;
    aspect_ = aspect;
    scale_ = scale;
    taps_ = taps;
    light_support_ = kernel ? float(profile.support()) : 1;
    light_area_ = kernel ? float(profile.area()) : 1;
    light_centre_ = kernel ? float(profile(0)) : 1;
}

void TapTable::describe(gpu::Constants& constants) const {
    for (const gpu::RungTaps& rung : taps_.rungs)
        constants.channel_count = std::max(constants.channel_count, rung.channel_count);
    constants.light_support = light_support_;
    constants.light_area = light_area_;
    constants.light_centre = light_centre_;
}

} // namespace phasor::effect
