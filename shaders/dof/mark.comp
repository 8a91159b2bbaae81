#version 450
#extension GL_GOOGLE_include_directive : require
// Marks where each layer has pixels, and lists the quads on silhouettes. An invocation takes a cell.
#define APPENDS_EDGES
#include "frame.glsl"
#include "marking.glsl"
#include "places.glsl"
#include "edges.glsl"
#include "radii.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;

// For each of a cell's quads, the least and the greatest radius in it and in the ring of pixels round it.
void find_ranges(ivec2 cell, out vec4 nearest, out vec4 farthest) {
    ivec4 least = ivec4(0x7fffffff), greatest = -least;
    [[unroll]] for (int block = 0; block < 16; ++block) {
        ivec2 offset = ivec2(block % 4, block / 4) - 1;
        ivec4 keys = load_radius_keys(2 * cell + offset);
        [[unroll]] for (int i = 0; i < 4; ++i)
            [[unroll]] for (int q = 0; q < 4; ++q)
                if (is_inside(corner_of(offset, i) + 1 - 2 * corner_of(ivec2(0), q), ivec2(4))) {
                    least[q] = min(least[q], keys[i]);
                    greatest[q] = max(greatest[q], keys[i]);
                }
    }
    nearest = radii_of_keys(least);
    farthest = radii_of_keys(greatest);
}

void run() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(cell, cell_count()))
        return;
    vec4 nearest, farthest;
    find_ranges(cell, nearest, farthest);
    // This test is loose, and unmix.comp makes it again for each pixel.
    uint on_silhouette =
        union_of(uvec4(greaterThan(silhouette_strength(nearest, farthest), vec4(0))) << uvec4(0, 1, 2, 3));
    if (u.unmixes != 0 && on_silhouette != 0)
        append_edges(cell, on_silhouette);

    Contents contents = NO_CONTENTS;
    [[dont_unroll]] for (int q = 0; q < 4; ++q)
        contents = with_pixels(contents, radii_of_keys(load_radius_keys(corner_of(cell, q))));
    // The focus layer carries a sharp pixel a little way behind a foreground, which feathers the edge of the guess.
    if (contents.least < u.ladder.first_radius)
        contents.softest = max(contents.softest, -smallest(nearest));
    mark_cell(cell, contents);
}
