// What is written over the picture: the sides of the split, a debug view's legend, what the picture
// took, progress and messages.
#pragma once

#include "apps/demo/viewer/viewer.h"

namespace phasor::demo {

/// `area` is the picture's, in the interface's coordinates.
void draw_captions(const Viewer& viewer, Area area, bool is_software);

} // namespace phasor::demo
