#version 450
#extension GL_GOOGLE_include_directive : require
// The whole kernel in one pass, for radii of a few pixels. There the channels' images would cost more than their
// separability saves. An invocation takes OUTPUTS x OUTPUTS pixels, so that each fetch serves many.
#include "../common.glsl"
#include "shared.h"
#include "../complex/result.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(push_constant) uniform PassBlock { DirectPass pass; };
layout(binding = SIGNAL) uniform texture2D signal_image;
layout(binding = DIRECT_TAPS) uniform TapBlock { DirectTaps taps; };

// For each row of outputs, a column for each pixel.
mat4 sums[OUTPUTS];

vec4 load(ivec2 texel) {
    return finite_or_zero(
        texelFetch(signal_image, pass.region.origin + clamp(texel, ivec2(0), pass.region.size - 1), 0));
}

void add(mat4 signals, vec4 weights) {
    [[unroll]] for (int y = 0; y < OUTPUTS; ++y)
        sums[y] += signals * weights[y];
}

// Two windows slide away from the outputs. The kernel is symmetric, so what they hold is added before it is weighted.
void add_row(int row, ivec2 first) {
    mat4 left;
    [[unroll]] for (int x = 0; x < OUTPUTS; ++x)
        left[x] = load(first + ivec2(x, 0));
    mat4 right = left;
    add(left, taps.rows[row].taps[0]);
    int offset = 0;
    do {
        [[unroll]] for (int i = 0; i < DIRECT_STEP; ++i) {
            ++offset;
            left = mat4(load(first - ivec2(offset, 0)), left[0], left[1], left[2]);
            right = mat4(right[1], right[2], right[3], load(first + ivec2(OUTPUTS - 1 + offset, 0)));
            add(left + right, taps.rows[row].taps[offset]);
        }
    } while (offset < taps.rows[row].reach);
}

void main() {
    ivec2 first = ivec2(gl_GlobalInvocationID.xy) * OUTPUTS;
    [[unroll]] for (int y = 0; y < OUTPUTS; ++y)
        sums[y] = mat4(0);
    int row = 0;
    do {
        add_row(row, first + ivec2(0, row - pass.reach));
    } while (++row < 2 * pass.reach + OUTPUTS);

    [[unroll]] for (int i = 0; i < OUTPUTS * OUTPUTS; ++i) {
        ivec2 texel = first + ivec2(i % OUTPUTS, i / OUTPUTS);
        if (is_inside(texel, pass.region.size))
            store_result(pass.result_origin + texel, sums[i / OUTPUTS][i % OUTPUTS]);
    }
}
