// From a camera's projection and lens to the numbers of phasor_dof.
#pragma once

#include <phasor/phasor.h>

namespace phasor::api {

void set_projection(phasor_dof& dof, const float* projection, float clear_depth);
void set_lens(phasor_dof& dof, const phasor_lens& lens, uint32_t viewport_width);

} // namespace phasor::api
