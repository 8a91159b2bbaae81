// How bright a region is. CELLS has this for each cell, and PYRAMID for ever larger squares.
#ifndef PHASOR_METERING_GLSL
#define PHASOR_METERING_GLSL
#include "cells.glsl"

// Two weighted sums of brightness, each with the sum of its weights. The first counts all pixels alike, and the second
// counts them the more the farther they are. Meterings add, so they are vectors.
#define Metering vec4

float plain_mean(Metering metering) {
    return metering.x / max(metering.y, 1e-30);
}

float far_mean(Metering metering) {
    return metering.z / max(metering.w, 1e-30);
}

// Brighter light is metered as this, which keeps the weighted sums finite.
const float BRIGHTEST_METERED = 1e15;

// The top half of a float keeps its range, and has the precision that a threshold needs.
uvec4 to_top_halves(vec4 numbers) {
    return (floatBitsToUint(numbers) + 0x8000u) >> 16;
}

vec4 from_top_halves(uvec4 stored) {
    return uintBitsToFloat(stored << 16);
}

// Finds a cell's brightest defocused pixels.
struct Peak {
    float brightness;
    float radius, weight; // Sums, weighted by the square of the brightness.
};

const Peak NO_PEAK = Peak(0, 0, 0);

void add_to_peak(inout Peak peak, vec3 colour, float radius, float position) {
    float light = position != 0 ? min(brightness(colour), BRIGHTEST_METERED) : 0;
    peak = Peak(max(peak.brightness, light), peak.radius + square(light) * radius, peak.weight + square(light));
}

// A screen shows nothing darker than this.
const float DARKEST = WORKING_WHITE / 16;

// The reciprocal of a cell's brightness, times its far weight. The pyramid's second slice sums it for a harmonic mean,
// which is low wherever any of a region is dark. What is transparent is not dark, since anything may show through it.
float darkness_of(Metering metering, float alpha) {
    return metering.w * square(alpha) / max(far_mean(metering) + DARKEST * alpha, 1e-30);
}

void store_metering(ivec2 cell, int plane, Metering metering, Peak peak, float darkness) {
    uint radius = to_fractions(vec4(radius_as_share(peak.radius / max(peak.weight, 1e-30)))).x;
    store_cell(cell, plane, CELL_METERING, to_top_halves(metering));
    store_cell(cell, plane, CELL_PEAK, uvec4(to_top_halves(vec4(peak.brightness, darkness, 0, 0)).xy, radius, 0));
}

Metering load_metering(ivec2 cell, int plane) {
    return from_top_halves(fetch_cell(cell, plane, CELL_METERING));
}

float load_darkness(ivec2 cell, int plane) {
    return from_top_halves(fetch_cell(cell, plane, CELL_PEAK)).y;
}

// Its weight is 1.
Peak load_peak(ivec2 cell, int plane) {
    uvec4 stored = fetch_cell(cell, plane, CELL_PEAK);
    return Peak(from_top_halves(stored).x, share_as_radius(from_fractions(stored).z), 1);
}

// As a word, by which peaks sort.
uint pack_peak(float light, float radius) {
    return (to_top_halves(vec4(min(light, BRIGHTEST_METERED))).x << 16) | to_fractions(vec4(radius_as_share(radius))).x;
}

Peak unpack_peak(uint word) {
    return Peak(uintBitsToFloat(word & 0xffff0000u), share_as_radius(from_fractions(uvec4(word & 0xffffu)).x), 1);
}

// What `light` adds to a cell's metering, if it covers `share` of the cell at this position on the ladder.
Metering metering_of(vec3 light, float share, float position) {
    vec2 plain = vec2(min(brightness(light), BRIGHTEST_METERED), share);
    return Metering(plain, plain * exp2(FAR_BIAS * position));
}

ivec2 pyramid_size(int level) {
    return ((u.size - 1) >> level) + 1;
}

// The pyramid's levels lie in a row, from the finest. Level L starts after W (1 - 2^(BASE - L)) texels, where W is
// twice the base's width, rounded up to halve evenly.
ivec2 pyramid_page(int level) {
    int row = pyramid_size(PYRAMID_TOP).x << (PYRAMID_TOP - PYRAMID_BASE + 1);
    return ivec2(row - (row >> (level - PYRAMID_BASE)), 0);
}

#endif
