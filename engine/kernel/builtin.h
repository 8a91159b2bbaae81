// The kernels that ship. They are compiled in from the files in assets/kernels.
#pragma once

#include "kernel/kernel.h"

#include <optional>

namespace phasor::kernel {

/// In the order of phasor_family.
enum class Family { equal_ripple, non_negative, article };

constexpr Family default_family = Family::equal_ripple;
constexpr size_t default_components = 6;

/// Empty if the family has no kernel of that size.
std::optional<Kernel> builtin(Family family, size_t components);

} // namespace phasor::kernel
