#version 450
#extension GL_GOOGLE_include_directive : require
// Takes each cell's light out of the sheet, and reduces the rest to two surfaces for each quad: what lies in front of
// the frame, and what lies behind it.
#define WRITES_SURFACES
#include "frame.glsl"
#include "cells.glsl"
#include "colour.glsl"
#include "lights.glsl"
#include "optics.glsl"
#include "focused.glsl"
#include "packet.glsl"
#include "sheet.glsl"
#include "surfaces.glsl"
#include "taking.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = CELLS) uniform utexture2DArray cells_image;

// Sums over a quad. The surface has the position of the pixel that adds the most.
struct Gathered {
    Surface sums;
    float most;
};

const Gathered NOTHING_GATHERED = Gathered(NO_SURFACE, 0);

void gather(inout Gathered gathered, Part part, bool counts) {
    vec4 colour = part.colour * float(counts);
    gathered.sums.colour += colour;
    gathered.sums.position = mix(gathered.sums.position, part.position, sum_of(colour) > gathered.most);
    gathered.most = max(gathered.most, sum_of(colour));
}

// Light with no alpha gets the least coverage that a surface can have, and a colour to match.
Surface to_surface(Gathered gathered) {
    float steps = max(round(gathered.sums.colour.a * PIXEL_STEPS), sign(gathered.most));
    return Surface(gathered.sums.colour * PIXEL_STEPS / max(steps, 1), steps / (4 * PIXEL_STEPS),
                   gathered.sums.position);
}

void run() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(cell, cell_count()))
        return;
    count_fetch(true);
    bool wanted =
        as_metering(unpack_cell(texelFetch(cells_image, cell_texel(cell, SHEET_PLANE), 0)).metering).far_weight > 0;
    Candidate candidate = load_candidate(cell, SHEET_PLANE);
    float drawn = share_in_budget(candidate.rank);
    Moments moments = NO_MOMENTS;
    const int PIXELS = CELL * CELL;
    Gathered front = NOTHING_GATHERED, behind = NOTHING_GATHERED;
    for (int i = 0; wanted && i < PIXELS; ++i) {
        ivec2 quad = corner_of(cell, i / 4);
        ivec2 place = corner_of(quad, i % 4);
        SheetPixel pixel = load_sheet(place);
        vec2 positions = ladder_position(vec4(pixel.radius, pixel.frame_radius, 0, 0)).xy;
        float counts = float(is_inside(place, u.size)) * abs(sign(positions.x));
        // A light just behind the frame would shine through it, as one on the frame's own surface does.
        float apart = pixel.in_front || positions.y == 0 ? 1 : saturate(positions.x - positions.y - LEAST_PEELED_RUNGS);
        Part part = Part(to_light(pixel.colour) * counts, 1, pixel.radius, positions.x);
        part = take_light(part, vec2(place - cell * CELL), candidate, drawn * apart, moments);
        gather(front, part, pixel.in_front);
        gather(behind, part, !pixel.in_front);
        if (i % 4 == 3) {
            store_surfaces(quad, SHEET_PLANE, to_surface(front), to_surface(behind));
            front = behind = NOTHING_GATHERED;
        }
    }
    if (!wanted)
        [[unroll]] for (int i = 0; i < 4; ++i)
            store_surfaces(corner_of(cell, i), SHEET_PLANE, NO_SURFACE, NO_SURFACE);
    if (moments.weight > 0)
        store_light(cell, SHEET_PLANE, moments, candidate.radius);
}
