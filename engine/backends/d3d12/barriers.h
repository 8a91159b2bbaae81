// The plan's barriers as Direct3D's. A record takes each resource from the state that it rests in, and leaves it there.
#pragma once

#include "backends/d3d12/callers_images.h"
#include "backends/d3d12/resources.h"

namespace phasor::d3d12 {

using Barriers = std::vector<D3D12_RESOURCE_BARRIER>;

struct FrameBarriers {
    Barriers before_uploads;
    /// One for each pass, of which most are empty.
    std::vector<Barriers> before_passes;
    Barriers before_copy, last;
};

/// With `copies_out`, the plan's own output is copied to the caller's after the passes.
FrameBarriers translate_barriers(const phasor_plan& plan, const phasor_frame_plan& frame, const Resources& resources,
                                 const CallersImages& images, bool copies_out);

} // namespace phasor::d3d12
