#include "core/kernel/builtin.h"

#include <array>

namespace phasor::kernel {
namespace {

struct Entry {
    Family family;
    size_t count;
    double transition;
    std::array<Component, max_components> components;
};

constexpr Entry entries[] = {
#include "builtin_kernels.inc"
};

} // namespace

std::optional<Kernel> builtin(Family family, size_t components) {
    for (const Entry& entry : entries)
        if (entry.family == family && entry.count == components)
            return Kernel{entry.transition, {entry.components.data(), entry.components.data() + entry.count}};
    return std::nullopt;
}

} // namespace phasor::kernel
