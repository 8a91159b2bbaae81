// The layered depth of field of docs/pipeline.md.
#pragma once

#include "effect/dof_steps.h"
#include "effect/exact_layers.h"
#include "effect/layout.h"
#include "effect/tap_table.h"

namespace phasor::effect {

class DepthOfField {
public:
    explicit DepthOfField(const phasor_config& config);

    const Plan& plan() const { return plan_; }
    /// The arguments have been checked.
    Frame frame(VkRect2D viewport, const phasor_dof& dof, const std::optional<kernel::Kernel>& kernel);

private:
    Frame default_frame(VkRect2D viewport, const phasor_dof& dof, const std::optional<kernel::Kernel>& kernel);
    Frame exact_frame(VkRect2D viewport, const phasor_dof& dof, const kernel::Kernel& kernel);
    /// Starts either mode's frame, once the constants are set.
    Frame classify(VkExtent2D extent) const;
    void blur_layers(Frame& frame, int stage, int rounds) const;

    VkFormat output_format_;
    Layout layout_;
    Plan plan_;
    DofSteps steps_;
    std::optional<ExactLayers> exact_;
    /// For each quality level.
    std::vector<TapTable> tap_tables_;
    gpu::Constants constants_{};
};

} // namespace phasor::effect
