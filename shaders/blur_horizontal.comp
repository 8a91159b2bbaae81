#version 450
#extension GL_GOOGLE_include_directive : require
// One channel's horizontal pass: real colour in, complex colour out. Taps slide through registers over four outputs.
#include "blur.glsl"

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy) * ivec2(OUTPUTS, 1);
    vec4 real[OUTPUTS], imaginary[OUTPUTS];
    vec2 window[OUTPUTS];
    [[unroll]] for (int i = 0; i < OUTPUTS; ++i) {
        real[i] = imaginary[i] = vec4(0);
        window[i] = vec2(0);
    }
    int x = -pass.taps.y;
    do {
        [[unroll]] for (int i = OUTPUTS - 1; i > 0; --i)
            window[i] = window[i - 1];
        window[0] = load_tap(x).xy;
        vec4 colour = load(pass.images.x, texel + ivec2(x, 0));
        [[unroll]] for (int i = 0; i < OUTPUTS; ++i) {
            real[i] += colour * window[i].x;
            imaginary[i] += colour * window[i].y;
        }
    } while (++x < pass.taps.y + OUTPUTS);
    [[unroll]] for (int i = 0; i < OUTPUTS; ++i) {
        store(BLUR_REAL, texel + ivec2(i, 0), real[i]);
        store(BLUR_IMAGINARY, texel + ivec2(i, 0), imaginary[i]);
    }
}
