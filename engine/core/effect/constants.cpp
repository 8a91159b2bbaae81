#include "core/effect/constants.h"

#include <algorithm>
#include <cmath>

namespace phasor::effect {
namespace {

static_assert(gpu::MAX_VIEWS == PHASOR_MAX_VIEWS);
static_assert(gpu::MODE_LENS == PHASOR_MODE_LENS);
static_assert(gpu::MODE_ARTIST == PHASOR_MODE_ARTIST && gpu::MODE_RADIUS_IMAGE == PHASOR_MODE_RADIUS_IMAGE);
static_assert(gpu::DEBUG_RADIUS == PHASOR_DEBUG_RADIUS && gpu::DEBUG_LAYERS == PHASOR_DEBUG_LAYERS &&
              gpu::DEBUG_TILES == PHASOR_DEBUG_TILES && gpu::DEBUG_LIGHTS == PHASOR_DEBUG_LIGHTS &&
              gpu::DEBUG_FOREGROUND == PHASOR_DEBUG_FOREGROUND && gpu::DEBUG_FILL == PHASOR_DEBUG_FILL &&
              gpu::DEBUG_BACKGROUND == PHASOR_DEBUG_BACKGROUND);
static_assert(offsetof(gpu::Constants, levels) % sizeof(gpu::vec4) == 0 && sizeof(gpu::Level) % sizeof(gpu::vec4) == 0,
              "std140 would pad here");
static_assert(offsetof(gpu::Constants, profile) % sizeof(gpu::vec4) == 0, "std140 would pad here");
static_assert(std::max(sizeof(gpu::Constants), sizeof(gpu::Taps)) <= 16384,
              "past the guaranteed range of a uniform buffer");

float nominal_limit(float limit, ApertureScale scale) {
    return std::min(limit / scale[1], gpu::MAX_RADIUS);
}

/// The frame along one axis, in pixels of the viewport.
struct Span {
    float start, length;

