#version 450
#extension GL_GOOGLE_include_directive : require
// Averages the cells' metering over ever larger squares. An invocation takes a texel of MIDDLE_LEVEL and all below it,
// and its work group goes on to one texel of the top.
#include "frame.glsl"
#include "cells.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = CELLS) uniform utexture2DArray cells_image;
layout(binding = PYRAMID, rg32ui) uniform restrict writeonly uimage2DArray pyramid_image;

const int MIDDLE_LEVEL = PYRAMID_BASE + 2;

shared vec4 means[GROUP][GROUP];

vec4 store(int level, ivec2 texel, vec4 sum_of_four) {
    count_store(false);
    if (is_inside(texel, pyramid_size(level)))
        imageStore(pyramid_image, ivec3(pyramid_texel(level, texel), 0), pack_metering(sum_of_four / 4).xyxy);
    return sum_of_four / 4;
}

vec4 make_base(ivec2 texel) {
    vec4 sum = vec4(0);
    int plane = 0;
    do {
        [[unroll]] for (int i = 0; i < 4; ++i) {
            ivec2 cell = corner_of(texel, i);
            count_fetch(true);
            uvec2 words = texelFetch(cells_image, cell_texel(min(cell, cell_count() - 1), plane), 0).xy;
            sum += unpack_metering(words * uint(is_inside(cell, cell_count())));
        }
    } while (++plane < u.planes);
    return store(PYRAMID_BASE, texel, sum);
}

vec4 make_middle(ivec2 texel) {
    vec4 sum = vec4(0);
    [[dont_unroll]] for (int i = 0; i < 4; ++i) {
        vec4 inner = vec4(0);
        [[dont_unroll]] for (int j = 0; j < 4; ++j)
            inner += make_base(corner_of(corner_of(texel, i), j));
        sum += store(PYRAMID_BASE + 1, corner_of(texel, i), inner);
    }
    return store(MIDDLE_LEVEL, texel, sum);
}

void run() {
    ivec2 local = ivec2(gl_LocalInvocationID.xy);
    means[local.y][local.x] = make_middle(ivec2(gl_GlobalInvocationID.xy));
    [[unroll]] for (int level = MIDDLE_LEVEL + 1; level <= PYRAMID_TOP; ++level) {
        barrier();
        int apart = 1 << level - MIDDLE_LEVEL - 1;
        if (((local.x | local.y) & 2 * apart - 1) == 0)
            means[local.y][local.x] =
                store(level, ivec2(gl_GlobalInvocationID.xy) / (2 * apart),
                      means[local.y][local.x] + means[local.y][local.x + apart] + means[local.y + apart][local.x] +
                          means[local.y + apart][local.x + apart]);
    }
}
