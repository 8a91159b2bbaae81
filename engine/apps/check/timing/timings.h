// The frames that are timed.
#pragma once

#include "apps/check/checks/trial.h"

namespace phasor::check {

struct Timing {
    std::string group, frame;
    std::function<FrameTimes(Rig&, Scenes&)> run;
};

std::vector<Timing> timings(bool is_quick);

} // namespace phasor::check
