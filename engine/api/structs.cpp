#include "api/structs.h"

#include "api/setting_checks.h"

#include <span>

namespace phasor::api {

template <>
phasor_kernel defaults() {
    return to_public(kernel::builtin(kernel::dof_default));
}

template <>
phasor_config defaults() {
    return {.features = PHASOR_FEATURE_DOF,
            .max_quality = PHASOR_QUALITY_MEDIUM,
            .output_format = VK_FORMAT_R16G16B16A16_SFLOAT,
            .frames_in_flight = 3,
            .views_per_frame = 2,
            .depth_samples = VK_SAMPLE_COUNT_1_BIT};
}

template <>
phasor_report defaults() {
    return {};
}

template <>
phasor_frame defaults() {
    return {.colour_layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
            .depth_layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
            .sheet_layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
            .sheet_depth_layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
            .output_layout = PHASOR_LAYOUT_OF_COLOUR};
}

template <>
phasor_blur defaults() {
    return {.radius = 8, .pixel_aspect = 1};
}

template <>
phasor_dof defaults() {
    return {.quality = PHASOR_QUALITY_MEDIUM,
            .depth_mapping = {0, 1, 1, 0},
            .sky_depth = -1,
            .focus = 10,
            .sharp_from = 5,
            .sharp_to = 15,
            .near_ramp = 4,
            .far_ramp = 30,
            .near_strength = 1,
            .far_strength = 1,
            .near_limit = PHASOR_MAX_DOF_RADIUS,
            .far_limit = PHASOR_MAX_DOF_RADIUS,
            .squeeze = 1,
            .pixel_aspect = 1,
            .exposure = 1,
            .highlight_threshold = 0.99f,
            .autofocus_point = {0.5f, 0.5f},
            .autofocus_time = 0.2f,
            .delta_time = 1.0f / 60,
            .unmix_edges = VK_TRUE,
            .exact_texels = 8};
}

template <>
phasor_lens defaults() {
    return {.focal_length_mm = 50, .f_stop = 2.8f, .sensor_width_mm = 36, .focus = 10, .metres_per_unit = 1};
}

// Padding at the end would be mistaken for a field once the struct grows.
static_assert(first_size<phasor_dof> % alignof(phasor_dof) == 0);
static_assert(offsetof(phasor_config, reserved) + sizeof(uint32_t) == sizeof(phasor_config));
static_assert(offsetof(phasor_frame, reserved_too) + sizeof(uint32_t) == sizeof(phasor_frame));
static_assert(offsetof(phasor_dof, reserved_too) + sizeof(uint32_t) == sizeof(phasor_dof));
static_assert(offsetof(phasor_blur, reserved_too) + sizeof(uint32_t) == sizeof(phasor_blur));

phasor_kernel to_public(const kernel::Kernel& kernel) {
    phasor_kernel result{.component_count = uint32_t(kernel.components.size()), .transition = kernel.transition};
    std::transform(kernel.components.begin(), kernel.components.end(), result.components,
                   [](const kernel::Component& c) {
                       return phasor_component{c.envelope, c.frequency, c.cos_weight, c.sin_weight};
                   });
    return result;
}

std::optional<kernel::Kernel> read_kernel(const phasor_kernel* given) {
    if (!given)
        return std::nullopt;
    const phasor_kernel source = read_struct(given, "phasor_kernel");
    require_within("component_count", source.component_count, 1, PHASOR_MAX_COMPONENTS);
    kernel::Kernel kernel{source.transition, {}};
    for (const phasor_component& c : std::span(source.components, source.component_count))
        kernel.components.push_back({c.envelope, c.frequency, c.cos_weight, c.sin_weight});
    return kernel;
}

} // namespace phasor::api
