// The passes of depth of field, in order. docs/pipeline.md shows what each one makes.
#pragma once

#include "core/effect/ladder.h"

namespace phasor::effect {

/// The reaches that the layers' passes are compiled for. Taps that are shorter run in the next one up.
inline constexpr std::array compiled_reaches{3, 4, gpu::MAX_REACH};

/// All that decides which passes a frame has.
struct Course {
    /// What the frame ends with.
    enum End { picture, exact_layers, radii, one_stage };

    Extent size{};
    End end = picture;
    int fill_level = gpu::CELL_LEVEL;
    /// Of the layers' taps, and of the few guides that go farther.
    int reach = 0, guide_reach = 0;
    /// Such as gpu::STYLE_CLEAN.
    int style = gpu::STYLE_CLEAN;
    bool has_sheet = false;
    bool autofocuses = false;
    bool separates = false;
};

/// For exact mode, these are the passes that find the radii and the hole fill.
PassList dof_passes(const Course& course);
/// Those that a context can take, for the graph's specimens.
std::vector<Course> every_course(const phasor_setup& setup);

} // namespace phasor::effect
