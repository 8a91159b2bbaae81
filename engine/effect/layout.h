// Where depth of field's data lies: the sizes of its images and buffers, and the places of levels and lists in them.
#pragma once

#include "effect/ladder.h"
#include "effect/plan.h"

namespace phasor::effect {

/// For each side of the focus, the last rung that can have pixels.
using LastRungs = std::array<int, 2>;
/// For each stage, how many rounds its layers can need.
using Rounds = std::array<int, 2>;

VkExtent2D level_size(VkExtent2D extent, int level);

/// Made for the largest viewport and the highest quality. Any smaller frame uses the same places.
class Layout {
public:
    explicit Layout(const phasor_config& config);

    std::vector<Resource> resources() const;
    /// Fills in the levels, the lists and the stages, for constants whose size and channel count are set.
    Rounds place(gpu::Constants& constants, const Ladder& ladder, LastRungs last_rungs) const;

private:
    void place_levels();
    void size_rows();
    void place_lists();

    phasor_config config_;
    Ladder richest_;
    /// Only its levels, its lists and its slot_row_shift are set.
    gpu::Constants places_{};
    VkExtent2D pages_{};
    uint32_t mark_words_ = 0;
    uint32_t schedule_words_ = 0;
    uint32_t tile_list_words_ = 0;
    /// Tiles in ROWS and in GUIDES.
    uint32_t row_tiles_ = 0;
    uint32_t guide_tiles_ = 0;
};

} // namespace phasor::effect
