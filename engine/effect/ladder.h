// What each quality level is made of: its ladder of radii, and what it spends on components and lights.
#pragma once

#include "dof/shared.h"

#include <phasor/phasor.h>

namespace phasor::effect {

struct Ladder {
    /// Pixels. From this radius to the first rung's, a pixel passes from the focus layer to the others.
    float fade_from;
    float first_radius;
    /// The fine level's rungs are evenly spaced, up to the knee. Each coarser level has the next octave.
    int fine_rungs;
    float knee_radius;
    int rungs_per_octave;
    /// Of the disc that the layers run when the caller names no kernel.
    size_t components;
    /// How many lights a screen tile may have, on average over the frame.
    int lights_per_tile;
    /// The level at which what a foreground hides is guessed.
    int guess_level;

    /// Coarser levels use this one's taps.
    static constexpr int last_tabled_level = 3;

    /// Rungs count from 1.
    float radius_of(int rung) const;
    int level_of(int rung) const;
    /// The last rung that a pixel of this radius can have a share in; 0 if it is wholly in the focus layer.
    int rung_for(float radius) const;
    int rung_count() const { return rung_for(gpu::MAX_RADIUS); }
    int first_rung(int level) const;
    /// How many rungs up to `last_rung` lie on a level.
    int rungs_on(int level, int last_rung) const;
    /// Texels that a layer's taps go from its centre, at most.
    int reach() const;
    /// Pixels that the focus layer spreads over.
    int focus_reach() const;

    gpu::Ladder for_shaders() const;
};

Ladder ladder_for(phasor_quality quality);

} // namespace phasor::effect
