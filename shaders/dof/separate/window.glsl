// The 8x8 pixels round a cell, in shared memory, each with how far its depth can be believed. A team of 16 invocations
// has a window, and each loads a quad of it.
//
// Jitter moves the depth's outline by a pixel. So a pixel beside a step in depth may show either surface, the next
// one mostly shows its own, and those beyond are *pure*. A *thin* thing has only pixels of the first kind.
#ifndef PHASOR_WINDOW_GLSL
#define PHASOR_WINDOW_GLSL
#include "../data/ladder.glsl"
#include "../data/lists.glsl"
#include "../inputs/colour.glsl"
#include "../inputs/depth.glsl"

const int TEAM = CELL * CELL, MARGIN = 2, WINDOW = CELL + 2 * MARGIN;
#define TEAM_INDEX int(gl_LocalInvocationIndex / TEAM)
#define MEMBER int(gl_LocalInvocationIndex % TEAM)

struct Sample {
    vec4 colour; // As the passes hold it, with alpha as large as white.
    float radius;
    float purity; // 1, IMPURE or IMPUREST.
    float credit; // As a witness to its surface's colour. Beside a step, only a thin thing's pixels have any.
                  // It is negative for one that may lie on a ramp in filtered depth, and then counts only for a lamp.
};

shared vec4 window[EDGES_PER_GROUP * WINDOW * WINDOW]; // Colour and radius.
shared vec2 worths[EDGES_PER_GROUP * WINDOW * WINDOW]; // Purity and credit.
shared float alphas[ALPHA ? EDGES_PER_GROUP * WINDOW * WINDOW : 1];
// For each row, and for an empty one on either side, a bit for each pixel that lies beside a step.
shared uint step_rows[EDGES_PER_GROUP][WINDOW + 2];
shared uint step_counts[EDGES_PER_GROUP];

Lens lens; // Its centre is the cell's first pixel, from which places count.

// These two reach past the window.
vec4 colour_at(ivec2 place) {
    vec4 colour = load_usable_colour(lens.centre + place);
    return min(vec4(colour.rgb * u.light_scale, ALPHA ? colour.a * WORKING_WHITE : 0), 1e9);
}

float radius_at(ivec2 place) {
    return load_radius(lens, place, 0);
}

int index_of(ivec2 place) {
    return (TEAM_INDEX * WINDOW + MARGIN + place.y) * WINDOW + MARGIN + place.x;
}

Sample sample_at(int index) {
    return Sample(vec4(window[index].rgb, ALPHA ? alphas[index] : 0), window[index].w, worths[index].x,
                  worths[index].y);
}

Sample sample_at(ivec2 place) {
    return sample_at(index_of(place));
}

// The pixels of a row that are set in a mask, or have a neighbour that is.
uint widened(uint above, uint row, uint below) {
    return above | row | below | (row << 1) | (row >> 1);
}

// Every invocation of the work group calls this.
void load_window() {
    ivec2 first = 2 * ivec2(MEMBER % CELL, MEMBER / CELL) - MARGIN;
    float radii[4];
    [[unroll]] for (int i = 0; i < 4; ++i) {
        vec4 colour = colour_at(first + corner(i));
        window[index_of(first + corner(i))] = vec4(colour.rgb, radii[i] = radius_at(first + corner(i)));
        if (ALPHA)
            alphas[index_of(first + corner(i))] = colour.a;
    }
    step_rows[TEAM_INDEX][min(MEMBER, WINDOW + 1)] = step_counts[TEAM_INDEX] = 0;
    barrier();

    uint steps = 0, bits[2] = {0, 0};
    float thin_credits[4];
    [[unroll]] for (int i = 0; i < 4; ++i) {
        ivec2 place = first + corner(i), beyond = clamp(place + 2 * corner(i) - 1, -MARGIN, CELL + MARGIN - 1);
        vec4 rises = vec4(radii[i ^ 1], radii[i ^ 2], window[index_of(ivec2(beyond.x, place.y))].w,
                          window[index_of(ivec2(place.x, beyond.y))].w) -
                     radii[i];
        bits[i >> 1] |= uint(largest(abs(rises)) >= surface_width(radii[i])) << (1 + (i & 1));
        bool is_on_ramp = min(rises.x * rises.z, rises.y * rises.w) < -square(2 * surface_width(radii[i]));
        thin_credits[i] = is_on_ramp ? -1 : largest(rises) >= surface_width(radii[i]) ? 1 : GAP_CREDIT;
        steps += uint(abs(rises.x) >= surface_width(radii[i])) + uint(abs(rises.y) >= surface_width(radii[i]));
    }
    [[unroll]] for (int y = 0; y < 2; ++y)
        atomicOr(step_rows[TEAM_INDEX][1 + MARGIN + first.y + y], bits[y] << (MARGIN + first.x));
    atomicAdd(step_counts[TEAM_INDEX], steps);
    barrier();

    uint rows[4];
    [[unroll]] for (int y = 0; y < 4; ++y)
        rows[y] = step_rows[TEAM_INDEX][MARGIN + first.y + y] >> (MARGIN + first.x);
    [[unroll]] for (int i = 0; i < 4; ++i) {
        uint above = rows[i >> 1], row = rows[1 + (i >> 1)], below = rows[2 + (i >> 1)], bit = 2u << (i & 1);
        float thin_credit = (widened(~above, ~row, ~below) & bit) != 0 ? 0 : thin_credits[i];
        worths[index_of(first + corner(i))] = (widened(above, row, below) & bit) == 0 ? vec2(1)
                                              : (row & bit) == 0                      ? vec2(IMPURE, IMPURE_CREDIT)
                                                                                      : vec2(IMPUREST, thin_credit);
    }
    barrier();
}

#endif
