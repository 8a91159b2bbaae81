// Exact mode's ladder: the radii that its layers have, the level of each, and their taps.
#pragma once

#include "core/effect/complex_passes.h"
#include "core/effect/constants.h"
#include "exact/shared.h"

namespace phasor::effect {

struct ExactLadder {
    /// What a ladder is made from.
    struct Key {
        kernel::Kernel kernel;
        /// phasor_dof::exact_texels
        uint32_t texels = 0;
        /// One layer has this radius.
        float anchor = 0;
        /// For each side of the focus.
        std::array<float, 2> largest{};
        ApertureScale scale{};
        float spherical = 0;
        bool operator==(const Key&) const = default;
    };
    struct Layer {
        /// Negative in front of the focus.
        float radius = 0;
        int level = 0;
        ChannelSet channels, guide;
    };

    static Key key_for(const kernel::Kernel& kernel, const phasor_dof& dof, Extent viewport, ApertureScale scale);
    /// With no layer but that of the focus.
    ExactLadder();
    explicit ExactLadder(const Key& wanted);

    Key key;
    Coefficients coefficients;
    /// Front to back. That of the focus has a radius of zero.
    std::vector<Layer> layers{{}};
};

} // namespace phasor::effect
