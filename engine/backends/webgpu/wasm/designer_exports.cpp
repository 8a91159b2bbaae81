// The designer, for src/designer.ts. Kernels pass as numbers: the transition, and then four for each component.
#include "core/kernel/builtin.h"
#include "design/designer.h"

#include <phasor/errors.hpp>

#include <cstring>

namespace {

using namespace phasor;

void write_kernel(const kernel::Kernel& kernel, double* numbers) {
    numbers[0] = kernel.transition;
    std::memcpy(numbers + 1, kernel.components.data(), kernel.components.size() * sizeof(kernel::Component));
}

design::Profile find_profile(const char* name) {
    const std::optional profile = design::named_profile(name);
    require(profile.has_value(), "profile must be disc, ring, soap, soft or gaussian");
    return profile.value_or(design::Profile{});
}

} // namespace

extern "C" {

/// JavaScript supplies this one.
#ifdef __wasm__
__attribute__((import_module("phasor"), import_name("progress")))
#endif
void phasor_web_progress(double fraction);

phasor_result phasor_web_builtin(kernel::Family family, uint32_t count, double* numbers) {
    return guarded([&] {
        const std::optional found = kernel::builtin(family, count);
        require(found.has_value(), "that family has no kernel of so many components");
        write_kernel(found.value_or(kernel::Kernel{}), numbers);
    });
}

phasor_result phasor_web_design(const char* profile, int count, double transition, double negative_weight,
                                double* numbers) {
    return guarded([&] {
        const design::Brief brief{find_profile(profile), count, transition, negative_weight};
        try {
            write_kernel(
                design::design_minimax(brief, [](const design::Progress& now) { phasor_web_progress(now.fraction); }),
                numbers);
        } catch (const std::runtime_error& fault) {
            throw Error(PHASOR_ERROR_INVALID_ARGUMENT, fault.what());
        }
    });
}

/// Sets `figures` to the members of design::Figures.
phasor_result phasor_web_measure(const char* profile, uint32_t count, const double* numbers, design::Figures* figures) {
    return guarded([&] {
        kernel::Kernel kernel{numbers[0], std::vector<kernel::Component>(count)};
        for (kernel::Component& component : kernel.components) {
            component = {numbers[1], numbers[2], numbers[3], numbers[4]};
            numbers += 4;
        }
        const std::string fault = kernel::find_fault(kernel);
        require(fault.empty(), ("kernel " + fault).c_str());
        *figures = design::measure(kernel, find_profile(profile));
    });
}

phasor_result phasor_web_profile_at(const char* profile, double radius, double* value) {
    return guarded([&] { *value = find_profile(profile)(radius); });
}

} // extern "C"
