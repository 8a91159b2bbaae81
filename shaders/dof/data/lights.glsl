// A light is what stands out in a cell. It is taken from the layers, and its disc is drawn at full resolution.
//
// Most are one disc. Two spots with a gap between them are *twins*, and get a disc each. Inside a large shape, the
// lights of a square of cells are *joined* and share one, so that the shape's cost does not grow with the square of the
// radius.
#ifndef PHASOR_LIGHTS_GLSL
#define PHASOR_LIGHTS_GLSL
#include "frame.glsl"
#include "wide_halves.glsl"

// ---- CANDIDATES: what find_lights.comp decides for a cell that has a light ----

layout(binding = CANDIDATES) uniform utexture2DArray candidates_image;
layout(binding = CANDIDATES, rg32ui) uniform restrict writeonly uimage2DArray candidates_out;

struct Candidate {
    float threshold; // A pixel leaves the layers as its brightness goes from this to twice as much.
    int radius;      // A whole number of RADIUS_STEPs, so that passes agree to the bit on which tiles it reaches.
    float rank;      // From 0, too faint to be drawn, to RANKS - 1.
    int joined;      // Cells on a side of the square that shares a disc: 1, 2 or 4.
    uint going_on;   // See pack_going_on().
};

const Candidate NO_CANDIDATE = Candidate(1, 0, 0, 1, 0);
const float RANK_STEPS = 512;
// The lowest ranks fade in over this many, so that no light appears at once.
const float FADING_RANKS = 2;

// A bright shape that runs into the border goes on beyond it, as the layers do: in a mirror. These are the shares of a
// light that its images have, across the nearer side and across the nearer of top and bottom.
const uint GOING_ON_STEPS = 63, GOING_ON_MASK = 0xfff;

uint pack_going_on(vec2 shares) {
    uvec2 steps = uvec2(shares * GOING_ON_STEPS + 0.5);
    return steps.x | (steps.y << 6);
}

vec2 unpack_going_on(uint bits) {
    return vec2(bits & GOING_ON_STEPS, bits >> 6) / GOING_ON_STEPS;
}

// On each axis, 1 if a cell is nearer to the frame's end than to its start.
ivec2 is_past_middle(ivec2 cell) {
    return ivec2(greaterThanEqual(2 * cell, grid_of(CELL)));
}

void store_candidate(ivec2 cell, int plane, Candidate candidate) {
    int numbers = (candidate.radius << 16) | (int(candidate.rank * RANK_STEPS) << 3) | candidate.joined;
    uint threshold = floatBitsToUint(candidate.threshold) | GOING_ON_MASK; // Its last bits make room.
    store(candidates_out, cell, plane, uvec4(threshold - candidate.going_on, numbers, 0, 0));
}

Candidate load_candidate(ivec2 cell, int plane) {
    uvec2 words = fetch(candidates_image, cell, plane).xy;
    return Candidate(uintBitsToFloat(words.x | GOING_ON_MASK), int(words.y) >> 16,
                     float(bitfieldExtract(words.y, 3, 13)) / RANK_STEPS, int(words.y & 7u), ~words.x & GOING_ON_MASK);
}

float share_standing_out(float brightness, float threshold) {
    return saturate(brightness / threshold - 1);
}

// ---- LIGHTS: what was taken from each of those cells ----

// A plane has LIGHT_SLICES slices: the light, its spot, and its twin's.
layout(binding = LIGHTS) uniform utexture2DArray lights_image;
layout(binding = LIGHTS, rgba16ui) uniform restrict writeonly uimage2DArray lights_out;

struct Light {
    int radius;      // In steps. It is zero if nothing was taken after all.
    int joined;
    int spots;       // 1, or 2 for twins.
    vec3 covariance; // Of the pixels' places about their spot's centre: xx, yy and xy.
    uint going_on;
};

struct Spot {
    vec3 energy;
    vec2 centre; // In pixels, from the centre of its cell's first pixel.
};

const float LAST_PIXEL = CELL - 1;
const float LARGEST_COVARIANCE = LAST_PIXEL * LAST_PIXEL / 4;

