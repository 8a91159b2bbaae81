// Where depth of field's data lies: the sizes of its images and buffers, and the places of levels and lists in them.
#pragma once

#include "effect/ladder.h"
#include "effect/plan.h"

namespace phasor::effect {

VkExtent2D level_size(VkExtent2D extent, int level);

/// Made for the largest viewport and the highest quality. Any smaller frame uses the same places.
class Layout {
public:
    explicit Layout(const phasor_config& config);

    std::vector<Resource> resources() const;
    /// Fills in the levels, the lists and the gates, for constants whose size is set.
    void place(gpu::Constants& constants, const Ladder& ladder) const;

private:
    void place_levels();
    void place_lists();

    phasor_config config_;
    Ladder richest_;
    /// Only its levels, its lists and its first_revisit are set.
    gpu::Constants places_{};
    VkExtent2D pages_{};
    uint32_t mark_words_ = 0;
    uint32_t schedule_words_ = 0;
    uint32_t tile_list_words_ = 0;
};

} // namespace phasor::effect
