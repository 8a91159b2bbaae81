// The scenes that the demo builds itself.
#pragma once

#include "base/scene.h"

namespace phasor::demo {

/// A street at night, with strings of lights, an armillary sphere, railings and soap bubbles.
Scene make_street();
/// The same sphere, with a few stars round it on a dark ground.
Scene make_kernel_view();
/// A model on a tiled floor, among small lamps near and far, by which to judge the blur.
Scene with_surroundings(Scene model);

} // namespace phasor::demo
