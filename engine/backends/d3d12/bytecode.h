// The shaders as the build has compiled them. tool/main.cpp writes the definitions.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace phasor::d3d12 {

struct Bytecode {
    /// From shader_key().
    std::string_view key;
    std::span<const uint32_t> words;
};

std::span<const Bytecode> all_bytecode();

} // namespace phasor::d3d12
