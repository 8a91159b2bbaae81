#version 450
#extension GL_GOOGLE_include_directive : require
// Finds the rectangle of cells that holds each layer's pixels.
#include "layers.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = BOUNDS) restrict buffer BoundsBlock { Bounds bounds[]; };

void run() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(cell, cell_count()))
        return;
    Radii radii[4];
    [[unroll]] for (int q = 0; q < 4; ++q)
        radii[q] = load_radii(corner_of(cell, q));
    for (int index = 0; index < exact.count; ++index) {
        vec4 shares = vec4(0);
        [[unroll]] for (int q = 0; q < 4; ++q)
            shares += share_past(exact.layers[index].into, radii[q]) - share_past(exact.layers[index].out_of, radii[q]);
        if (sum_of(shares) > 0)
            [[unroll]] for (int axis = 0; axis < 2; ++axis) {
                atomicMax(bounds[index].to_end[axis], cell_count()[axis] - cell[axis]);
                atomicMax(bounds[index].end[axis], cell[axis] + 1);
            }
    }
}
