// The functions of <phasor/settings.h>.
#include "core/settings/kernels.h"
#include "core/settings/optics.h"
#include "core/settings/table.h"

#include <phasor/errors.hpp>

using namespace phasor;

void phasor_report_defaults(phasor_report* report, uint32_t struct_size) {
    write_defaults(report, struct_size, {});
}

void phasor_kernel_defaults(phasor_kernel* kernel, uint32_t struct_size) {
    guarded([&] { write_defaults(kernel, struct_size, settings::to_public(kernel::builtin(kernel::dof_default))); });
}

void phasor_blur_defaults(phasor_blur* blur, uint32_t struct_size) {
    write_defaults(blur, struct_size, settings::defaults_from<phasor_blur>(settings::of_blur));
}

void phasor_dof_defaults(phasor_dof* dof, uint32_t struct_size) {
    write_defaults(dof, struct_size, settings::defaults_from<phasor_dof>(settings::of_dof));
}

void phasor_lens_defaults(phasor_lens* lens, uint32_t struct_size) {
    write_defaults(lens, struct_size, settings::defaults_from<phasor_lens>(settings::of_lens));
}

phasor_result phasor_kernel_builtin(phasor_family family, uint32_t component_count, phasor_kernel* kernel) {
    return guarded([&] {
        phasor_kernel& into = checked(kernel, "phasor_kernel");
        const auto found = kernel::builtin(kernel::Family(number_in(family)), component_count);
        if (!found)
            throw Error(PHASOR_ERROR_INVALID_ARGUMENT,
                        "that family has no kernel of " + std::to_string(component_count) + " components");
        into = settings::to_public(*found);
    });
}

uint32_t phasor_dof_features(const phasor_dof* dof) {
    if (!dof || dof->struct_size != sizeof *dof)
        return 0;
    const bool is_shaped =
        (dof->blades > 0 && dof->blade_curve < 1) || dof->aperture_image || dof->cats_eye > 0 || dof->fringe != 0;
    return PHASOR_FEATURE_DOF | (dof->exact ? PHASOR_FEATURE_EXACT : 0) | (is_shaped ? PHASOR_FEATURE_APERTURE : 0);
}

phasor_result phasor_dof_set_projection(phasor_dof* dof, const float projection[16], float clear_depth) {
    return guarded([&] { settings::set_projection(checked(dof, "phasor_dof"), projection, clear_depth); });
}

phasor_result phasor_dof_set_lens(phasor_dof* dof, const phasor_lens* lens, uint32_t viewport_width) {
    return guarded(
        [&] { settings::set_lens(checked(dof, "phasor_dof"), checked(lens, "phasor_lens"), viewport_width); });
}
