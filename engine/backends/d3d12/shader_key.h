// What the build calls a shader, once it is fitted to a context. It is also a name for a file.
#pragma once

#include <phasor/plan.h>

#include <algorithm>
#include <string>

namespace phasor::d3d12 {

/// The output's format is no part of it. Direct3D holds a store to the range of the view, so one shader suits them all.
inline std::string shader_key(const phasor_shader& shader, uint32_t features, uint32_t depth_samples) {
    std::string key = shader.name;
    std::erase(key, '=');
    std::replace(key.begin(), key.end(), ' ', '-');
    return key + (features & PHASOR_FEATURE_ALPHA ? "-alpha" : "") +
           (features & PHASOR_FEATURE_FLOAT32 ? "-float32" : "") +
           (depth_samples > 1 ? "-samples" + std::to_string(depth_samples) : "");
}

} // namespace phasor::d3d12
