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
    Frame frame(const phasor_frame& target, const phasor_dof& dof, const std::optional<kernel::Kernel>& kernel);

private:
    Frame default_frame(const phasor_frame& target, const phasor_dof& dof, const std::optional<kernel::Kernel>& kernel);
    Frame exact_frame(const phasor_frame& target, const phasor_dof& dof, const kernel::Kernel& kernel);
    /// Sets the constants of the default mode.
    void prepare(const phasor_frame& target, const phasor_dof& dof, const std::optional<kernel::Kernel>& kernel);
    /// Starts either mode's frame, once the constants are set: up to the radii as they will stay, and their marks.
    Frame survey() const;
    void take_lights(Frame& frame) const;
    void blur_layers(Frame& frame, phasor_quality quality) const;
    void compose(Frame& frame) const;
    bool has_sheet() const { return constants_.planes > 1; }
    size_t variant(int without_sheet) const { return size_t(without_sheet) + (has_sheet() ? gpu::WITH_SHEET : 0); }
    Groups gated(int gate) const;

    Layout layout_;
    Plan plan_;
    DofSteps steps_;
    std::optional<ExactLayers> exact_;
    LightShape light_shape_;
    /// For each quality level.
    std::vector<TapTable> tap_tables_;
    gpu::Constants constants_{};
};

} // namespace phasor::effect
