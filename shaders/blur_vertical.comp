#version 450
#extension GL_GOOGLE_include_directive : require
// One channel's vertical pass. The weights are in the taps, so only the real part is needed; it joins the sum.
#include "blur.glsl"

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy) * ivec2(1, OUTPUTS);
    vec4 sums[OUTPUTS];
    vec2 window[OUTPUTS];
    [[unroll]] for (int i = 0; i < OUTPUTS; ++i) {
        sums[i] = vec4(0);
        window[i] = vec2(0);
    }
    int y = -pass.taps.y;
    do {
        [[unroll]] for (int i = OUTPUTS - 1; i > 0; --i)
            window[i] = window[i - 1];
        window[0] = load_tap(y).zw;
        vec4 real = load(BLUR_REAL, texel + ivec2(0, y));
        vec4 imaginary = load(BLUR_IMAGINARY, texel + ivec2(0, y));
        [[unroll]] for (int i = 0; i < OUTPUTS; ++i)
            sums[i] += real * window[i].x - imaginary * window[i].y;
    } while (++y < pass.taps.y + OUTPUTS);
    [[unroll]] for (int i = 0; i < OUTPUTS; ++i) {
        if (pass.images.z != 0)
            sums[i] += load(BLUR_SUM, texel + ivec2(0, i));
        store(BLUR_SUM, texel + ivec2(0, i), sums[i]);
    }
}
