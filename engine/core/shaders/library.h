// The library's compiled shaders, by the names of their files without folder or ending. Each throws if there is none.
#pragma once

#include "core/shaders/spirv.h"

#include <phasor/plan.h>

#include <array>
#include <string_view>

namespace phasor::spirv {

/// All that a shader's code refers to. The shader is thus the one list of its own inputs and outputs.
struct Interface {
    std::array<phasor_binding, 32> room{};
    size_t binding_count = 0;
    uint32_t push_bytes = 0;
    std::array<uint32_t, 3> group_size{};

    std::span<const phasor_binding> bindings() const { return {room.data(), binding_count}; }
};

const Interface& find_interface(std::string_view name);
Code find_code(std::string_view name);

} // namespace phasor::spirv
