// Reduces a cell's pixels to surfaces and to the backdrop.
#ifndef PHASOR_REDUCING_GLSL
#define PHASOR_REDUCING_GLSL
#include "../data/backdrop.glsl"
#include "../data/ladder.glsl"
#include "../data/surfaces.glsl"

layout(constant_id = CONSTANT_LEVEL) const int BACKDROP_LEVEL = CELL_LEVEL;

// A pixel, or one part of a mixed one.
struct Part {
    vec4 colour;
    float coverage;
    float radius;
    float position; // On the ladder.
};

// Sums over a texel's parts. A defocused part between the nearest and the farthest is shared between those two, which
// keeps its mean position. The shares are linear in the position, so one further sum, weighted by that, gives them all.
// Past the viewport's edge, the last pixel stands in for those that a texel lacks.
struct Sums {
    vec4 light, light_by_position;
    float coverage, coverage_by_position;
    float nearest, farthest;
    vec4 focus_light; // Of the parts that lie wholly in the focus layer.
};

const Sums NO_SUMS = Sums(vec4(0), vec4(0), 0, 0, MAX_LAYERS, -MAX_LAYERS, vec4(0));

Sums add(Sums a, Sums b) {
    return Sums(a.light + b.light, a.light_by_position + b.light_by_position, a.coverage + b.coverage,
                a.coverage_by_position + b.coverage_by_position, min(a.nearest, b.nearest), max(a.farthest, b.farthest),
                a.focus_light + b.focus_light);
}

Sums add(Sums sums, Part part) {
    float by_position = part.coverage * part.position;
    float defocused = by_position != 0 ? part.coverage : 0;
    return add(sums, Sums(part.colour * defocused, part.colour * by_position, defocused, by_position,
                          by_position != 0 ? part.position : MAX_LAYERS, by_position != 0 ? part.position : -MAX_LAYERS,
                          part.colour * (part.coverage - defocused)));
}

float share_of_a_pixel(int level) {
    return 1 / float(1 << (2 * level));
}

// Surfaces this many layers apart are stored as one, as on any gentle slope. The limit is tighter next to the focus
// layer, where a position also says how much of the light that layer keeps.
const float SAME_POSITION = 0.125;
const float SAME_POSITION_BY_FOCUS = 0.03;

Surfaces to_surfaces(Sums sums, int level) {
    float per_pixel = share_of_a_pixel(level);
    float apart = sums.farthest - sums.nearest;
    bool by_focus = min(abs(sums.nearest), abs(sums.farthest)) < 1;
    Surface nearest = Surface(sums.light * per_pixel, sums.coverage * per_pixel,
                              sums.coverage_by_position / max(sums.coverage, 1e-9));
    Surface farthest = NO_SURFACE;
    if (apart > (by_focus ? SAME_POSITION_BY_FOCUS : SAME_POSITION)) {
        farthest = Surface(max(sums.light_by_position - sums.nearest * sums.light, 0) * (per_pixel / apart),
                           (sums.coverage_by_position - sums.nearest * sums.coverage) * (per_pixel / apart),
                           sums.farthest);
        nearest = Surface(max(nearest.light - farthest.light, 0), nearest.coverage - farthest.coverage, sums.nearest);
    }
    return Surfaces(nearest, farthest);
}

// A surface's weight falls steeply with its radius in front of the focus, so the backdrop is what lies behind the
// foreground. The other surfaces count by their area, or a wire would fill the hole beside it.
void reduce_to_backdrop(ivec2 texel, Surfaces surfaces, vec4 focus_light) {
    const float SLIVER = 1e-4;
    Surface parts[3] = {surfaces.nearest, Surface(focus_light, share_in_focus(surfaces), 0), surfaces.farthest};
    vec4 colour = vec4(0);
    float colour_weight = 0, radius = 0, weight = 0, heaviest = 0;
    [[unroll]] for (int i = 0; i < 3; ++i) {
        float own_radius = radius_at(parts[i].position);
        float preference = float(parts[i].coverage > SLIVER) /
                           (square(square(max(-own_radius, 1))) * mix(1, MAX_RADIUS, saturate(-parts[i].position)));
        float plain = preference * unless_highlight(parts[i].light.rgb / max(parts[i].coverage, SLIVER));
        colour += plain * parts[i].light;
        colour_weight += plain * parts[i].coverage;
        radius += preference * parts[i].coverage * own_radius;
        weight += preference * parts[i].coverage;
        heaviest = max(heaviest, preference * min(parts[i].coverage / share_of_a_pixel(BACKDROP_LEVEL), 1));
    }
    store_backdrop(texel, BACKDROP_LEVEL, colour / colour_weight,
                   Backdrop(radius / weight, -radius_at(surfaces.nearest.position), weight / heaviest));
}

void finish_quad(Sums sums, ivec2 quad) {
    Surfaces surfaces = to_surfaces(sums, FINE_LEVEL);
    store_quad_surfaces(quad, FRAME_PLANE, surfaces);
    if (BACKDROP_LEVEL == FINE_LEVEL)
        reduce_to_backdrop(quad, surfaces, sums.focus_light * share_of_a_pixel(FINE_LEVEL));
}

Surfaces finish_cell(Sums sums, ivec2 cell) {
    Surfaces surfaces = to_surfaces(sums, CELL_LEVEL);
    store_cell_surfaces(cell, FRAME_PLANE, surfaces);
    if (BACKDROP_LEVEL == CELL_LEVEL)
        reduce_to_backdrop(cell, surfaces, sums.focus_light * share_of_a_pixel(CELL_LEVEL));
    return surfaces;
}

#endif
