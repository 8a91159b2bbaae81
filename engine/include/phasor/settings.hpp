// Structs that start from their defaults, for C++. settings.h has the contracts.
#pragma once

#include <phasor/settings.h>

namespace phasor {

template <typename T, void (*set_defaults)(T*, uint32_t)>
struct Defaulted : T {
    Defaulted() noexcept : T{} { set_defaults(this, sizeof(T)); }
};

using Kernel = Defaulted<phasor_kernel, phasor_kernel_defaults>;
using Blur = Defaulted<phasor_blur, phasor_blur_defaults>;
using Dof = Defaulted<phasor_dof, phasor_dof_defaults>;
using Lens = Defaulted<phasor_lens, phasor_lens_defaults>;

} // namespace phasor
