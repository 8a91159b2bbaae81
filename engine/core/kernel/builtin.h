// The kernels that ship. They are compiled in from the files in assets/kernels.
#pragma once

#include "core/kernel/kernel.h"

#include <optional>

namespace phasor::kernel {

/// In the order of phasor_family.
enum class Family { equal_ripple, non_negative, article, sharp };

struct Choice {
    Family family;
    size_t components;
};

/// Depth of field cuts a kernel off at its support, so a narrow rim costs it no rings. This is the kernel that a caller
/// starts from who wants to name one.
constexpr Choice dof_default{Family::sharp, 8};
constexpr Choice blur_default{Family::equal_ripple, 6};

/// Empty if the family has no kernel of that size.
std::optional<Kernel> builtin(Family family, size_t components);
/// For a choice that is known to exist.
inline Kernel builtin(Choice choice) {
    return builtin(choice.family, choice.components).value_or(Kernel{});
}

} // namespace phasor::kernel
