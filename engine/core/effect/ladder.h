// What each quality level is made of: its ladder of radii, and what it spends on components and lights.
#pragma once

#include "core/graph/passes.h"
#include "dof/shared.h"

namespace phasor::effect {

using namespace graph;

struct Ladder {
    /// Pixels. From this radius to the first layer's, a pixel passes from the focus layer to the others. The focus
    /// layer has taps for up to 2.37.
    float fade_from;
    float first_radius;
    /// The fine level's layers are evenly spaced, up to the knee. Each coarser level has the next octave.
    int fine_layers;
    float knee_radius;
    /// Texels that a layer's taps go from its centre, at most.
    int reach;
    /// Of the disc that the layers run when the caller names no kernel.
    size_t components;
    /// How many lights a tile may have, on average over the frame.
    int lights_per_tile;
    /// The level at which what a foreground hides is guessed.
    int fill_level;
    /// Pairs of opposite rays along which it is searched for.
    int fill_rays = 4;

    /// Coarser levels use this one's taps.
    static constexpr int last_tabled_level = 3;

    /// Layers count from 1.
    float radius_of(int layer) const;
    int level_of(int layer) const;
    /// The last layer that a pixel of this radius can have a share in; 0 if it is wholly in the focus layer.
    int layer_for(float radius) const;
    int layer_count() const { return layer_for(gpu::MAX_RADIUS); }
    int first_layer(int level) const;

    gpu::Ladder for_shaders() const;
};

Ladder ladder_for(phasor_quality quality);

} // namespace phasor::effect
