#include "core/effect/ladder.h"

#include <algorithm>
#include <cmath>

namespace phasor::effect {

Ladder ladder_for(phasor_quality quality) {
    switch (quality) {
    case PHASOR_QUALITY_LOW:
        return {.fade_from = 1.54f,
                .first_radius = 3,
                .fine_layers = 3,
                .knee_radius = 8,
                .reach = 3,
                .components = 1,
                .lights_per_tile = 24,
                .fill_level = gpu::CELL_LEVEL,
                .fill_rays = 2};
    case PHASOR_QUALITY_MEDIUM:
        return {.fade_from = 2.37f,
                .first_radius = 3.5f,
                .fine_layers = 3,
                .knee_radius = 8,
                .reach = 4,
                .components = 2,
                .lights_per_tile = 39,
                .fill_level = gpu::CELL_LEVEL};
    default:
        return {.fade_from = 2.37f,
                .first_radius = 3.5f,
                .fine_layers = 6,
                .knee_radius = 12,
                .reach = gpu::MAX_REACH,
                .components = 3,
                .lights_per_tile = 96,
                .fill_level = gpu::FINE_LEVEL};
    }
}

float Ladder::radius_of(int layer) const {
    if (layer <= fine_layers)
        return std::lerp(first_radius, knee_radius, float(layer - 1) / float(fine_layers - 1));
    return knee_radius * std::exp2(float(layer - fine_layers) / float(gpu::COARSE_LAYERS));
}

int Ladder::level_of(int layer) const {
    return layer <= fine_layers ? gpu::FINE_LEVEL : gpu::CELL_LEVEL + (layer - fine_layers - 1) / gpu::COARSE_LAYERS;
}

int Ladder::layer_for(float radius) const {
    if (radius <= fade_from)
        return 0;
    int layer = 2; // Separating may put a part just past the first.
    while (radius > radius_of(layer))
        ++layer;
    return layer;
}

int Ladder::first_layer(int level) const {
    return level == gpu::FINE_LEVEL ? 1 : fine_layers + 1 + (level - gpu::CELL_LEVEL) * gpu::COARSE_LAYERS;
}

gpu::Ladder Ladder::for_shaders() const {
    return {.fade_from = fade_from,
            .fade_slope = 1 / (first_radius - fade_from),
            .first_radius = first_radius,
            .linear_slope = float(fine_layers - 1) / (knee_radius - first_radius),
            .knee_radius = knee_radius,
            .knee_layer = float(fine_layers),
            .layers_per_octave = float(gpu::COARSE_LAYERS),
            .last_layer = float(layer_count())};
}

} // namespace phasor::effect
