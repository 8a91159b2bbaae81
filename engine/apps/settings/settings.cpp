#include "apps/settings/settings.h"

#include "files/formats/aperture_file.h"

#include <phasor/errors.hpp>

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

KernelFile builtin_kernel(kernel::Choice choice) {
    const auto [family, components] = choice;
    const auto found = kernel::builtin(family, components);
    if (!found)
        throw std::runtime_error(std::string("the ") + settings::family_names.at(size_t(family)) +
                                 " family has no kernel of " + std::to_string(components) + " components");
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
        pass_on(phasor_dof_set_lens(&dof, &lens, uint32_t(shot.frame.width)));
    } else if (dof.focus >= sky_distance || shot.radius_is_of_nearest) {
        dof.infinity_radius *= shot.nearest / dof.focus;
    }
    return dof;
}

Settings read_settings(const Path& path) {
    Settings settings{parse_file(path, parse_settings)};
    for (Path* other : {&settings.aperture_path, &settings.sheet_path})
        if (!other->empty())
            *other = path.parent_path() / *other;
    settings.set_aperture(settings.aperture_path);
    return settings;
}

void write_settings(const Path& path, Settings settings) {
    for (Path* other : {&settings.aperture_path, &settings.sheet_path})
        if (!other->empty())
            *other = std::filesystem::proximate(*other, std::filesystem::absolute(path).parent_path());
    write_file(path, format_settings(settings));
}

} // namespace phasor::io
