#include "effect/ladder.h"

#include <algorithm>
#include <cmath>

namespace phasor::effect {

Ladder ladder_for(phasor_quality quality) {
    switch (quality) {
    case PHASOR_QUALITY_LOW:
        return {.fade_from = 1.75f,
                .first_radius = 2.75f,
                .fine_rungs = 3,
                .knee_radius = 8,
                .rungs_per_octave = 3,
                .components = 1,
                .lights_per_tile = 24,
                .guess_level = gpu::CELL_LEVEL};
    case PHASOR_QUALITY_MEDIUM:
        return {.fade_from = 2.7f,
                .first_radius = 3.7f,
                .fine_rungs = 4,
                .knee_radius = 8,
                .rungs_per_octave = 3,
                .components = 2,
                .lights_per_tile = 48,
                .guess_level = gpu::CELL_LEVEL};
    default:
        return {.fade_from = 2.7f,
                .first_radius = 3.7f,
                .fine_rungs = 6,
                .knee_radius = 12,
                .rungs_per_octave = 3,
                .components = 3,
                .lights_per_tile = 96,
                .guess_level = gpu::FINE_LEVEL};
    }
}

float Ladder::radius_of(int rung) const {
    if (rung <= fine_rungs)
        return std::lerp(first_radius, knee_radius, float(rung - 1) / float(fine_rungs - 1));
    return knee_radius * std::exp2(float(rung - fine_rungs) / float(rungs_per_octave));
}

int Ladder::level_of(int rung) const {
    return rung <= fine_rungs ? gpu::FINE_LEVEL : gpu::CELL_LEVEL + (rung - fine_rungs - 1) / rungs_per_octave;
}

int Ladder::rung_for(float radius) const {
    if (radius <= fade_from)
        return 0;
    int rung = 2; // Unmixing may put a part just past the first.
    while (radius > radius_of(rung))
        ++rung;
    return rung;
}

int Ladder::first_rung(int level) const {
    return level == gpu::FINE_LEVEL ? 1 : fine_rungs + 1 + (level - gpu::CELL_LEVEL) * rungs_per_octave;
}

int Ladder::rungs_on(int level, int last_rung) const {
    return std::max(std::min(first_rung(level + 1), last_rung + 1) - first_rung(level), 0);
}

int Ladder::reach() const {
    return std::min(int(std::ceil(knee_radius / (1 << gpu::FINE_LEVEL))), gpu::MAX_REACH);
}

int Ladder::focus_reach() const {
    return int(std::ceil(first_radius - 0.75f));
}

gpu::Ladder Ladder::for_shaders() const {
    return {.fade_from = fade_from,
            .fade_slope = 1 / (first_radius - fade_from),
            .first_radius = first_radius,
            .linear_slope = float(fine_rungs - 1) / (knee_radius - first_radius),
            .knee_radius = knee_radius,
            .knee_rung = float(fine_rungs),
            .rungs_per_octave = float(rungs_per_octave),
            .last_rung = float(rung_count())};
}

} // namespace phasor::effect
