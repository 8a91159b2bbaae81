// What the shaders need to draw lights through an aperture that is not round.
#pragma once

#include "core/kernel/aperture.h"
#include "dof/shared.h"

namespace phasor::effect {

/// Fills in the levels of the aperture's picture. Returns the side of the finest one's texels, in radii.
float tabulate_picture(const kernel::Aperture& aperture, gpu::ApertureTables& tables, std::vector<uint32_t>& words);

/// Fills in how much of the aperture a barrel of this radius leaves open, at each shift.
void tabulate_barrel(const kernel::Aperture& aperture, double barrel_radius, gpu::ApertureTables& tables);

} // namespace phasor::effect