void store_light(ivec2 cell, int plane, Light light) {
    uint bytes = packSnorm4x8(vec4(light.covariance / LARGEST_COVARIANCE, 0));
    uint numbers = uint(light.joined | ((light.spots - 1) << 3)) | (light.going_on << 4);
    store(lights_out, cell, plane * LIGHT_SLICES, uvec4(light.radius & 0xffff, numbers, bytes & 0xffffu, bytes >> 16));
}

Light load_light(ivec2 cell, int plane) {
    ivec4 stored = ivec4(fetch(lights_image, cell, plane * LIGHT_SLICES));
    return Light(bitfieldExtract(stored.x, 0, 16), stored.y & 7, 1 + ((stored.y >> 3) & 1),
                 unpackSnorm4x8(uint(stored.z | (stored.w << 16))).xyz * LARGEST_COVARIANCE, uint(stored.y >> 4));
}

void store_spot(ivec2 cell, int plane, int which, Spot spot) {
    store(lights_out, cell, plane * LIGHT_SLICES + 1 + which,
          uvec4(to_wide_halves(vec4(spot.energy, 0)).rgb, packUnorm4x8(vec4(spot.centre / LAST_PIXEL, 0, 0))));
}

Spot load_spot(ivec2 cell, int plane, int which) {
    uvec4 stored = fetch(lights_image, cell, plane * LIGHT_SLICES + 1 + which);
    return Spot(from_wide_halves(stored).rgb, unpackUnorm4x8(stored.a).xy * LAST_PIXEL);
}

// The terms xx, yy and xy of a place's product with itself.
vec3 products_of(vec2 place) {
    return place.xyx * place.xyy;
}

// An entry of a tile's list of lights.
uint pack_entry(ivec2 cell, int plane) {
    return uint(cell.x | (cell.y << 15) | (plane << 30));
}

ivec3 unpack_entry(uint word) {
    return ivec3(bitfieldExtract(word, 0, 15), bitfieldExtract(word, 15, 15), word >> 30);
}

// How many pixels a disc goes from its cell on each axis, rim included.
ivec2 disc_reach(int radius) {
    return ivec2(uvec2(abs(radius)) / uvec2(u.light_gap_steps)) + u.light_margin;
}

// Whether a disc from somewhere in a square of pixels can reach a tile. The arithmetic is in whole numbers.
bool reaches_tile(int radius, ivec2 first_pixel, int side, ivec2 tile) {
    ivec2 gap = max(first_pixel - (tile * TILE + TILE - 1), tile * TILE - (first_pixel + side - 1));
    ivec2 steps = min(max(gap - u.light_margin, 0) * u.light_gap_steps, 0x7fff);
    return steps.x * steps.x + steps.y * steps.y < radius * radius;
}

// ---- LIGHT_INDEX: which cells have a light, and what drawing them would cost ----

struct LightBlock {
    int cells[2];  // A bit for each, in reading order.
    int listed[2]; // The same, but of a joined square only for its first cell.
    int largest_radius;
};

struct LightTotals {
    int largest_radius;
    int cost_of_rank[RANKS]; // In entries of the tiles' lists.
};

layout(binding = LIGHT_INDEX) restrict readonly buffer IndexBlock {
    LightTotals light_totals;
    LightBlock light_blocks[];
};
layout(binding = LIGHT_INDEX) restrict buffer IndexBlockOut {
    LightTotals light_totals_out;
    LightBlock light_blocks_out[];
};

const int BLOCK_CELLS = BLOCK / CELL; // On a side.

int block_index(ivec2 block, int plane) {
    return (plane * grid_of(BLOCK).y + block.y) * grid_of(BLOCK).x + block.x;
}

int index_in_block(ivec2 cell) {
    ivec2 inner = cell & (BLOCK_CELLS - 1);
    return inner.y * BLOCK_CELLS + inner.x;
}

bool has_light(ivec2 cell, int plane) {
    int bit = index_in_block(cell);
    return bitfieldExtract(light_blocks[block_index(cell / BLOCK_CELLS, plane)].cells[bit >> 5], bit & 31, 1) != 0;
}

// The first and the last block whose lights may reach a tile.
ivec4 blocks_round(ivec2 tile) {
    ivec2 reach = disc_reach(light_totals.largest_radius);
    return ivec4(square_at(tile * TILE - reach, BLOCK), square_at(tile * TILE + TILE - 1 + reach, BLOCK));
}

#endif
