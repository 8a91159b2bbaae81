#include "core/effect/exact_ladder.h"

#include "core/kernel/aberration.h"

#include <algorithm>
#include <cmath>

namespace phasor::effect {
namespace {

using namespace gpu;

/// With no texels named, layers run at full resolution up to this radius, and beyond it at half as many texels or more.
constexpr float full_resolution_radius = 48;
/// Layers are evenly spaced in the logarithm of the radius plus an offset, which keeps the first ones 0.6 px apart or
/// more.
constexpr float radius_offset = 5;
/// Enough for any round kernel whose half-level radius is 1 or more.
constexpr size_t max_ladder_taps =
    MAX_EXACT_LAYERS / 2 * kernel::max_components * size_t(kernel::domain * full_resolution_radius);

/// How many octaves a layer lies above the anchor, when it is `step` layers above it. Neighbouring layers' rims lie
/// about two texels apart or less, which is as wide as resampling makes them anyway. The octave under the anchor has
/// more: it holds all that is past twice the focus distance, and so most of the lights that show a double rim.
float octaves_at(int step, uint32_t texels) {
    constexpr int fewest = 3, most = 6, texels_for_each = 3;
    const int elsewhere = texels == 0 ? most : std::clamp(int(texels) / texels_for_each, fewest, most);
    const int under_anchor = texels == 0 || texels >= most ? most : elsewhere;
    const int crowded_steps = std::clamp(step, -under_anchor, 0);
    return float(crowded_steps * elsewhere + (step - crowded_steps) * under_anchor) / float(elsewhere * under_anchor);
}

/// Rising, up to the first that is `largest` or more.
std::vector<float> layer_radii(const ExactLadder::Key& key, float largest) {
    std::vector<float> radii;
    for (int step = -MAX_EXACT_LAYERS / 2; largest > (radii.empty() ? SHARP : radii.back()); ++step) {
        const float growth = std::exp2(octaves_at(step, key.texels));
        const float radius = step == 0 ? key.anchor : (key.anchor + radius_offset) * growth - radius_offset;
        if (radius > SHARP + 3 * RADIUS_STEP)
            radii.push_back(radius);
    }
    return radii;
}

int level_for(const ExactLadder::Key& key, float radius) {
    const auto is_reduced_again = [&](int level) {
        return key.texels == 0 ? radius * key.scale[1] > full_resolution_radius * float(1 << level)
                               : radius * std::min(key.scale[0], key.scale[1]) >= float(key.texels << (level + 1));
    };
    int level = 0;
    while (level < MAX_LEVEL && is_reduced_again(level))
        ++level;
    return level;
}

/// On each axis, in texels squared: the tent on the way down, the spline on the way up, and the texel over which a tap
/// is integrated. A picture at full size has that last one too, over a pixel.
double added_variance(int level) {
    const double pixel = 1.0 / (1 << level);
    return level == 0 ? 0 : (1.0 / 6 + pixel * pixel / 12) + 1.0 / 4 + (1 - pixel * pixel) / 12;
}

} // namespace

// The ladder is hung from the radius at infinity, so that the far field is one true disc.
ExactLadder::Key ExactLadder::key_for(const kernel::Kernel& kernel, const phasor_dof& dof, Extent viewport,
                                      ApertureScale scale) {
    const float unlimited = dof.mode == PHASOR_MODE_LENS     ? dof.infinity_radius * dof.far_strength
                            : dof.mode == PHASOR_MODE_ARTIST ? dof.far_limit * dof.far_strength
                                                             : dof.far_limit;
    const float at_infinity = std::min(std::min(unlimited, dof.far_limit) / scale[1], MAX_RADIUS);
    return {kernel, dof.exact_texels, at_infinity, largest_radii(dof, viewport, scale), scale, dof.spherical};
}

ExactLadder::ExactLadder() : coefficients(max_ladder_taps) {}

ExactLadder::ExactLadder(const Key& wanted) : key(wanted), coefficients(max_ladder_taps) {
    const kernel::Shape shape = kernel::measure_shape(key.kernel);
    constexpr double share_of_ripple = 0.1;
    constexpr double share_taken_back = 0.8; // With all of it, the rim overshoots.
    const double faintest = key.texels == 0 ? 0 : share_of_ripple * shape.tail;
    const double reach = kernel::whole_reach(key.kernel, faintest);
    const kernel::BiasedKernel biased(key.kernel);
    const auto make_layer = [&](float radius) {
        Layer layer{radius, level_for(key, std::abs(radius))};
        const double across = std::abs(double(radius)) * key.scale[0] / (1 << layer.level);
        const double down = std::abs(double(radius)) * key.scale[1] / (1 << layer.level);
        coefficients.require_room(key.kernel.components.size() + 1, reach * std::max(across, down));
        const double sharpening = key.texels == 0 ? 0 : share_taken_back * added_variance(layer.level);
        layer.channels = coefficients.add(kernel::component_channels(
            key.kernel, biased.with(bias_at(key.spherical, radius)), across, down, faintest, sharpening));
        const double support = shape.support / shape.half_radius;
        layer.guide = coefficients.add({kernel::guide_channel(across * support, down * support)});
        return layer;
    };
    for (const float radius : layer_radii(key, key.largest[FAR]))
        layers.push_back(make_layer(radius));
    for (const float radius : layer_radii(key, key.largest[NEAR])) {
        // With no aberration, the two sides share their taps.
        const auto twin =
            std::find_if(layers.begin(), layers.end(), [&](const Layer& other) { return other.radius == radius; });
        Layer layer = key.spherical == 0 && twin != layers.end() ? *twin : make_layer(-radius);
        layer.radius = -radius;
        layers.insert(layers.begin(), layer);
    }
}

} // namespace phasor::effect
