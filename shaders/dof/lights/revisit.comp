#version 450
#extension GL_GOOGLE_include_directive : require
// Reduces again the few cells that have a light or a mixed pixel. This time the light is taken out, and each part of a
// pixel goes to its own surface. An invocation takes a cell.
#include "../data/lists.glsl"
#include "taking.glsl"

layout(local_size_x = REVISITS_PER_GROUP) in;

void run() {
    int entry = group_index() * REVISITS_PER_GROUP + int(gl_LocalInvocationIndex);
    if (entry >= revisit_list.count)
        return;
    ivec2 cell = unpack_place(revisits[u.first_revisit + entry]);
    Candidate candidate = u.light_budget > 0 ? load_candidate(cell, FRAME_PLANE) : NO_CANDIDATE;
    float drawn = candidate.count > 0 ? share_drawn(candidate) : 0, largest_radius = 0;
    Sums cell_sums = NO_SUMS;
    [[dont_unroll]] for (int q = 0; q < 4; ++q) {
        Part parts[PARTS] = frame_parts(corner_of(cell, q));
        [[dont_flatten]] if (drawn > 0)
            take_light(parts, candidate, drawn, false, largest_radius);
        Sums sums = NO_SUMS;
        [[unroll]] for (int i = 0; i < PARTS; ++i)
            if (is_present(parts, i))
                sums = add(sums, parts[i]);
        finish_quad(sums, corner_of(cell, q));
        cell_sums = add(cell_sums, sums);
    }
    finish_cell(cell_sums, cell);
    if (drawn > 0)
        note_drawn(cell, FRAME_PLANE, candidate, largest_radius);
}
