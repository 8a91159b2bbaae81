#include "core/effect/tap_table.h"

#include "core/kernel/aberration.h"
#include "core/kernel/builtin.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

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

using Layer = TapTable::Layer;

size_t reach_on(const Layer& layer, size_t axis) {
    return (axis == 0 ? layer.channels[0].horizontal : layer.channels[0].vertical).size() / 2;
}

void set_tap(gpu::Tap& tap, size_t axis, std::complex<double> value) {
    (axis == 0 ? tap.horizontal : tap.vertical) = gpu::vec2{float(value.real()), float(value.imag())};
}

/// A pass gathers, so it finds a source at the opposite of where its light goes.
void set_channel(std::span<gpu::Tap> taps, const kernel::Channel& channel) {
    std::fill(taps.begin(), taps.end(), gpu::Tap{});
    for (size_t axis = 0; axis < 2; ++axis) {
        const kernel::Channel::Taps& values = axis == 0 ? channel.horizontal : channel.vertical;
        for (size_t i = 0; i < values.size(); ++i)
            set_tap(taps[gpu::MAX_REACH + values.size() / 2 - i], axis, values[i]);
    }
}

/// `next` is the next layer out. `in_front` has, for each side, the radius of the layer in front of this one
/// over its own.
void set_guide(std::span<gpu::Tap> taps, const Layer& layer, const Layer& next, std::array<double, 2> in_front) {
    for (size_t axis = 0; axis < 2; ++axis) {
        const size_t own = reach_on(layer, axis);
        // The near guide goes as far as the layer in front does.
        const size_t reach =
            std::max(own, std::min(reach_on(next, axis) * next.texel / layer.texel, layer.shape.reach));
        const std::vector near =
            kernel::guide_taps(layer.shape, axis, std::pow(in_front[gpu::NEAR], guide_shift), reach);
        std::vector far = kernel::guide_taps(layer.shape, axis, std::pow(in_front[gpu::FAR], guide_shift), own);
        far.resize(near.size());
        for (size_t i = 0; i <= reach; ++i)
            set_tap(taps[i], axis, {near[i], far[i]});
    }
}

/// How far the aperture spreads on the screen's axes once it is turned.
std::array<double, 2> variances_of(const kernel::Aperture& aperture, double rotation) {
    const auto [xx, yy, xy] = aperture.second_moments();
    const double across = (xx + yy) / 2 + (xx - yy) / 2 * std::cos(2 * rotation) - xy * std::sin(2 * rotation);
    constexpr double thinnest = 1e-3;
    return {std::max(across, thinnest), std::max(xx + yy - across, thinnest)};
}

} // namespace

void TapTable::update(const LightShape& light, const phasor_dof& dof) {
    const Key key{light.version(), dof.squeeze * dof.pixel_aspect,
                  light.aperture().is_round() ? 0 : dof.blade_rotation};
    if (key != key_)
        fit_layers(light, dof, key);
    if (dof.spherical != spherical_)
        set_channels(dof.spherical);
}

// Each side's channels start from the plain ones, which takes far less time than fitting those did.
void TapTable::set_channels(float spherical) {
    gpu::Taps taps = taps_;
    taps.channel_counts = 0;
    for (size_t i = 0; i < layers_.size(); ++i) {
        const Layer& layer = layers_[i];
        taps.channel_counts |= int(layer.channels.size()) << 2 * i;
        for (const int side : {gpu::NEAR, gpu::FAR}) {
            const float radius = ladder_.radius_of(int(i) + 1);
            const double bias = bias_at(spherical, side == gpu::NEAR ? -radius : radius);
            std::vector channels =
                bias == 0 ? layer.channels : kernel::biased_channels(layer.channels, layer.shape.radii, bias);
            channels.resize(gpu::MAX_CHANNELS);
            for (size_t c = 0; c < channels.size(); ++c) {
                set_channel(taps.channels[side][i][c], channels[c]);
            }
        }
    }
    taps_ = taps;
    spherical_ = spherical;
}

void TapTable::fit_layers(const LightShape& light, const phasor_dof& dof, Key key) {
    const kernel::Aperture& aperture = light.aperture();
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
        set_guide(taps.guides[i], layers[i], next, {relative(number + 1), relative(std::max(number - 1, 1))});
    }
    key_ = key;
    scale_ = scale;
    taps_ = taps;
    reach_ = 0;
    for (const Layer& layer : layers)
        reach_ = std::max({reach_, int(reach_on(layer, 0)), int(reach_on(layer, 1))});
    layers_ = std::move(layers);
    spherical_.reset();
}

} // namespace phasor::effect
