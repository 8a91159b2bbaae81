// Stores how a cell's pixels divide, and notes what they now hold. Four neighbouring invocations have a quad.
#ifndef PHASOR_STORING_GLSL
#define PHASOR_STORING_GLSL
#include "../data/metering.glsl"
#include "../data/radii.glsl"
#include "../prepare/marking.glsl"
#include "window.glsl"

struct Division {
    float radius;
    Mixture mixture; // Its share may be 1.
    bool has_changed;
};

// What a team has found: for each quad its most evenly mixed pixel, with that one's number in the last bits; a bit for
// each pixel that has changed; the members of Contents; and the peak. Floats are positive, and held as their bits.
const int EVENEST = 0, CHANGED = 4, NEAR_LAYERS = 5, FAR_LAYERS = 6, LEAST = 7, SOFTEST = 8, PEAK = 9;
shared uint tallies[EDGES_PER_GROUP][TEAM];
shared float other_radii[TEAM * EDGES_PER_GROUP];
shared uvec2 pixel_words[TEAM * EDGES_PER_GROUP]; // The radius and the two shares; what the quad's pixels share.

void clear_team() {
    tallies[TEAM_INDEX][MEMBER] = MEMBER == LEAST ? floatBitsToUint(MAX_RADIUS) : 0;
}

void add_to_tally(ivec2 place, Division own) {
    Contents contents = NO_CONTENTS;
    add_layers(contents, ladder_position(own.radius));
    add_radius(contents, own.radius);
    if (own.mixture.other_share > 0)
        add_layers(contents, ladder_position(own.mixture.other_radius));
    atomicOr(tallies[TEAM_INDEX][NEAR_LAYERS], contents.near), atomicOr(tallies[TEAM_INDEX][FAR_LAYERS], contents.far);
    atomicMin(tallies[TEAM_INDEX][LEAST], floatBitsToUint(contents.least));
    atomicMax(tallies[TEAM_INDEX][SOFTEST], floatBitsToUint(contents.softest));
    // Prepare has found the cell's brightest defocused pixel by its depth alone.
    float share = own.mixture.other_share > 0 ? own.mixture.other_light : 0;
    float light = brightness(to_working(load_usable_colour(lens.centre + place)).rgb);
    atomicMax(tallies[TEAM_INDEX][PEAK], max(pack_peak(light * share, own.mixture.other_radius),
                  pack_peak(abs(own.radius) > u.ladder.fade_from ? light * (1 - share) : 0, own.radius)));
}

// Every invocation of the work group calls this.
void store_divisions(ivec2 cell, ivec2 place, Division own, bool is_listed) {
    int index = int(gl_LocalInvocationIndex), first = index & ~3, quad = MEMBER / 4;
    // A quad keeps the other radius and the hues of its most evenly mixed pixel.
    float evenness = own.mixture.other_share * (1 - own.mixture.other_share);
    other_radii[index] = own.mixture.other_radius;
    atomicMax(tallies[TEAM_INDEX][EVENEST + quad], (floatBitsToUint(evenness) & ~3u) | uint(index & 3));
    atomicOr(tallies[TEAM_INDEX][CHANGED], uint(own.has_changed) << MEMBER);
    barrier();

    uint evenest = tallies[TEAM_INDEX][EVENEST + quad], changed = tallies[TEAM_INDEX][CHANGED];
    [[dont_flatten]] if (changed != 0) {
        float other = other_radii[first + int(evenest & 3u)];
        // A pixel with some other pair goes wholly to the part that has more of its light.
        float share =
            is_same_surface(own.mixture.other_radius, other) ? own.mixture.other_share : round(own.mixture.other_light);
        own.radius = as_stored(share == 1 ? own.mixture.other_radius : own.radius);
        own.mixture.other_share = fract(share), own.mixture.other_radius = as_other_radius(other);
        pixel_words[index] = uvec2(pack_pixel(own.radius, own.mixture), pack_common(own.mixture));
        if (ALPHA && index == first + int(evenest & 3u) && evenest > 3 && is_listed)
            store_alpha_bias(corner_of(cell, quad), own.mixture);
        add_to_tally(place, own);
    }
    barrier();

    if (index == first && ((changed >> MEMBER) & 15u) != 0 && is_listed)
        store_quad(
            corner_of(cell, quad),
            uvec4(pixel_words[first].x, pixel_words[first + 1].x, pixel_words[first + 2].x, pixel_words[first + 3].x),
            pixel_words[first + int(evenest & 3u)].y, evenest > 3);
    if (MEMBER == 0 && changed != 0 && is_listed) {
        mark_cell(cell,
                  Contents(int(tallies[TEAM_INDEX][NEAR_LAYERS]), int(tallies[TEAM_INDEX][FAR_LAYERS]),
                           uintBitsToFloat(tallies[TEAM_INDEX][LEAST]), uintBitsToFloat(tallies[TEAM_INDEX][SOFTEST])),
                  0);
        revisits_out[u.first_peak + cell_index(cell)] = tallies[TEAM_INDEX][PEAK];
        add_revisit(cell);
    }
}

#endif
