// From a camera's projection and lens to the numbers of phasor_dof.
#pragma once

#include <phasor/settings.h>

namespace phasor::settings {

void set_projection(phasor_dof& dof, const float* projection, float clear_depth);
void set_lens(phasor_dof& dof, const phasor_lens& lens, uint32_t viewport_width);

} // namespace phasor::settings
