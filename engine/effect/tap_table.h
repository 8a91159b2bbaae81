// The default mode's coefficient buffer: each rung's channels, and the profile of a light.
#pragma once

#include "effect/constants.h"
#include "kernel/kernel.h"

#include <optional>

namespace phasor::effect {

/// Keeps its taps until the kernel or the aperture's shape changes.
class TapTable {
public:
    explicit TapTable(const Ladder& ladder) : ladder_(ladder) {}

    /// With no kernel, layers run the ladder's own, and lights are clean discs.
    void update(const std::optional<kernel::Kernel>& kernel, const phasor_dof& dof);
    const gpu::Taps& taps() const { return taps_; }
    ApertureScale scale() const { return scale_; }
    /// Sets the constants that follow from the kernel.
    void describe(gpu::Constants& constants) const;

private:
    Ladder ladder_;
    std::optional<kernel::Kernel> kernel_;
    float aspect_ = 0;
    ApertureScale scale_{};
    float light_support_ = 1, light_area_ = 1, light_centre_ = 1;
    gpu::Taps taps_{};
};

} // namespace phasor::effect
