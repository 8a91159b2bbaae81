// From the caller's settings to the numbers that the shaders read.
//
// Shaders work in nominal radii, which are true radii scaled up until the aperture fits a layer's taps on both axes.
#pragma once

#include "core/effect/ladder.h"

#include <array>

namespace phasor::effect {

/// True radius over nominal radius, across and down. `excess` is 1 or more, for a kernel that is wider than a disc.
using ApertureScale = std::array<float, 2>;
ApertureScale aperture_scale(const phasor_dof& dof, float excess);

/// For each side of the focus, a nominal radius that no pixel passes under these settings, whatever its depth.
std::array<float, 2> largest_radii(const phasor_dof& dof, Extent viewport, ApertureScale scale);

/// Of the light of a disc of this signed, nominal radius, towards its rim.
double bias_at(float spherical, float radius);

/// All but what the taps and the layout decide.
gpu::Constants make_constants(const phasor_target& target, gpu::ivec2 output_origin, const phasor_dof& dof,
                              const Ladder& ladder, ApertureScale scale);

} // namespace phasor::effect