    float centre() const { return start + (length - 1) / 2; }
};

std::array<Span, 2> frame_spans(const phasor_dof& dof, Extent viewport) {
    const auto [offset, extent] = dof.frame_window.extent.width > 0 ? dof.frame_window : phasor_rect{{}, viewport};
    return {Span{float(offset.x), float(extent.width)}, Span{float(offset.y), float(extent.height)}};
}

/// The most by which tilt scales the focus's nearness, anywhere in the viewport.
float largest_tilt(const phasor_dof& dof, Extent viewport) {
    const auto [across, down] = frame_spans(dof, viewport);
    const auto reach = [](const Span& span, uint32_t side) {
        return (std::max(std::abs(span.centre()), std::abs(float(side - 1) - span.centre())) + 0.5f) /
               (span.length / 2);
    };
    return 1 + std::abs(dof.tilt[0]) * reach(across, viewport.width) +
           std::abs(dof.tilt[1]) * reach(down, viewport.height);
}

gpu::Optics make_optics(const phasor_dof& dof, Extent viewport, ApertureScale scale) {
    const auto [across, down] = frame_spans(dof, viewport);
    const auto inverse = [](float length) { return 1 / std::max(length, 1e-12f); };
    const float* mapping = dof.depth_mapping;
    // The artist's ramps end at the limits, which are nominal already.
    const float to_nominal = dof.mode == PHASOR_MODE_ARTIST ? 1 : 1 / scale[1];
    return {.depth_mapping = {mapping[0], mapping[1], mapping[2], mapping[3]},
            .frame_centre = {across.centre(), down.centre()},
            .frame_reach = {across.length / 2, down.length / 2},
            .tilt_slope = {2 * dof.tilt[0] / across.length, 2 * dof.tilt[1] / down.length},
            .autofocus_pixel = {across.start + dof.autofocus_point[0] * across.length,
                                down.start + dof.autofocus_point[1] * down.length},
            .mode = dof.mode,
            .autofocus = dof.autofocus && dof.mode == PHASOR_MODE_LENS,
            .view = int(dof.view),
            .autofocus_step = dof.autofocus_time > 0 ? 1 - std::exp(-dof.delta_time / dof.autofocus_time) : 1,
            .sky_depth = dof.sky_depth,
            .focus_nearness = 1 / dof.focus,
            .aperture = dof.focus * dof.infinity_radius,
            .sharp_from = dof.sharp_from,
            .sharp_to = dof.sharp_to,
            .near_slope = inverse(dof.near_ramp),
            .far_slope = inverse(dof.far_ramp),
            .near_strength = dof.near_strength * to_nominal,
            .far_strength = dof.far_strength * to_nominal,
            .near_limit = nominal_limit(dof.near_limit, scale),
            .far_limit = nominal_limit(dof.far_limit, scale)};
}

gpu::DepthPlace place_depth(const phasor_target& target) {
    const auto [offset, extent] = target.depth_viewport.extent.width > 0 ? target.depth_viewport : target.viewport;
    const std::array scales{double(extent.width) / target.viewport.extent.width,
                            double(extent.height) / target.viewport.extent.height};
    const auto fixed = [](double texels) { return int(std::lround(std::ldexp(texels, gpu::DEPTH_FRACTION_BITS))); };
    return {.origin = {offset.x, offset.y},
            .size = to_ivec2(extent),
            .first = {fixed(scales[0] / 2 + target.depth_jitter[0]), fixed(scales[1] / 2 + target.depth_jitter[1])},
            .step = {fixed(scales[0]), fixed(scales[1])}};
}

} // namespace

ApertureScale aperture_scale(const phasor_dof& dof, float excess) {
    const float width = 1 / (dof.squeeze * dof.pixel_aspect);
    const float fit = 1 / (excess * std::max(width, 1.0f));
    return {width * fit, fit};
}

std::array<float, 2> largest_radii(const phasor_dof& dof, Extent viewport, ApertureScale scale) {
    float near = dof.near_strength > 0 ? dof.near_limit : 0;
    float far = dof.far_strength > 0 ? dof.far_limit : 0;
    if (dof.mode == PHASOR_MODE_LENS && dof.infinity_radius == 0)
        near = far = 0;
    else if (dof.mode == PHASOR_MODE_LENS && !dof.autofocus)
        far = std::min(far, dof.far_strength * dof.infinity_radius * largest_tilt(dof, viewport));
    const auto bound = [&](float radius) {
        const float nominal = nominal_limit(radius, scale);
        return std::min(nominal + gpu::RADIUS_STEP, gpu::MAX_RADIUS);
    };
    return {bound(near), bound(far)};
}

double bias_at(float spherical, float radius) {
    // A bright rim then has 4.6 times the level of its centre, and a soft one 0.22 times.
    constexpr float strongest = 0.64f;
    const float share = (std::abs(radius) - gpu::LEAST_BIASED) / (gpu::FULLY_BIASED - gpu::LEAST_BIASED);
    return strongest * spherical * std::copysign(std::clamp(share, 0.0f, 1.0f), radius);
}

gpu::Constants make_constants(const phasor_target& target, gpu::ivec2 output_origin, const phasor_dof& dof,
                              const Ladder& ladder, ApertureScale scale) {
    const phasor_rect viewport = target.viewport;
    const float boost_slope = 1 / (1 - dof.highlight_threshold);
    gpu::Constants constants{.optics = make_optics(dof, viewport.extent, scale),
                             .ladder = ladder.for_shaders(),
                             .depth = place_depth(target),
                             .origin = {viewport.offset.x, viewport.offset.y},
                             .size = to_ivec2(viewport.extent),
                             .output_origin = output_origin,
                             .aperture_scale = {scale[0], scale[1]},
                             .light_scale = dof.exposure * gpu::WORKING_WHITE,
                             .boost = dof.highlight_boost,
                             .boost_slope = dof.exposure * boost_slope,
                             .boost_offset = -dof.highlight_threshold * boost_slope,
                             .debug_view = dof.debug_view,
                             .planes = 1,
                             .fill_level = ladder.fill_level,
                             .fill_rays = ladder.fill_rays};
    const float widest = std::max(scale[0], scale[1]);
    constants.focus_narrowing = scale[0] * scale[1] / (widest * widest);
    for (int y = 0; y <= gpu::FOCUS_REACH; ++y)
        for (int x = 0; x <= gpu::FOCUS_REACH; ++x)
            constants.focus_taps[y][x].least_edge = widest * std::hypot(float(x) / scale[0], float(y) / scale[1]) - 1;
    return constants;
}

} // namespace phasor::effect
