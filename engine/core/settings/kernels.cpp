#include "core/settings/kernels.h"

#include <phasor/errors.hpp>

#include <algorithm>
#include <span>

namespace phasor::settings {

phasor_kernel to_public(const kernel::Kernel& kernel) {
    phasor_kernel result{.struct_size = sizeof result,
                         .component_count = uint32_t(kernel.components.size()),
                         .transition = kernel.transition};
    std::transform(kernel.components.begin(), kernel.components.end(), result.components,
                   [](const kernel::Component& c) {
                       return phasor_component{c.envelope, c.frequency, c.cos_weight, c.sin_weight};
                   });
    return result;
}

std::optional<kernel::Kernel> read_kernel(const phasor_kernel* given) {
    if (!given)
        return std::nullopt;
    const phasor_kernel& source = checked(given, "phasor_kernel");
    require_within("component_count", source.component_count, 1, PHASOR_MAX_COMPONENTS);
    kernel::Kernel kernel{source.transition, {}};
    for (const phasor_component& c : std::span(source.components, source.component_count))
        kernel.components.push_back({c.envelope, c.frequency, c.cos_weight, c.sin_weight});
    return kernel;
}

} // namespace phasor::settings
