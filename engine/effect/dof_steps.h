// The shaders of depth of field, each with what it reads and writes.
#pragma once

#include "dof/shared.h"
#include "effect/plan.h"

namespace phasor::effect {

/// Indices into the plan's steps.
struct DofSteps {
    explicit DofSteps(Plan& plan);

    size_t autofocus, classify, unmix, schedule, pyramid, rank_lights, list_lights, fill, split, team_split;
    /// By the level of the guess.
    std::array<size_t, gpu::CELL_LEVEL + 1> halve{};
    /// For each stage.
    std::array<size_t, 2> horizontal, vertical;
    size_t merge, list_tiles, debug;
    /// For each kind of screen tile, with lights as clean discs and with the kernel's profile.
    std::array<size_t, gpu::COMPOSE_KINDS> compose, compose_profiled;
};

} // namespace phasor::effect
