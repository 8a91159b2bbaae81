// The layers of each quality level, and where their pages and lists of tiles live. Arithmetic only.
#pragma once

#include "kernel/layer_taps.h"
#include "shared.h"

#include <phasor/phasor.h>

#include <array>
#include <vector>

namespace phasor::effect {

struct PlannedLayer {
    /// All but its taps and table.
    gpu::Layer gpu{};
    /// Index into LayerPlan::tables; -1 for the focus and the fill.
    int table = -1;
    /// It is empty unless radii on its side pass this; negative in front of the focus.
    float onset = 0;
};

struct LayerPlan {
    /// Front to back, then the fill.
    std::vector<PlannedLayer> layers;
    int focus_layer = 0;
    /// In quads.
    int focus_reach = 1;
    /// Whether layers are enlarged by a cubic, or by a tent.
    bool cubic = false;
    std::vector<kernel::LayerRange> tables;
    std::vector<gpu::ivec4> scratch_pages;
    /// Layers whose horizontal results fit the scratch slices together are blurred in one batch.
    int batch_count = 0;

    VkExtent2D slice_extent{};
    uint32_t slice_count = 0;

    /// The work buffer: headers, then words that start at zero, then the lists.
    std::array<uint32_t, gpu::WORD_COUNTERS> headers{};
    uint32_t zeroed_end = 0;
    uint32_t work_words = 0;
};

LayerPlan plan_layers(phasor_quality quality, VkExtent2D max_extent, bool alpha);

/// Texels in a page of this level, as in dof.glsl.
VkExtent2D page_extent(VkExtent2D viewport, int level);

constexpr uint32_t divide_up(uint32_t amount, uint32_t by) {
    return (amount + by - 1) / by;
}

constexpr VkExtent2D divide_up(VkExtent2D extent, uint32_t by) {
    return {divide_up(extent.width, by), divide_up(extent.height, by)};
}

/// The cubic of Mitchell and Netravali with B + 2 C = 1, which keeps centroids; its variance is B / 3. Where a texel's
/// linear weight is l, its tap is z l³ + w l² + l / 2 + x + y, and that of the next one out is x l³ + y l².
constexpr gpu::vec4 cubic_factors(float b) {
    return {0.5f - b / 3, b / 2 - 0.5f, b - 1.5f, 2 - 1.5f * b};
}

/// A B below zero also undoes the tent on the way down. Zero is Catmull and Rom's cubic.
constexpr float sharp_cubic = -0.75f;

/// Channels for a table with this many terms; the guide takes half of one.
constexpr int channels_for(size_t terms) {
    return int(terms) / 2 + 1;
}

} // namespace phasor::effect
