// The tabs of the side panel. Each draws into the present window.
#pragma once

#include "apps/demo/instruments/costs.h"
#include "apps/demo/viewer/viewer.h"

namespace phasor::demo {

void draw_lens_panel(State& state, bool still);
/// Exact mode's dial, which both panels have.
void draw_exact_texels(Dof& dof);

class KernelPanel {
public:
    void draw(Viewer& viewer, Costs& costs, bool software);

private:
    /// Drags the profile's nearest point. True if it moved.
    bool draw_profile(design::Profile& profile, const kernel::Kernel& kernel, float height);

    size_t dragged_ = 0;
};

} // namespace phasor::demo
