// The default mode's coefficient buffer: each layer's channels, and the profile of a light.
#pragma once

#include "core/effect/constants.h"
#include "core/effect/light_shape.h"

namespace phasor::effect {

/// Keeps its taps until the aperture changes.
class TapTable {
public:
    explicit TapTable(const Ladder& ladder) : ladder_(ladder) {}

    void update(const LightShape& shape, const phasor_dof& dof);
    const gpu::Taps& taps() const { return taps_; }
    ApertureScale scale() const { return scale_; }
    /// Texels from the centre to the last tap of any layer.
    int reach() const { return reach_; }

private:
    struct Key {
        uint64_t version = 0;
        float aspect = 0;
        float rotation = 0;
        bool operator==(const Key&) const = default;
    };

    Ladder ladder_;
    Key key_;
    ApertureScale scale_{};
    int reach_ = 0;
    gpu::Taps taps_{};
};

} // namespace phasor::effect
