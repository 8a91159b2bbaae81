#version 450
#extension GL_GOOGLE_include_directive : require
// Stores each pixel's signed radius, marks where each layer has pixels, lists the quads on silhouettes, and meters the
// light. An invocation takes a cell.
#define WRITES_RADII
#define APPENDS_EDGES
#include "frame.glsl"
#include "cells.glsl"
#include "colour.glsl"
#include "marking.glsl"
#include "optics.glsl"
#include "focused.glsl"
#include "edges.glsl"
#include "radii.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = CELLS, rgba32ui) uniform restrict writeonly uimage2DArray cells_image;

// For each of a cell's quads, the least and the greatest depth in it and in the ring of pixels round it.
struct DepthRanges {
    vec4 least, greatest;
};

// `pixel` is counted from the cell's first, and known when compiling.
float load_into_ranges(ivec2 cell, ivec2 pixel, inout DepthRanges ranges) {
    float depth = load_depth(cell * CELL + pixel);
    [[unroll]] for (int q = 0; q < 4; ++q)
        if (is_inside(pixel + 1 - 2 * corner_of(ivec2(0), q), ivec2(4))) {
            ranges.least[q] = min(ranges.least[q], depth);
            ranges.greatest[q] = max(ranges.greatest[q], depth);
        }
    return depth;
}

void load_ring_into_ranges(ivec2 cell, inout DepthRanges ranges) {
    [[unroll]] for (int i = -1; i < CELL; ++i) {
        load_into_ranges(cell, ivec2(i, -1), ranges);
        load_into_ranges(cell, ivec2(CELL, i), ranges);
        load_into_ranges(cell, ivec2(i + 1, CELL), ranges);
        load_into_ranges(cell, ivec2(-1, i + 1), ranges);
    }
}

// `radii` has a column for each quad. A cell that is all in focus is spared its colours, and counts as black.
Cell meter(ivec2 cell, mat4 radii, bool defocused) {
    Meter meter = EMPTY_METER;
    int q = 0;
    do {
        ivec2 quad = corner_of(cell, q);
        vec4 lights;
        [[unroll]] for (int i = 0; i < 4; ++i)
            lights[i] = brightness(load_light(corner_of(quad, i)).rgb);
        add_to_meter(meter, lights, pixels_inside(quad), radii[0]);
        radii = mat4(radii[1], radii[2], radii[3], radii[0]);
    } while (defocused && ++q < 4);
    return defocused ? read_meter(meter) : Cell(vec4(0, 1, 0, 1), 0, 0);
}

void run() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(cell, cell_count()))
        return;
    DepthRanges ranges = DepthRanges(vec4(FARTHEST), vec4(-FARTHEST));
    load_ring_into_ranges(cell, ranges);
    mat4 radii;
    [[unroll]] for (int q = 0; q < 4; ++q) {
        ivec2 quad = corner_of(cell, q);
        vec4 depths;
        [[unroll]] for (int i = 0; i < 4; ++i)
            depths[i] = load_into_ranges(cell, corner_of(corner_of(ivec2(0), q), i), ranges);
        vec4 found = radii_at(depths, 2 * quad.x + ivec4(0, 1, 0, 1), 2 * quad.y + ivec4(0, 0, 1, 1));
        radii[q] = store_radii(quad, unmixed(found)).own;
    }
    // Depth may rise or fall with distance.
    vec4 a = radii_at(ranges.least, ivec4(cell.x * CELL), ivec4(cell.y * CELL));
    vec4 b = radii_at(ranges.greatest, ivec4(cell.x * CELL), ivec4(cell.y * CELL));
    vec4 nearest = min(a, b);
    vec4 farthest = max(a, b);
    Contents contents = NO_CONTENTS;
    [[dont_unroll]] for (int q = 0; q < 4; ++q) {
        contents = with_pixels(contents, radii[0]);
        radii = mat4(radii[1], radii[2], radii[3], radii[0]);
    }
    // The focus layer carries a sharp pixel a little way behind a foreground, which feathers the edge of the guess.
    if (contents.least < u.ladder.first_radius)
        contents.softest = max(contents.softest, -smallest(nearest));
    mark_cell(cell, contents);
    // This test is loose, and unmix.comp makes it again for each pixel.
    uint on_silhouette =
        union_of(uvec4(greaterThan(silhouette_strength(nearest, farthest), vec4(0))) << uvec4(0, 1, 2, 3));
    if (u.unmixes != 0 && on_silhouette != 0)
        append_edges(cell, on_silhouette);
    count_store(true);
    imageStore(cells_image, cell_texel(cell, FRAME_PLANE), pack_cell(meter(cell, radii, is_defocused(contents))));
}
