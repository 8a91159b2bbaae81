// What the mouse does on the picture: it focuses, orbits, pans, zooms, and moves the split and the loupe.
#pragma once

#include "apps/demo/viewer/viewer.h"

namespace phasor::demo {

class Pointer {
public:
    /// `scale` is the screen's pixels for each of the interface's.
    void handle(Viewer& viewer, float scale);

private:
    /// What the last press of the button landed on.
    enum class Grip { nothing, split, picture } grip_ = Grip::nothing;
};

} // namespace phasor::demo
