// Lists the cells that a silhouette runs through or near, by their depth alone. It is part of prepare.comp.
#ifndef PHASOR_LISTING_GLSL
#define PHASOR_LISTING_GLSL
#include "../data/lists.glsl"
#include "../inputs/colour.glsl"
#include "../inputs/depth.glsl"

// Each row and column of the cell is followed for two samples past both ends. Four more lie off its corners.
const int LINES = 2 * CELL, LINE = CELL + 4;
const int OUTSIDE = 4 * LINES + 4;

// A wire that is thinner than a pixel is whole in an anti-aliased picture, but a row of dashes in its depth. The gaps
// are in the cells round the end of a dash.
void list_round_dash(ivec2 cell) {
    [[dont_unroll]] for (int i = 0; i < 9; ++i) {
        ivec2 next = cell + ivec2(i % 3, i / 3) - 1;
        if (is_inside(next, grid_of(CELL)))
            add_edge(next, ON_AN_EDGE | NEAR_A_DASH, 1);
    }
}

// What a cell's depths are like, with those round it.
struct Survey {
    vec2 inner, range; // The least depth and the greatest: in the cell, and in all.
    float outer_mean;
    float largest_step;
    vec2 ridges;       // The most by which one pixel lies under both its neighbours, and over them.
};

void add_outer(inout Survey survey, float depth) {
    survey.range = vec2(min(survey.range.x, depth), max(survey.range.y, depth));
    survey.outer_mean += depth / OUTSIDE;
}

Survey survey_depths(ivec2 first_pixel) {
    const vec2 NONE = vec2(LARGEST_FLOAT, -LARGEST_FLOAT);
    Survey survey = Survey(NONE, NONE, 0, 0, vec2(0));
    [[unroll]] for (int line = 0; line < LINES; ++line) {
        float depths[LINE];
        [[unroll]] for (int i = 0; i < LINE; ++i)
            depths[i] = load_depth(first_pixel, line < CELL ? ivec2(i - 2, line) : ivec2(line - CELL, i - 2), 0);
        [[unroll]] for (int i = 0; i < LINE; ++i) {
            float before = depths[max(i - 1, 0)] - depths[i], after = depths[min(i + 1, LINE - 1)] - depths[i];
            survey.largest_step = max(survey.largest_step, abs(after));
            if (i < 2 || i >= 2 + CELL) {
                add_outer(survey, depths[i]);
            } else {
                survey.inner = vec2(min(survey.inner.x, depths[i]), max(survey.inner.y, depths[i]));
                survey.ridges = max(survey.ridges, vec2(min(before, after), -max(before, after)));
            }
        }
    }
    [[unroll]] for (int i = 0; i < 4; ++i)
        add_outer(survey, load_depth(first_pixel, corner(i) * (CELL + 1) - 1, 0));
    survey.range = vec2(min(survey.range.x, survey.inner.x), max(survey.range.y, survey.inner.y));
    return survey;
}

// `contrast` is the range of the cell's colours, over the darkest. Returns the nearest radius in the cell or beside it.
float list_if_on_silhouette(ivec2 cell, Lens lens, bool samples_differ, float contrast) {
    Survey depths = survey_depths(lens.centre);
    // Depth rises or falls with distance, so only its extremes need a radius.
    vec2 radii = vec2(radius_of(depths.range.x, lens, ivec2(0)), radius_of(depths.range.y, lens, ivec2(0)));
    float span = depths.range.y - depths.range.x;
    // On a slope a step is at most a seventh of the span, and it is no silhouette unless it is over a pixel of radius.
    float steepest = depths.largest_step / max(span, 1e-30) * max(abs(radii.x - radii.y), 5);
    bool has_step = steepest > 1 && silhouette_strength(radii.x, radii.y, float(contrast > GLARING_CELL)) > 0;
    // A plain cell has nothing to separate, unless a sharp outline's depth is misplaced or it is an evened-out dither.
    float need = sharpness_of(clamp(0, min(radii.x, radii.y), max(radii.x, radii.y))) *
                 float(contrast > PLAIN_CELL || 2 * (depths.inner.y - depths.inner.x) > span);
    if (ALPHA || contrast > PLAIN_BLURRED_CELL || 2 * min(depths.ridges.x, depths.ridges.y) > span)
        need = 1;
    // A line that goes on both ways has at least four samples outside.
    bool rises = radii.x < radii.y;
    bool has_dash = 2 * (rises ? depths.ridges.x : depths.ridges.y) > span &&
                    abs(depths.outer_mean - (rises ? depths.range.y : depths.range.x)) < span * (3.7 / OUTSIDE);
    if (DEPTH_SAMPLES == 1 && has_step && has_dash)
        list_round_dash(cell);
    else if (DEPTH_SAMPLES == 1 ? has_step && need > 0 : samples_differ)
        add_edge(cell, ON_AN_EDGE, DEPTH_SAMPLES == 1 ? need : 1);
    return min(radii.x, radii.y);
}

#endif
