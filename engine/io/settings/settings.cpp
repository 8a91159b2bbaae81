#include "io/settings/settings.h"

#include "io/settings/aperture_file.h"

#include <cfloat>

namespace phasor::io {
namespace {

void set_mapping(Dof& dof, const std::array<float, 4>& mapping) {
    std::ranges::copy(mapping, dof.depth_mapping);
}

/// The library's ramps are even in distance. So it is given a distance that is the map's value, turned to rise away
/// from the camera, and shifted to lie above zero.
void use_ramps_on_values(Dof& dof, const DepthSource& depth, const ShotTraits& shot) {
    const float sign = depth.near_is_more() ? -1.0f : 1.0f;
    const auto [from, to] = std::minmax({sign * dof.sharp_from, sign * dof.sharp_to});
    const float nearest = std::min({sign * shot.lowest, sign * shot.highest, from});
    const float shift = std::max(std::abs(nearest) / 256, 1e-6f) - nearest;
    set_mapping(dof, {0, 1, sign, shift});
    dof.sky_depth = -FLT_MAX;
    dof.sharp_from = from + shift;
    dof.sharp_to = to + shift;
    dof.focus = 1;
}

} // namespace

void expect_ok(phasor_result result) {
    if (result != PHASOR_OK)
        throw std::runtime_error(phasor_last_error());
}

KernelFile builtin_kernel(kernel::Choice choice) {
    const auto [family, components] = choice;
    const auto found = kernel::builtin(family, components);
    if (!found)
        throw std::runtime_error(std::string("the ") + family_names.at(size_t(family)) + " family has no kernel of " +
                                 std::to_string(components) + " components");
    return {*found, {}};
}

Kernel to_library(const kernel::Kernel& kernel) {
    Kernel result;
    result.transition = kernel.transition;
    result.component_count = 0;
    for (const kernel::Component& c : kernel.components)
        result.components[result.component_count++] = {c.envelope, c.frequency, c.cos_weight, c.sin_weight};
    return result;
}

void Settings::set_aperture(const Path& path) {
    aperture_image = path.empty() ? nullptr : read_aperture(path);
    aperture_path = path;
}

std::vector<Field> fields_of(Settings& settings) {
    Dof& dof = settings.dof;
    Lens& lens = settings.lens;
    return {
        {"focus", &dof.focus, 0, 1e12f, "What is sharp: a distance, in the depth map's own units"},
        {"infinity_radius", &dof.infinity_radius, 0, 1e6f, "Blur radius of the far horizon, in pixels"},
        {"f_stop", &lens.f_stop, 0.1f, 1000, "The aperture: a lower number blurs more"},
        {"focal_length", &lens.focal_length_mm, 1, 10000, "In mm: a longer lens sees less and blurs more"},
        {"sensor_width", &lens.sensor_width_mm, 1, 1000, "In mm: 36 is full frame, 24 is APS-C"},
        {"metres_per_unit", &lens.metres_per_unit, 1e-9f, 1e9f,
         "The scene's scale: 0.01 for centimetres (what the map says, or 1)"},
        {"near_strength", &dof.near_strength, 0, 1000, "Scales the foreground's blur"},
        {"far_strength", &dof.far_strength, 0, 1000, "Scales the background's blur"},
        {"near_limit", &dof.near_limit, 0, 256, "Largest blur radius in the foreground, in pixels"},
        {"far_limit", &dof.far_limit, 0, 256, "Largest blur radius in the background, in pixels"},
        {"sharp_from", &dof.sharp_from, -1e12f, 1e12f, "Artist's mode: where the sharp range starts"},
        {"sharp_to", &dof.sharp_to, -1e12f, 1e12f, "Artist's mode: where the sharp range ends"},
        {"near_ramp", &dof.near_ramp, 0, 1e12f, "Artist's mode: distance over which the foreground reaches its limit"},
        {"far_ramp", &dof.far_ramp, 0, 1e12f, "Artist's mode: distance over which the background reaches its limit"},
        {"tilt_x", &dof.tilt[0], -100, 100, "Tilt-shift: swings the plane of focus, nearer on the right"},
        {"tilt_y", &dof.tilt[1], -100, 100, "Tilt-shift: tips the plane of focus, nearer at the bottom"},
        {"squeeze", &dof.squeeze, 0.25f, 4, "Anamorphic lens: highlights are this many times as tall as wide"},
        {"blade_rotation", &dof.blade_rotation, -1e6f, 1e6f,
         "Turns the aperture clockwise, in degrees; at 0 a corner points up"},
        {"blade_curve", &dof.blade_curve, 0, 1, "Bends the blades, from straight at 0 to round at 1"},
        {"cats_eye", &dof.cats_eye, 0, 1, "The barrel clips highlights towards the frame's corners"},
        {"fringe", &dof.fringe, -1, 1, "Axial colour: above 0, rims are green behind the focus and magenta in front"},
        {"highlight_boost", &dof.highlight_boost, 0, 1000,
         "Brightens clipped highlights, so that they bloom into discs"},
        {"highlight_threshold", &dof.highlight_threshold, 0, 0.999f, "Brightness at which the boost starts"},
        {"autofocus_x", &dof.autofocus_point[0], 0, 1, "The autofocus point, from left to right"},
        {"autofocus_y", &dof.autofocus_point[1], 0, 1, "The autofocus point, from top to bottom"},
        {"autofocus_time", &dof.autofocus_time, 0, 100, "Seconds that the autofocus takes to follow"},
        {"exposure", &settings.exposure_stops, -19, 19, "Exposure compensation, in stops"},
    };
}

ResolvedDof resolve(const Settings& settings, const DepthSource& depth, const ShotTraits& shot) {
    ResolvedDof dof{settings.dof};
    if (settings.kernel)
        dof.use_kernel(settings.kernel->kernel);
    dof.aperture_storage = settings.aperture_image;
    dof.aperture_image = dof.aperture_storage.get();
    dof.exposure = std::exp2(settings.exposure_stops);
    dof.pixel_aspect = shot.pixel_aspect;
    dof.frame_window = {{shot.frame.x, shot.frame.y}, {uint32_t(shot.frame.width), uint32_t(shot.frame.height)}};
    if (dof.mode == PHASOR_MODE_ARTIST) {
        if (depth.kind != DepthKind::linear)
            use_ramps_on_values(dof, depth, shot);
        return dof;
    }
    if (depth.kind == DepthKind::radius) {
        dof.mode = PHASOR_MODE_RADIUS_IMAGE;
        return dof;
    }
    if (depth.kind != DepthKind::linear) {
        if (settings.physical)
            throw std::runtime_error("a physical lens needs linear depth; give --infinity-radius instead");
        set_mapping(dof,
                    depth.near_is_more() ? std::array{1.0f, 0.0f, 0.0f, 1.0f} : std::array{-1.0f, 1.0f, 0.0f, 1.0f});
        dof.focus = std::min(1 / std::max(depth.nearness(dof.focus), 1 / infinite_focus), infinite_focus);
    }
    if (settings.physical) {
        Lens lens = settings.lens;
        lens.focus = dof.focus;
        if (shot.is_held_upright)
            lens.sensor_width_mm *= float(shot.frame.width) * shot.pixel_aspect / float(shot.frame.height);
        expect_ok(phasor_dof_set_lens(&dof, &lens, uint32_t(shot.frame.width)));
    } else if (dof.focus >= sky_distance || shot.radius_is_of_nearest) {
        dof.infinity_radius *= shot.nearest / dof.focus;
    }
    return dof;
}

} // namespace phasor::io
