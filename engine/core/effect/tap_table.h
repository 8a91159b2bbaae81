// The default mode's coefficient buffer: each layer's channels, and its guide.
#pragma once

#include "core/effect/constants.h"
#include "core/effect/light_shape.h"
#include "core/kernel/layer_taps.h"

namespace phasor::effect {

/// Keeps its taps until the aperture changes.
class TapTable {
public:
    struct Layer {
        kernel::LayerShape shape;
        /// With no aberration.
        std::vector<kernel::Channel> channels;
        /// Its side, in pixels.
        size_t texel;
    };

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

    void fit_layers(const LightShape& light, const phasor_dof& dof, Key key);
    void set_channels(float spherical);

    Ladder ladder_;
    Key key_;
    std::vector<Layer> layers_;
    /// That the channels of the taps are for, if they are set.
    std::optional<float> spherical_;
    ApertureScale scale_{};
    int reach_ = 0;
    gpu::Taps taps_{};
};

} // namespace phasor::effect
