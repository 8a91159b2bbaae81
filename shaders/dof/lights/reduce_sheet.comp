#version 450
#extension GL_GOOGLE_include_directive : require
// Takes each cell's light out of the sheet, and reduces the rest to two surfaces for each quad and cell: what lies in
// front of the frame, and what lies behind it. An invocation takes a cell.
#include "taking.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;

// The surface has the position of the pixel that adds the most, and its coverage is its alpha.
struct Gathered {
    vec4 light;
    float position;
    float most;
};

const Gathered NOTHING = Gathered(vec4(0), 0, 0);

Gathered gather(Gathered a, Gathered b) {
    return Gathered(a.light + b.light, b.most > a.most ? b.position : a.position, max(a.most, b.most));
}

Surfaces to_surfaces(Gathered front, Gathered behind, int level) {
    float per_pixel = share_of_a_pixel(level);
    return Surfaces(Surface(front.light * per_pixel, front.light.a * per_pixel, front.position),
                    Surface(behind.light * per_pixel, behind.light.a * per_pixel, behind.position));
}

void run() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(cell, grid_of(CELL)))
        return;
    bool holds_any = sheet_holds_any(cell);
    Candidate candidate = load_candidate(cell, SHEET_PLANE);
    float drawn = candidate.count > 0 ? share_drawn(candidate) : 0, largest_radius = 0;
    Gathered cell_front = NOTHING, cell_behind = NOTHING;
    [[dont_unroll]] for (int q = 0; q < 4; ++q) {
        Gathered front = NOTHING, behind = NOTHING;
        if (holds_any) {
            int in_front;
            Part parts[PARTS] = sheet_parts(corner_of(cell, q), in_front);
            take_light(parts, candidate, drawn, true, largest_radius);
            [[unroll]] for (int i = 0; i < 4; ++i) {
                Gathered left = Gathered(parts[i].colour, parts[i].position, sum_of(parts[i].colour));
                if ((in_front & (1 << i)) != 0)
                    front = gather(front, left);
                else
                    behind = gather(behind, left);
            }
        }
        store_quad_surfaces(corner_of(cell, q), SHEET_PLANE, to_surfaces(front, behind, FINE_LEVEL));
        cell_front = gather(cell_front, front), cell_behind = gather(cell_behind, behind);
    }
    store_cell_surfaces(cell, SHEET_PLANE, to_surfaces(cell_front, cell_behind, CELL_LEVEL));
    if (drawn > 0)
        note_drawn(cell, SHEET_PLANE, candidate, largest_radius);
}
