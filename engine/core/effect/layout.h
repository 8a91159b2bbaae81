// Where depth of field's data lies: the sizes of its images and buffers, and the places of levels and lists in them.
#pragma once

#include "core/effect/ladder.h"

namespace phasor::effect {

Extent level_size(Extent extent, int level);
/// The lists of tiles that a frame can have: a kind, or that plus gpu::TILE_LIT.
std::vector<int> tile_kinds(bool with_sheet);

/// Made for the largest viewport and the highest quality. Any smaller frame uses the same places.
class Layout {
public:
    explicit Layout(const phasor_setup& setup);

    std::vector<Resource> resources() const;
    /// Fills in the levels and the lists, for constants whose size is set.
    void place(gpu::Constants& constants, const Ladder& ladder) const;

private:
    void place_levels();
    void place_lists();
    /// Of an image that has a texel for each of a level's, in whole cells.
    Extent image_size(int level) const;

    phasor_setup setup_;
    Ladder richest_;
    /// Only its levels and the places of its lists are set.
    gpu::Constants places_{};
    /// Of the images that have a page for each coarse level.
    Extent pages_{};
    uint32_t mark_words_ = 0;
    uint32_t job_words_ = 0;
};

} // namespace phasor::effect
