#include "effect/dof_steps.h"

#include "effect/ladder.h"
#include "library_shaders.h"

namespace phasor::effect {

using namespace gpu;
using namespace shaders;

DofSteps::DofSteps(Plan& plan, const phasor_config& config) {
    const bool sheet = has_feature(config, PHASOR_FEATURE_SHEET);
    struct Reads : std::vector<Use> {
        using vector::vector;
    };
    struct Writes : std::vector<Use> {
        using vector::vector;
        bool fills_in = false;
    };
    /// For steps that share a resource, each with its own part of it.
    struct FillsIn : Writes {
        FillsIn(std::initializer_list<Use> uses) : Writes(uses) { fills_in = true; }
    };
    const auto add = [&](std::span<const uint32_t> code, Reads reads, const Writes& writes, int variant = 0) {
        reads.emplace_back(CONSTANTS);
        return plan.add({code, variant, reads, writes, writes.fills_in});
    };

    // Each of these borrows the memory of a resource that is not in use at the time.
    const Use edges(LIGHT_LISTS, EDGES);
    const Use means(COARSE, PYRAMID);
    const Use thresholds(STACKS, THRESHOLDS);
    const Use washes(CELLS, WASHES);
    const Use sources(STACKS, SOURCES);

    autofocus = add(autofocus_comp, Reads{DEPTH}, Writes{FOCUS, FOCUS_HISTORY});
    classify = add(classify_comp, Reads{DEPTH, FOCUS}, Writes{RADII, GATE_GROUPS});
    for (int level = ladder_for(config.max_quality).guess_level; level <= CELL_LEVEL; ++level) {
        halve[size_t(level)] = add(halve_comp, Reads{COLOUR, RADII}, Writes{SURFACES, BACKDROP, CELLS}, level);
        revisit[size_t(level)] = add(revisit_comp, Reads{COLOUR, RADII, REVISITS, thresholds, RANKING},
                                     Writes{SURFACES, BACKDROP, LIGHTS, LIGHT_BLOCKS}, level);
    }
    mark = add(mark_comp, Reads{RADII}, Writes{MARKS, edges, EDGE_GROUPS});
    unmix = add(unmix_comp, Reads{DEPTH, COLOUR, FOCUS, edges}, Writes{RADII, MARKS, REVISITS, REVISIT_GROUPS});
    schedule = add(schedule_comp, Reads{MARKS}, Writes{SCHEDULE, SCHEDULE_GROUPS, SHOWN});
    pyramid = add(pyramid_comp, Reads{CELLS}, Writes{means});
    rank_lights = add(rank_lights_comp, Reads{CELLS, means}, Writes{thresholds, RANKING, REVISITS, REVISIT_GROUPS});
    list_lights = add(list_lights_comp, Reads{LIGHTS, LIGHT_BLOCKS}, Writes{LIGHT_LISTS, LIGHT_RANGES, washes});
    fill = add(fill_comp, Reads{SCHEDULE, BACKDROP}, FillsIn{STACKS});
    if (sheet) {
        classify_sheet = add(classify_sheet_comp, Reads{SHEET_COLOUR, SHEET_DEPTH, DEPTH, FOCUS}, Writes{MARKS, CELLS});
        halve_sheet = add(halve_sheet_comp, Reads{SHEET_COLOUR, SHEET_DEPTH, DEPTH, FOCUS, CELLS, thresholds, RANKING},
                          Writes{SURFACES, LIGHTS, LIGHT_BLOCKS});
    }
    for (int variant = 0; variant < (sheet ? 2 : 1) * WITH_SHEET; ++variant) {
        split[size_t(variant)] = add(split_comp, Reads{SCHEDULE, MARKS, SURFACES}, FillsIn{sources}, variant);
        // The fine stage has no sources, and the coarse one finds the sheet in its sources already.
        const auto add_layers = [&](std::span<const uint32_t> code) {
            if (variant % WITH_SHEET == STAGE_FINE)
                return add(code, Reads{SCHEDULE, TAPS, SURFACES, {SURFACES, SOURCES}}, FillsIn{STACKS}, variant);
            return add(code, Reads{SCHEDULE, TAPS, SURFACES, sources}, FillsIn{Use(COARSE, STACKS)}, STAGE_COARSE);
        };
        const bool alpha = has_feature(config, PHASOR_FEATURE_ALPHA);
        for (int quality = PHASOR_QUALITY_LOW; quality <= config.max_quality; ++quality) {
            const bool wide = alpha || ladder_for(phasor_quality(quality)).reach() > SHORT_REACH;
            layers[size_t(quality)][size_t(variant)] =
                add_layers(wide ? std::span<const uint32_t>(wide_layers_comp) : layers_comp);
        }
    }
    merge = add(merge_comp, Reads{SCHEDULE, COARSE}, FillsIn{STACKS, SHOWN});
    list_tiles = add(list_tiles_comp, Reads{MARKS, SHOWN, LIGHT_RANGES}, Writes{TILE_LISTS, TILE_GROUPS});
    const Reads composed{TILE_LISTS,       COLOUR, RADII,       STACKS,       TAPS,  APERTURE,
                         APERTURE_PICTURE, LIGHTS, LIGHT_LISTS, LIGHT_RANGES, washes};
    Reads composed_with_sheet = composed;
    composed_with_sheet.insert(composed_with_sheet.end(), {SHEET_COLOUR, SHEET_DEPTH, DEPTH, FOCUS});
    for (int style = 0; style < (has_feature(config, PHASOR_FEATURE_APERTURE) ? STYLES : STYLE_SHAPED); ++style)
        for (int kind = 0; kind < COMPOSE_KINDS; ++kind) {
            size_t& step = compose[size_t(style)][size_t(kind)];
            if (style != STYLE_CLEAN && (kind < COMPOSE_LIT || kind == COMPOSE_COPY))
                step = compose[STYLE_CLEAN][size_t(kind)];
            else if (kind % COMPOSE_LIT != COMPOSE_SHEET)
                step = add(compose_comp, composed, FillsIn{OUTPUT}, kind + style * COMPOSE_KINDS);
            else if (sheet)
                step = add(compose_sheet_comp, composed_with_sheet, FillsIn{OUTPUT}, kind + style * COMPOSE_KINDS);
        }
    debug = add(debug_comp, Reads{SCHEDULE, COLOUR, RADII}, FillsIn{OUTPUT});
}

} // namespace phasor::effect
