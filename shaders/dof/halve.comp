#version 450
#extension GL_GOOGLE_include_directive : require
// Meters each cell, and reduces it as if it had no light and no mixed pixel. An invocation takes a cell.
#define WRITES_SURFACES
#include "frame.glsl"
#include "cells.glsl"
#include "colour.glsl"
#include "packet.glsl"
#include "backdrop.glsl"
#include "radii.glsl"
#include "surfaces.glsl"
#include "halving.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = CELLS, rgba32ui) uniform restrict writeonly uimage2DArray cells_image;

void run() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(cell, cell_count()))
        return;
    bool defocused = false;
    Meter meter = EMPTY_METER;
    Behind behind = NOTHING_BEHIND;
    int q = 0;
    [[dont_unroll]] do {
        ivec2 quad = corner_of(cell, q);
        vec4 radii = radii_of_keys(load_radius_keys(quad));
        vec4 positions = ladder_position(radii);
        vec4 inside = pixels_inside(quad);
        defocused = defocused || positions != vec4(0);
        Pair pair = start_pair(positions, inside, 0, false);
        vec4 lights;
        [[unroll]] for (int i = 0; i < 4; ++i) {
            Part part = Part(load_light(corner_of(quad, i)), inside[i], radii[i], positions[i]);
            add_to_backdrop(behind, part);
            add_to_pair(pair, part);
            lights[i] = brightness(part.colour.rgb);
        }
        add_to_meter(meter, lights, inside, radii);
        store_quad(quad, pair, behind);
    } while (++q < 4);
    store_cell(cell, behind);

    // What is in focus is no part of a light's surroundings.
    const Cell BLACK_CELL = Cell(vec4(0, 1, 0, 1), 0, 0);
    count_store(true);
    imageStore(cells_image, cell_texel(cell, FRAME_PLANE),
               pack_cell(defocused ? read_meter(meter) : BLACK_CELL));
}
