// A light is a cluster of pixels that stand out. It is taken from the layers, and its disc is drawn at full resolution.
#ifndef PHASOR_LIGHTS_GLSL
#define PHASOR_LIGHTS_GLSL
#include "frame.glsl"
#include "wide_halves.glsl"

// ---- CANDIDATES: what find_lights.comp decides for each cell ----

layout(binding = CANDIDATES) uniform utexture2DArray candidates_image;
layout(binding = CANDIDATES, rg32ui) uniform restrict writeonly uimage2DArray candidates_out;

const int RANK_STEPS = 16; // In a whole rank.

struct Candidate {
    float threshold; // A pixel leaves the layers as its brightness goes from this to twice as much.
    int rank;        // In steps. At 0 it is too faint to be drawn, and it fades in from there.
    int light_rank;  // That of the lights that its pixels went to,
    int first, count; // and their places in the block.
};

const Candidate NO_CANDIDATE = Candidate(1, 0, 0, 0, 0);

void store_candidate(ivec2 cell, int plane, Candidate candidate) {
    int bytes = candidate.rank | (candidate.light_rank << 8) | (candidate.first << 16) | (candidate.count << 24);
    store(candidates_out, cell, plane, uvec4(floatBitsToUint(candidate.threshold), bytes, 0, 0));
}

Candidate load_candidate(ivec2 cell, int plane) {
    uvec2 words = fetch(candidates_image, cell, plane).xy;
    ivec4 bytes = (ivec4(words.y) >> ivec4(0, 8, 16, 24)) & 255;
    return Candidate(uintBitsToFloat(words.x), bytes.x, bytes.y, bytes.z, bytes.w);
}

// ---- LIGHTS: up to BLOCK_LIGHTS for each block. A plane has two slices: where they lie, and what they give. ----

layout(binding = LIGHTS) uniform utexture2DArray lights_image;
layout(binding = LIGHTS, rgba16ui) uniform restrict writeonly uimage2DArray lights_out;

struct Light {
    vec3 energy;
    float radius;
    vec2 centre;     // In pixels, from the centre of its block's first.
    vec3 covariance; // Of its pixels' places: xx, yy and xy.
    // A bright shape that runs into the border goes on beyond it, as the layers do: in a mirror. These are the shares
    // that its images have, across the nearer side and across the nearer of top and bottom.
    vec2 going_on;
    int rank;
};

struct LightName {
    ivec2 block;
    int plane, slot;
    int flips; // A bit for each axis on which it is the light's image.
};

// A light's hidden part may lie this many pixels outside its block.
const int OVERHANG = 8;
// Steps in a pixel: of the centre, and of half the width of a box that has the same variance.
const int CENTRE_STEPS = 64, WIDTH_STEPS = 16;
const int GOING_ON_STEPS = 15;

ivec2 texel_of(LightName name) {
    return name.block * ivec2(BLOCK_LIGHTS / GROUP, GROUP) + ivec2(name.slot / GROUP, name.slot % GROUP);
}

uvec4 pack_whereabouts(Light light) {
    uvec2 centre = uvec2((clamp(light.centre, -OVERHANG, BLOCK + OVERHANG) + OVERHANG) * CENTRE_STEPS + 0.5);
    uvec2 widths = uvec2(min(sqrt(3 * light.covariance.xy) * WIDTH_STEPS + 0.5, 255));
    int radius = int(round(clamp(light.radius / RADIUS_STEP, -0x7fff, 0x7fff)));
    return uvec4(radius & 0xffff, (centre << 4) | uvec2(light.going_on * GOING_ON_STEPS + 0.5),
                 widths.x | (widths.y << 8));
}

void store_light(LightName name, Light light) {
    float correlation = light.covariance.z * inversesqrt(light.covariance.x * light.covariance.y + 1e-9);
    uint bytes = (packSnorm4x8(vec4(correlation, 0, 0, 0)) & 255u) | uint(light.rank << 8);
    store(lights_out, texel_of(name), 2 * name.plane, pack_whereabouts(light));
    store(lights_out, texel_of(name), 2 * name.plane + 1, uvec4(to_wide_halves(vec4(light.energy, 0)).rgb, bytes));
}

uvec4 load_whereabouts(LightName name) {
    return fetch(lights_image, texel_of(name), 2 * name.plane);
}

// Twice the place of the mirrors that are nearest to a block, where pixels' centres are whole numbers.
ivec2 mirrors_for(ivec2 block) {
    return 2 * u.size * ivec2(greaterThanEqual(2 * block, grid_of(BLOCK))) - 1;
}

Light load_light(LightName name) {
    uvec4 where = load_whereabouts(name), what = fetch(lights_image, texel_of(name), 2 * name.plane + 1);
    vec2 centre = vec2(where.yz >> 4) / CENTRE_STEPS - OVERHANG, flips = vec2(corner(name.flips));
    vec2 spread = vec2(where.w & 255u, where.w >> 8) / (WIDTH_STEPS * sqrt(3.0)) * (1 - 2 * flips);
    vec2 shares = mix(vec2(1), vec2(where.yz & 15u) / GOING_ON_STEPS, flips);
    return Light(from_wide_halves(what).rgb * (shares.x * shares.y),
                 float(bitfieldExtract(int(where.x), 0, 16)) * RADIUS_STEP,
                 mix(centre, vec2(mirrors_for(name.block) - 2 * name.block * BLOCK) - centre, flips),
                 spread.xyx * spread.xyy * vec3(1, 1, unpackSnorm4x8(what.a).x), vec2(0), int(what.a >> 8));
}

