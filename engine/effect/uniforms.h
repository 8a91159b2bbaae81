// From the caller's settings to what the shaders read.
//
// Shaders work in nominal radii, which are true radii scaled up until the aperture's support fits the layers' taps.
#pragma once

#include "effect/tap_image.h"

#include <bitset>

namespace phasor::effect {

/// How far a kernel's support passes kernel::layer_support; 1 or more.
float support_excess(const kernel::Kernel& kernel);
/// True radius over nominal radius, across and down.
std::array<float, 2> aperture_scale(const phasor_dof& dof, float excess);

gpu::Uniforms make_uniforms(const phasor_config& config, const phasor_frame& frame, const phasor_dof& dof,
                            const LayerPlan& plan, const TapImage& taps, std::array<float, 2> scale, uint32_t slices);

/// The lists that can have tiles under these settings, whatever the depth.
using Needs = std::bitset<gpu::MAX_LISTS>;
Needs find_needs(const phasor_dof& dof, const LayerPlan& plan, std::array<float, 2> scale);

} // namespace phasor::effect
