// Fits a shader to one pass of one setup.
#pragma once

#include "core/shaders/spirv.h"

#include <phasor/plan.h>

#include <string>
#include <vector>

namespace phasor::spirv {

/// Which of a shader's forms a pass runs. A shader declares those that it has, by the numbers of shaders/shared.h.
struct Variant {
    /// Of the texels that it reads or makes.
    int level = 0;
    /// Texels from a layer's centre tap to its last.
    int reach = 0;
    /// The kind of tile that it composes, whether lights reach those, and how they are drawn.
    int tiles = 0;
    bool is_lit = false;
    int style = 0;
    bool has_sheet = false;
    /// It is the last component's pass.
    bool is_last = false;

    bool operator==(const Variant&) const = default;
    /// Such as " reach=4 sheet". Empty for the plain form.
    std::string words() const;
};

/// Leaves no specialisation constant in the module. MoltenVK before 1.3.0 ignores a pipeline's values once one of them
/// sizes an array, and SwiftShader would compile the branches that they rule out. It also gives each image its format,
/// and makes the depth image a plain one unless it is multisampled. That spares a shader for each case, and a device
/// feature.
std::vector<uint32_t> specialise(Code code, const phasor_setup& setup, const Variant& variant, bool may_unroll);

} // namespace phasor::spirv
