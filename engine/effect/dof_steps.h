// The shaders of depth of field, each with what it reads and writes.
#pragma once

#include "dof/shared.h"
#include "effect/plan.h"

namespace phasor::effect {

/// Indices into the plan's steps.
struct DofSteps {
    /// Steps for features that the configuration lacks are left out.
    DofSteps(Plan& plan, const phasor_config& config);

    size_t autofocus, classify, mark, unmix, schedule, pyramid, rank_lights, list_lights, fill, merge, list_tiles,
        debug;
    size_t classify_sheet = 0, halve_sheet = 0;
    /// By the level of the guess.
    std::array<size_t, gpu::CELL_LEVEL + 1> halve{}, revisit{};
    using ByVariant = std::array<size_t, size_t{2} * gpu::WITH_SHEET>;
    ByVariant split{};
    /// By quality.
    std::array<ByVariant, PHASOR_QUALITY_HIGH + 1> layers{};
    /// By the style of lights, and the kind of screen tile.
    std::array<std::array<size_t, gpu::COMPOSE_KINDS>, gpu::STYLES> compose{};
};

} // namespace phasor::effect
