// Packs a kernel's layer taps into the image that the horizontal and vertical passes read.
//
// A table has a row for each channel's vertical taps, then for each group of four channels a row for each horizontal
// offset, with a column for each radius. Texels hold eight halves.
#pragma once

#include "effect/layer_plan.h"

namespace phasor::effect {

struct TapImage {
    struct Table {
        /// As in gpu::Layer.
        gpu::ivec4 taps;
        float vertical_scale;
    };
    using Texel = std::array<uint16_t, 8>;

    std::vector<Table> tables;
    /// gpu::TABLE_RADII wide.
    std::vector<Texel> texels;
};

/// The most rows that any kernel needs.
uint32_t tap_image_rows(const LayerPlan& plan);
/// `scale_x` and `scale_y` are as in kernel::LayerRange.
TapImage build_tap_image(const LayerPlan& plan, const kernel::Kernel& kernel, double scale_x, double scale_y);

} // namespace phasor::effect
