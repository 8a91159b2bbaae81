// The layered depth of field of docs/pipeline.md: from the caller's settings to a frame's constants, taps and passes.
#pragma once

#include "core/effect/dof_passes.h"
#include "core/effect/exact_layers.h"
#include "core/effect/layout.h"
#include "core/effect/tap_table.h"

namespace phasor::effect {

class DepthOfField {
public:
    static constexpr phasor_feature feature = PHASOR_FEATURE_DOF;
    explicit DepthOfField(const phasor_setup& setup);

    std::vector<Resource> resources() const;
    std::vector<PassList> specimens() const;
    /// The arguments have been checked.
    PassList frame(const phasor_target& target, const phasor_dof& dof, const std::optional<kernel::Kernel>& kernel);

private:
    PassList default_frame(const phasor_target& target, const phasor_dof& dof,
                           const std::optional<kernel::Kernel>& kernel);
    PassList exact_frame(const phasor_target& target, const phasor_dof& dof, const kernel::Kernel& kernel);
    /// Completes the course from the constants, which are set.
    PassList passes_for(Course course) const;

    phasor_setup setup_;
    Layout layout_;
    std::optional<ExactLayers> exact_;
    LightShape light_shape_;
    /// For each quality level.
    std::vector<TapTable> tap_tables_;
    gpu::Constants constants_{};
};

} // namespace phasor::effect
