// Turns an effect's lists of passes into the structs of <phasor/plan.h>.
#pragma once

#include "core/graph/steps.h"

namespace phasor::graph {

class Graph {
public:
    /// Between them, the specimens have every pass that a frame can have, and keep alive together every two images
    /// that a frame does. The shaders, the steps and the lifetimes are read off them.
    Graph(const phasor_setup& setup, std::vector<Resource> resources, std::span<const PassList> specimens);

    const phasor_plan& plan() const { return plan_; }
    const Steps& steps() const { return steps_; }
    /// There is a placement for each resource of the plan.
    void share_memory(phasor_placement* placements);
    /// One part of a frame. It lasts until the next.
    phasor_frame_plan plan_frame(PassList frame, const phasor_target& target);

private:
    std::vector<Touches> touches_of(std::span<const Pass> passes) const;

    std::vector<Resource> resources_;
    ResourceSet images_, buffers_;
    Steps steps_;
    phasor_plan plan_{};
    Relation alive_together_, aliases_;

    /// What the latest frame's plan points to.
    std::vector<Upload> uploads_;
    std::vector<int32_t> clears_;
    std::vector<std::vector<phasor_barrier>> barriers_;
    std::vector<phasor_pass> passes_;
};

/// Where each part of a frame starts among its passes, and then where the last ends. A part takes passes for as long as
/// their fetches fit, and at least one. With a limit of zero, the frame is one part.
std::vector<size_t> find_parts(std::span<const Pass> passes, uint64_t fetches_per_part);

} // namespace phasor::graph
