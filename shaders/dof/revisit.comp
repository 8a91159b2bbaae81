#version 450
#extension GL_GOOGLE_include_directive : require
// Halves again the few cells that have a light or a mixed pixel. This time the light is taken out, and each part of a
// pixel goes to its own surface. An invocation takes a cell.
#define WRITES_SURFACES
#include "frame.glsl"
#include "colour.glsl"
#include "lights.glsl"
#include "packet.glsl"
#include "backdrop.glsl"
#include "places.glsl"
#include "radii.glsl"
#include "revisits.glsl"
#include "surfaces.glsl"
#include "halving.glsl"
#include "taking.glsl"

layout(local_size_x = PLACES_IN_GROUP) in;

void run() {
    if (place_index() >= revisit_count)
        return;
    ivec2 cell = unpack_place(revisits[u.first_revisit + place_index()]);
    Candidate candidate = Candidate(1, 0, 0);
    if (has_reason(cell, FOR_LIGHT))
        candidate = load_candidate(cell, FRAME_PLANE);
    float drawn = share_in_budget(candidate.rank);

    Moments moments = NO_MOMENTS;
    Behind behind = NOTHING_BEHIND;
    int q = 0;
    [[dont_unroll]] do {
        ivec2 quad = corner_of(cell, q);
        Radii radii = load_radii(quad);
        vec4 positions = ladder_position(radii.own);
        float other_position = ladder_position(vec4(radii.other)).x;
        Pair pair = start_pair(positions, pixels_inside(quad), other_position, sum_of(radii.other_share) > 0);
        int i = 0;
        [[dont_unroll]] do {
            ivec2 pixel = corner_of(quad, i);
            vec4 colour = load_usable_colour(pixel);
            float share = radii.other_share.x;
            float inside = float(is_inside(pixel, u.size));
            Part parts[2] = Part[2](
                Part(to_light(own_colour(colour, radii, share)), inside * (1 - share), radii.own.x, positions.x),
                Part(to_light(other_colour(colour, radii, share)), inside * share, radii.other, other_position));
            [[unroll]] for (int j = 0; j < 2; ++j) {
                Part left = take_light(parts[j], vec2(pixel - cell * CELL), candidate, drawn, moments);
                add_to_backdrop(behind, left);
                add_to_pair(pair, left);
            }
            radii.own = radii.own.yzwx, radii.other_share = radii.other_share.yzwx, positions = positions.yzwx;
        } while (++i < 4);
        store_quad(quad, pair, behind);
    } while (++q < 4);
    store_cell(cell, behind);
    if (moments.weight > 0)
        store_light(cell, FRAME_PLANE, moments, candidate.radius);
}
