// The part of <phasor/plan.h> that takes settings by name.
#include "core/kernel/kernel.h"
#include "core/settings/checks.h"
#include "core/settings/optics.h"
#include "core/settings/table.h"

#include <cmath>
#include <optional>
#include <vector>

using namespace phasor;

struct phasor_settings {
    phasor_settings() { phasor_dof_defaults(&dof, sizeof dof); }

    phasor_dof dof;
    std::optional<phasor_lens> lens;
    std::optional<phasor_kernel> kernel;
    phasor_extent aperture_size{};
    std::vector<float> aperture_pixels;
};

namespace {

template <typename Settings>
Settings& present(Settings* settings) {
    require(settings, "settings is null");
    return *settings;
}

/// `name` is spelt as C does, such as "tilt[0]".
void set_by_name(settings::Table table, void* owner, const std::string& prefix, const std::string& name, double value) {
    for (const settings::Setting& setting : table)
        for (size_t index = 0; index < setting.length; ++index) {
            if (name != prefix + setting.name_of(index))
                continue;
            // A bound such as 0.999 is a float's, so the value is compared as the float that it will be.
            const auto real = float(std::abs(value) < 1e38 ? value : value * INFINITY);
            require_within(name.c_str() + prefix.size(), real, setting.allowed().low, setting.allowed().high);
            require(setting.type == settings::Type::number || value == std::floor(value),
                    (name + " must be a whole number").c_str());
            return setting.set(owner, index, real);
        }
    throw Error(PHASOR_ERROR_INVALID_ARGUMENT, name + " is not a setting");
}

} // namespace

phasor_settings* phasor_settings_create() {
    return new (std::nothrow) phasor_settings;
}

void phasor_settings_destroy(phasor_settings* settings) {
    delete settings;
}

void phasor_settings_reset(phasor_settings* settings) {
    if (settings)
        *settings = {};
}

phasor_result phasor_settings_set_number(phasor_settings* settings, const char* name, double value) {
    return guarded([&] {
        require(name, "name is null");
        if (!std::string_view(name).starts_with("lens.") || std::string_view(name) == "lens.focus")
            return set_by_name(settings::of_dof, &present(settings).dof, "", name, value);
        phasor_lens lens = present(settings).lens.value_or(settings::defaults_from<phasor_lens>(settings::of_lens));
        set_by_name(settings::of_lens, &lens, "lens.", name, value);
        settings->lens = lens;
    });
}

phasor_result phasor_settings_set_projection(phasor_settings* settings, const float projection[16], float clear_depth) {
    return guarded([&] { settings::set_projection(present(settings).dof, projection, clear_depth); });
}

phasor_result phasor_settings_set_kernel(phasor_settings* settings, const double* numbers, uint32_t component_count) {
    return guarded([&] {
        require_within("the kernel's count of components", component_count, 1, PHASOR_MAX_COMPONENTS);
        require(numbers, "numbers is null");
        phasor_kernel kernel{sizeof kernel, component_count, phasor::kernel::Kernel().transition};
        std::memcpy(kernel.components, numbers, component_count * sizeof(phasor_component));
        present(settings).kernel = kernel;
    });
}

phasor_result phasor_settings_set_builtin_kernel(phasor_settings* settings, phasor_family family,
                                                 uint32_t component_count) {
    return guarded([&] {
        phasor_kernel kernel{sizeof kernel};
        pass_on(phasor_kernel_builtin(family, component_count, &kernel));
        present(settings).kernel = kernel;
    });
}

phasor_result phasor_settings_set_aperture(phasor_settings* settings, uint32_t width, uint32_t height,
                                           const float* pixels, size_t number_count) {
    return guarded([&] {
        require(pixels && number_count > 0, "aperture_image is empty");
        require(number_count == 3.0 * width * height, "aperture_image must have three numbers for each pixel");
        present(settings).aperture_pixels.assign(pixels, pixels + number_count);
        settings->aperture_size = {width, height};
    });
}

phasor_result phasor_plan_settings(phasor_planner* planner, const phasor_target* target,
                                   const phasor_settings* settings, phasor_frame_plan* frame) {
    return guarded([&] {
        phasor_dof dof = present(settings).dof;
        const auto [width, height] = settings->aperture_size;
        const phasor_aperture_image aperture{width, height, settings->aperture_pixels.data()};
        dof.aperture_image = settings->aperture_pixels.empty() ? nullptr : &aperture;
        dof.kernel = settings->kernel ? &*settings->kernel : nullptr;
        if (settings->lens) {
            phasor_lens lens = *settings->lens;
            lens.focus = dof.focus;
            const uint32_t window = dof.frame_window.extent.width;
            settings::set_lens(dof, lens, window > 0 ? window : checked(target, "phasor_target").viewport.extent.width);
        }
        pass_on(phasor_plan_dof(planner, target, &dof, frame));
    });
}
