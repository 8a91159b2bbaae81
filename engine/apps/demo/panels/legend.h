// What the colours of the debug views mean.
#pragma once

#include <glm/glm.hpp>
#include <phasor/phasor.h>

namespace phasor::demo {

/// The linear tint that a view gives a value: a signed radius in pixels, a signed position on the ladder, or a count of
/// layers.
glm::vec3 debug_tint(phasor_debug_view view, float value);
/// With its bottom right corner at `corner`.
void draw_legend(phasor_debug_view view, glm::vec2 corner);

} // namespace phasor::demo
