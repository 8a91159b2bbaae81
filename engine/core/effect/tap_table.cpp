#include "core/effect/tap_table.h"

#include "core/kernel/builtin.h"
#include "core/kernel/layer_taps.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace phasor::effect {
namespace {

/// What going down to a level and up again adds to a point's variance on each axis, in that level's texels squared.
double resampling_variance(int level) {
    const double texel = 1 << level;
    const auto box = [](double width) { return (width * width - 1) / 12; };
    // It is sampled every `step` pixels, midway between those.
    const auto tent = [](double half_width, double step) { return half_width * half_width / 6 + step * step / 12; };
    if (level == gpu::FINE_LEVEL)
        return (box(texel) + tent(texel, 1)) / (texel * texel);
    const double surface = level == gpu::CELL_LEVEL ? 2 : gpu::CELL;
    const double merging = level > gpu::CELL_LEVEL ? texel * texel / 4 : 0;
    return (box(surface) + tent(texel, surface) + merging + tent(gpu::CELL, 1)) / (texel * texel);
}

/// A surface lies on two layers, and the one behind is made up to the share of the lens that the one in front leaves.
/// So its guide spreads nearly as that one does: more widely in front of the focus, and less widely behind. With its
/// own spread, the edge of such a surface would be off by up to a tenth. This is in layers.
constexpr double guide_shift = 0.75;

struct Layer {
    kernel::LayerShape shape;
    std::vector<kernel::Channel> channels;
    /// Its side, in pixels.
    size_t texel;

    size_t reach_on(size_t axis) const {
        return (axis == 0 ? channels[0].horizontal : channels[0].vertical).size() / 2;
    }
};

/// Sets one axis's two numbers of a tap. A pass gathers, so it finds a source at the opposite of where its light goes.
void set_tap(gpu::Tap* taps, size_t axis, ptrdiff_t light_offset, std::complex<double> value) {
    gpu::Tap& tap = taps[gpu::MAX_REACH - light_offset];
    (axis == 0 ? tap.horizontal : tap.vertical) = gpu::vec2{float(value.real()), float(value.imag())};
}

/// `next` is the next layer out. `in_front` has, for each side, the radius of the layer in front of this one
/// over its own.
gpu::LayerTaps tabulate(const Layer& layer, const Layer& next, std::array<double, 2> in_front) {
    gpu::LayerTaps table{.channel_count = int(layer.channels.size())};
    for (size_t axis = 0; axis < 2; ++axis) {
        const size_t own = layer.reach_on(axis);
        for (size_t c = 0; c < layer.channels.size(); ++c)
            for (size_t i = 0; i <= 2 * own; ++i)
                set_tap(table.channels[c], axis, ptrdiff_t(i) - ptrdiff_t(own),
                        (axis == 0 ? layer.channels[c].horizontal : layer.channels[c].vertical)[i]);

        // The near guide goes as far as the layer in front does.
        const size_t reach = std::max(own, std::min(next.reach_on(axis) * next.texel / layer.texel, layer.shape.reach));
        const std::vector near =
            kernel::guide_taps(layer.shape, axis, std::pow(in_front[gpu::NEAR], guide_shift), reach);
        std::vector far = kernel::guide_taps(layer.shape, axis, std::pow(in_front[gpu::FAR], guide_shift), own);
        far.resize(near.size());
        for (size_t i = 0; i <= reach; ++i)
            for (const ptrdiff_t offset : {ptrdiff_t(i), -ptrdiff_t(i)})
                set_tap(table.guide, axis, offset, {near[i], far[i]});
    }
    return table;
}

/// How far the aperture spreads on the screen's axes once it is turned.
std::array<double, 2> variances_of(const kernel::Aperture& aperture, double rotation) {
    const auto [xx, yy, xy] = aperture.second_moments();
    const double across = (xx + yy) / 2 + (xx - yy) / 2 * std::cos(2 * rotation) - xy * std::sin(2 * rotation);
    constexpr double thinnest = 1e-3;
    return {std::max(across, thinnest), std::max(xx + yy - across, thinnest)};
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

void TapTable::update(const LightShape& light, const phasor_dof& dof) {
    const kernel::Aperture& aperture = light.aperture();
    const Key key{light.version(), dof.squeeze * dof.pixel_aspect, aperture.is_round() ? 0 : dof.blade_rotation};
    if (key == key_)
        return;
    const kernel::Kernel kernel =
        light.kernel().value_or(kernel::builtin({kernel::Family::equal_ripple, ladder_.components}));
    const kernel::Aperture drawn =
        aperture.is_round() ? kernel::Aperture({0, 0}, kernel::CutProfile(kernel)) : aperture;
    constexpr double widest = 4;
    const ApertureScale scale =
        aperture_scale(dof, float(std::clamp(aperture.support() / kernel::layer_support, 1.0, widest)));
    kernel::LayerShape shape{.rotation = key.rotation * std::numbers::pi / 180,
                             .reach = size_t(ladder_.reach),
                             .channels = gpu::MAX_CHANNELS};
    shape.variances = variances_of(aperture, shape.rotation);

    // The last level here stands for all the coarser ones, whose resampling differs little.
    const int count = ladder_.first_layer(Ladder::last_tabled_level + 1) - 1;
    std::vector<Layer> layers;
    for (int number = 1; number <= count; ++number) {
        const int level = ladder_.level_of(number);
        const double radius = double(ladder_.radius_of(number)) / (1 << level);
        shape.radii = {radius * scale[0], radius * scale[1]};
        shape.resampling_variance = resampling_variance(level);
        if (level == Ladder::last_tabled_level)
            shape.resampling_variance = (shape.resampling_variance + resampling_variance(level + 1)) / 2;
        layers.push_back({shape, kernel::layer_channels(kernel, drawn, shape), size_t{1} << level});
    }
    gpu::Taps taps{};
    for (size_t i = 0; i < layers.size(); ++i) {
        const int number = int(i) + 1;
        const auto relative = [&](int other) { return ladder_.radius_of(other) / ladder_.radius_of(number); };
        // The next level's layers are this one's again, with texels twice as large.
        Layer next = layers[i + 1 < layers.size() ? i + 1 : i + 1 - gpu::COARSE_LAYERS];
        next.texel = size_t{1} << ladder_.level_of(number + 1);
        taps.layers[i] = tabulate(layers[i], next, {relative(number + 1), relative(std::max(number - 1, 1))});
    }
    if (light.profile())
        integrate_profile(*light.profile(), taps);
    key_ = key;
    scale_ = scale;
    taps_ = taps;
    reach_ = 0;
    for (const Layer& layer : layers)
        reach_ = std::max({reach_, int(layer.reach_on(0)), int(layer.reach_on(1))});
}

} // namespace phasor::effect
