// Holds what was recorded to Direct3D's rules for barriers, since Wine gives the right picture with none at all.
#pragma once

#include "windows/suite/spy.h"

namespace phasor::test {

/// Follows each resource from the state that it was created in, through the events twice over, as one frame follows
/// another. Returns the first fault, or nothing. Dispatches with no barrier of any kind between them may write one
/// resource, as the plan's passes do to parts of their own. It is stricter than Direct3D, in that it promotes no
/// buffer.
std::string find_hazard(const std::vector<Event>& events);

} // namespace phasor::test
