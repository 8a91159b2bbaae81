// SURFACES and COVERAGES hold the frame at half size, and CELLS holds it at a quarter. Each texel keeps its nearest and
// its farthest defocused surface apart, so that every layer can take its own share of it. The sheet has a plane of its
// own, whose two surfaces are what lies in front of the frame and what lies behind it.
#ifndef PHASOR_SURFACES_GLSL
#define PHASOR_SURFACES_GLSL
#include "cells.glsl"
#include "wide_halves.glsl"

// A plane has two slices of SURFACES. In COVERAGES it has one, and a second for alpha.
layout(binding = SURFACES) uniform utexture2DArray surfaces_image;
layout(binding = COVERAGES) uniform utexture2DArray coverages_image;
layout(binding = SURFACES, rgba16ui) uniform restrict writeonly uimage2DArray surfaces_out;
layout(binding = COVERAGES, r32ui) uniform restrict writeonly uimage2DArray coverages_out;

int coverage_slice(int plane) {
    return ALPHA ? 2 * plane : plane;
}

struct Surface {
    vec4 light;     // Colour and alpha, times the coverage.
    float coverage; // The share of the texel.
    float position; // On the ladder.
};

const Surface NO_SURFACE = Surface(vec4(0), 0, 0);

struct Surfaces {
    Surface nearest, farthest;
};

// The share that neither surface covers.
float share_in_focus(Surfaces surfaces) {
    return 1 - surfaces.nearest.coverage - surfaces.farthest.coverage;
}

// A surface's fourth number is its position, in steps above the lowest, and under that one bit. Most texels are
// *plain*: wholly one surface, or wholly in focus. They leave that bit clear, and store nothing else.
const float POSITION_STEPS = 512; // For each layer.
const float LOWEST_POSITION = -32;
const uint HAS_MORE = 1;

bool is_plain(Surfaces surfaces) {
    const float WHOLE = 0.9999;
    bool is_one_surface = surfaces.nearest.coverage > WHOLE && surfaces.nearest.position != 0 && !ALPHA;
    bool is_empty = surfaces.nearest.position == 0 && surfaces.nearest.coverage == 0;
    return surfaces.farthest.position == 0 && (is_one_surface || is_empty);
}

uvec4 pack_surface(Surface surface, bool has_more) {
    uint steps = uint((surface.position - LOWEST_POSITION) * POSITION_STEPS + 0.5);
    return uvec4(to_wide_halves(surface.light).rgb, 2 * steps + (has_more ? HAS_MORE : 0));
}

// As it is in a plain texel.
Surface unpack_surface(uvec4 stored) {
    float position = float(stored.a >> 1) / POSITION_STEPS + LOWEST_POSITION;
    return Surface(vec4(from_wide_halves(stored).rgb, 0), position != 0 ? 1 : 0, position);
}

// The two coverages and the two alphas.
vec4 shares_of(Surfaces surfaces) {
    return vec4(surfaces.nearest.coverage, surfaces.farthest.coverage, surfaces.nearest.light.a,
                surfaces.farthest.light.a);
}

void store_quad_surfaces(ivec2 quad, int plane, Surfaces surfaces) {
    store(surfaces_out, quad, 2 * plane, pack_surface(surfaces.nearest, !is_plain(surfaces)));
    if (is_plain(surfaces))
        return;
    store(surfaces_out, quad, 2 * plane + 1, pack_surface(surfaces.farthest, false));
    store(coverages_out, quad, coverage_slice(plane), uvec4(packUnorm2x16(shares_of(surfaces).xy)));
    if (ALPHA)
        store(coverages_out, quad, coverage_slice(plane) + 1, uvec4(packUnorm2x16(shares_of(surfaces).zw)));
}

void store_cell_surfaces(ivec2 cell, int plane, Surfaces surfaces) {
    store_cell(cell, plane, CELL_NEAREST, pack_surface(surfaces.nearest, !is_plain(surfaces)));
    if (is_plain(surfaces))
        return;
    store_cell(cell, plane, CELL_FARTHEST, pack_surface(surfaces.farthest, false));
    store_cell(cell, plane, CELL_SHARES, to_fractions(shares_of(surfaces)));
}

// Loading has two steps, so that a pass can ask for many texels before it waits for the first. Each lies
// in the viewport.
uvec4 fetch_surfaces(ivec2 texel, int level, int plane) {
    return level == FINE_LEVEL ? fetch(surfaces_image, texel, 2 * plane) : fetch_cell(texel, plane, CELL_NEAREST);
}

bool has_more(uvec4 fetched) {
    return (fetched.a & HAS_MORE) != 0;
}

Surfaces unpack_surfaces(uvec4 fetched, ivec2 texel, int level, int plane) {
    Surfaces surfaces = Surfaces(unpack_surface(fetched), NO_SURFACE);
    if (!has_more(fetched))
        return surfaces;
    vec4 shares = vec4(0);
    if (level == FINE_LEVEL) {
        surfaces.farthest = unpack_surface(fetch(surfaces_image, texel, 2 * plane + 1));
        shares.xy = unpackUnorm2x16(fetch(coverages_image, texel, coverage_slice(plane)).x);
        if (ALPHA)
            shares.zw = unpackUnorm2x16(fetch(coverages_image, texel, coverage_slice(plane) + 1).x);
    } else {
        surfaces.farthest = unpack_surface(fetch_cell(texel, plane, CELL_FARTHEST));
        shares = from_fractions(fetch_cell(texel, plane, CELL_SHARES));
    }
    surfaces.nearest.coverage = shares.x, surfaces.farthest.coverage = shares.y;
    surfaces.nearest.light.a = shares.z, surfaces.farthest.light.a = shares.w;
    return surfaces;
}

#endif
