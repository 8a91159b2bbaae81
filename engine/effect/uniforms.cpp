#include "effect/uniforms.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace phasor::effect {
namespace {

float nominal_limit(float limit, std::array<float, 2> scale) {
    return std::min<float>(limit / scale[1], PHASOR_MAX_DOF_RADIUS);
}

float largest_colour(VkFormat format) {
    return format == VK_FORMAT_R32G32B32A32_SFLOAT ? std::numeric_limits<float>::max() : 64512.0f;
}

} // namespace

float support_excess(const kernel::Kernel& kernel) {
    const kernel::Shape shape = kernel::measure_shape(kernel);
    return float(std::clamp(shape.support / shape.half_radius / kernel::layer_support, 1.0, 4.0));
}

std::array<float, 2> aperture_scale(const phasor_dof& dof, float excess) {
    const float width = 1 / (dof.squeeze * dof.pixel_aspect);
    const float fit = 1 / (excess * std::max(width, 1.0f));
    return {width * fit, fit};
}

gpu::Uniforms make_uniforms(const phasor_config& config, const phasor_frame& frame, const phasor_dof& dof,
                            const LayerPlan& plan, const TapImage& taps, std::array<float, 2> scale, uint32_t slices) {
    const auto inverse = [](float length) { return 1 / std::max(length, 1e-12f); };
    const float storage_scale = dof.exposure / 4; // Lets halves hold four times their range.
    const float boost_slope = 1 / (1 - dof.highlight_threshold);
    const float autofocus_step = dof.autofocus_time > 0 ? 1 - std::exp(-dof.delta_time / dof.autofocus_time) : 1;
    const VkRect2D& viewport = frame.viewport;
    const float* mapping = dof.depth_mapping;

    gpu::Uniforms u{
        .viewport = {viewport.offset.x, viewport.offset.y, int(viewport.extent.width), int(viewport.extent.height)},
        .layout_ = {plan.focus_layer, int(plan.layers.size()) - 1, int(slices), plan.focus_reach},
        .modes = {dof.mode, dof.autofocus && dof.mode == PHASOR_MODE_LENS, int(dof.view), dof.debug_view},
        .depth_mapping = {mapping[0], mapping[1], mapping[2], mapping[3]},
        .lens = {1 / dof.focus, dof.focus * dof.infinity_radius, dof.sky_depth, autofocus_step},
        .points = {dof.tilt[0], dof.tilt[1], dof.autofocus_point[0], dof.autofocus_point[1]},
        .artist = {dof.sharp_from, dof.sharp_to, inverse(dof.near_ramp), inverse(dof.far_ramp)},
        .sides = {dof.near_strength / scale[1], dof.far_strength / scale[1], nominal_limit(dof.near_limit, scale),
                  nominal_limit(dof.far_limit, scale)},
        .light = {storage_scale, storage_scale * dof.highlight_boost, dof.exposure * boost_slope,
                  -dof.highlight_threshold * boost_slope},
        .aperture = {scale[0], scale[1], float(kernel::layer_support), largest_colour(config.output_format)}};
    if (dof.mode == PHASOR_MODE_ARTIST) { // Its ramps end at the limits, which are nominal already.
        u.sides.x = dof.near_strength;
        u.sides.y = dof.far_strength;
    }

    for (size_t i = 0; i < plan.layers.size(); ++i) {
        const PlannedLayer& planned = plan.layers[i];
        gpu::Layer& layer = u.layers[i] = planned.gpu;
        if (planned.table < 0)
            continue;
        const kernel::LayerRange& range = plan.tables[size_t(planned.table)];
        const TapImage::Table& table = taps.tables[size_t(planned.table)];
        const double slope = (gpu::TABLE_RADII - 1) / std::log2(range.max_radius / range.min_radius);
        layer.taps = table.taps;
        layer.table = {float(slope), float(-slope * (std::log2(range.min_radius) + layer.page.w)), table.vertical_scale,
                       0};
    }
    std::copy(plan.scratch_pages.begin(), plan.scratch_pages.end(), u.scratch);
    return u;
}

Needs find_needs(const phasor_dof& dof, const LayerPlan& plan, std::array<float, 2> scale) {
    float near = dof.near_strength > 0 ? dof.near_limit : 0;
    float far = dof.far_strength > 0 ? dof.far_limit : 0;
    if (dof.mode == PHASOR_MODE_LENS && dof.infinity_radius == 0)
        near = far = 0;
    else if (dof.mode == PHASOR_MODE_LENS && !dof.autofocus)
        far =
            std::min(far, dof.far_strength * dof.infinity_radius * (1 + std::abs(dof.tilt[0]) + std::abs(dof.tilt[1])));

    Needs needs;
    for (const PlannedLayer& layer : plan.layers) {
        // The margin covers rounding on the device.
        const float largest = nominal_limit(layer.onset < 0 ? near : far, scale) * 1.001f;
        if (layer.onset == 0 || largest < std::abs(layer.onset))
            continue;
        needs.set(size_t(layer.gpu.work.z)).set(gpu::LIST_SPLIT);
        if (layer.gpu.page.w > gpu::STAGING_LEVEL)
            needs.set(gpu::LIST_REDUCE);
    }
    return needs;
}

} // namespace phasor::effect
