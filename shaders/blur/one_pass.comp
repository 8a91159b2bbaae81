#version 450
#extension GL_GOOGLE_include_directive : require
// The whole kernel in one pass, for radii of a few pixels. There the channels' images would cost more than their
// separability saves. An invocation takes OUTPUTS x DIRECT_ROWS pixels, so that each fetch serves many.
#include "../common.glsl"
#include "shared.h"
#include "../complex/result.glsl"
#include "../complex/window.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(push_constant) uniform PassBlock { DirectPass pass; };
layout(binding = SIGNAL) uniform texture2D signal_image;
layout(binding = DIRECT_TAPS) uniform TapBlock { DirectTaps taps; };

void main() {
    ivec2 first = ivec2(gl_GlobalInvocationID.xy) * ivec2(OUTPUTS, DIRECT_ROWS);
    // A window's two parts hold the taps of the upper row of outputs, and of the lower.
    mat4 upper = mat4(0), lower = mat4(0);
    int row = 0;
    do {
        int reach = taps.rows[row].reach;
        Window window = EMPTY_WINDOW;
        int x = -reach;
        do {
            window = slide(window, taps.rows[row].taps[min(abs(x), reach + 1)].xy);
            ivec2 texel = clamp(first + ivec2(x, row - pass.reach), ivec2(0), pass.viewport.size - 1);
            add_products(upper, lower, finite_or_zero(texelFetch(signal_image, pass.viewport.origin + texel, 0)),
                         window);
        } while (++x < reach + OUTPUTS);
    } while (++row < 2 * pass.reach + DIRECT_ROWS);

    [[unroll]] for (int i = 0; i < OUTPUTS * DIRECT_ROWS; ++i) {
        ivec2 texel = first + ivec2(i % OUTPUTS, i / OUTPUTS);
        if (is_inside(texel, pass.viewport.size))
            store_result(pass.viewport.origin + texel, i < OUTPUTS ? upper[i % OUTPUTS] : lower[i % OUTPUTS]);
    }
}