// An entry of a tile's list of lights.
uint pack_name(LightName name) {
    return uint(name.block.x | (name.block.y << 10) | (name.plane << 20) | (name.slot << 21) | (name.flips << 28));
}

LightName unpack_name(int word) {
    return LightName(ivec2(word, word >> 10) & 1023, (word >> 20) & 1, (word >> 21) & 127, word >> 28);
}

// ---- Which tiles a light reaches. All is in whole numbers, so that passes agree to the bit. ----

struct Footprint {
    int radius; // In steps.
    ivec2 first, last; // Pixels.
};

// A bit for each axis on which the light has an image.
int mirrored_axes(uvec4 where) {
    return int((where.y & 15u) != 0) + 2 * int((where.z & 15u) != 0);
}

// A radius, with room for the most that swirl stretches it in a block. A lone product rounds alike in every pass.
int swirled(int radius, ivec2 block) {
    const int STEPS = 64;
    [[dont_flatten]] if (u.character.swirl == 0)
        return radius;
    ivec2 farthest = abs(block * BLOCK + BLOCK / 2 - ivec2(u.optics.frame_centre)) + BLOCK / 2 + OVERHANG + 1;
    ivec2 place = ivec2(min(vec2(farthest * STEPS) * u.character.swirl_slope, STEPS)) + 1;
    int stretch = int(u.character.swirl * float(min(place.x * place.x + place.y * place.y, STEPS * STEPS))) + 1;
    return radius + radius * stretch / (STEPS * STEPS);
}

Footprint footprint_of(uvec4 where, LightName name) {
    ivec2 centre = ivec2(where.yz >> 4),
          half_width = ivec2(where.w & 255u, where.w >> 8) * (CENTRE_STEPS / WIDTH_STEPS);
    ivec2 origin = name.block * BLOCK - OVERHANG;
    ivec2 first = origin + ivec2(uvec2(max(centre - half_width, 0)) / CENTRE_STEPS);
    ivec2 last =
        origin + min(ivec2(uvec2(centre + half_width + CENTRE_STEPS - 1) / CENTRE_STEPS), BLOCK + 2 * OVERHANG);
    ivec2 to_image = corner(name.flips) * (mirrors_for(name.block) - first - last);
    return Footprint(swirled(bitfieldExtract(int(where.x), 0, 16), name.block), first + to_image, last + to_image);
}

// How many pixels a disc goes from its footprint on each axis, rim included.
ivec2 disc_reach(int radius) {
    return ivec2(uvec2(abs(radius)) / uvec2(u.light_gap_steps)) + u.light_margin;
}

bool reaches_tile(Footprint light, ivec2 tile) {
    ivec2 gap = max(light.first - (tile * TILE + TILE - 1), tile * TILE - light.last);
    ivec2 steps = min(max(gap - u.light_margin, 0) * u.light_gap_steps, 0x7fff);
    return steps.x * steps.x + steps.y * steps.y < light.radius * light.radius;
}

// No fewer than it reaches.
int tiles_reached(Footprint light) {
    ivec2 reach = disc_reach(light.radius);
    ivec2 tiles = square_at(light.last + reach, TILE) - square_at(light.first - reach, TILE) + 1;
    return tiles.x * tiles.y;
}

// ---- LIGHT_INDEX: what drawing the lights would cost, and which of them are drawn ----

struct LightBlock {
    int drawn[BLOCK_LIGHTS / 32]; // A bit for each.
    int largest_radius;
};

struct LightTotals {
    int largest_radius;
    float dearness;            // What all costs are multiplied by.
    int cost_from_rank[RANKS]; // Of the lights of that rank and above, in entries of the tiles' lists.
};

layout(binding = LIGHT_INDEX) restrict readonly buffer IndexBlock {
    LightTotals light_totals;
    LightBlock light_blocks[];
};
layout(binding = LIGHT_INDEX) restrict buffer IndexBlockOut {
    LightTotals light_totals_out;
    LightBlock light_blocks_out[];
};

int block_index(ivec2 block, int plane) {
    return (plane * grid_of(BLOCK).y + block.y) * grid_of(BLOCK).x + block.x;
}

// The two whole ranks that one lies between.
ivec2 ranks_round(int rank) {
    return ivec2(rank, rank + RANK_STEPS - 1) / RANK_STEPS;
}

// The share of a rank's lights that is drawn. It gives way as it and all above it use up the last third of the budget,
// and what is not drawn stays in the layers.
float share_in_budget(int cost_from_rank) {
    return saturate(3 * float(u.light_budget - cost_from_rank) / float(max(u.light_budget, 1)));
}

// `shares` are those of the two whole ranks.
float share_between(int rank, vec2 shares) {
    return mix(shares.x, shares.y, float(rank % RANK_STEPS) / RANK_STEPS);
}

#endif
