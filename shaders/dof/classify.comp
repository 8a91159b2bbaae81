#version 450
#extension GL_GOOGLE_include_directive : require
// Stores each pixel's signed radius. If any is out of focus, it opens the gates of the passes that follow. An
// invocation takes a cell.
#define WRITES_RADII
#include "frame.glsl"
#include "optics.glsl"
#include "focused.glsl"
#include "radii.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = GATE_GROUPS) restrict buffer GateBlock { uint gate_groups[GATES * GROUP_COUNT_WORDS]; };

void open_gates() {
    int word = 0;
    do {
        atomicMax(gate_groups[word], u.gated_groups[word / GROUP_COUNT_WORDS][word % GROUP_COUNT_WORDS]);
    } while (++word < GATES * GROUP_COUNT_WORDS);
}

void run() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(cell, cell_count()))
        return;
    float widest = 0;
    [[unroll]] for (int q = 0; q < 4; ++q) {
        ivec2 quad = corner_of(cell, q);
        vec4 radii = load_quad_radii(quad);
        store_radii(quad, unmixed(radii));
        widest = max(widest, largest(abs(radii)));
    }
    // Thousands may find the gates shut at once, and only one opens them.
    if (widest > SHARP && gate_groups[0] == 0 && atomicMax(gate_groups[0], 1) == 0)
        open_gates();
}
