#version 450
#extension GL_GOOGLE_include_directive : require
// Enlarges one axis, a span for each invocation. The cubic is Mitchell and Netravali's with B + 2 C = 1. A B below zero
// takes back the blur of the tent on the way down, and staying between the two nearest texels keeps it from ringing.
#include "blur.glsl"

const float B = -0.75;

void main() {
    ivec2 axis = pass.taps.zw;
    ivec2 id = ivec2(gl_GlobalInvocationID.xy);
    int first = axis.x != 0 ? id.x : id.y;
    mat4 texels;
    [[unroll]] for (int i = 0; i < 4; ++i)
        texels[i] = load(pass.images.x, id * axis.yx + (first + i) * axis);
    int i = 0;
    do {
        vec2 near = vec2(1 - span_fraction(i), span_fraction(i));
        vec2 outer = ((0.5 - B / 3) * near + (B / 2 - 0.5)) * near * near;
        vec2 inner = (((B - 1.5) * near + (2 - 1.5 * B)) * near + 0.5) * near + B / 6;
        vec4 colour = texels * vec4(outer.x, inner, outer.y);
        colour = clamp(colour, min(texels[1], texels[2]), max(texels[1], texels[2]));
        store(pass.images.y, id * axis.yx + (span_start(first + 1) + i) * axis, colour);
    } while (++i < pass.images.w);
}
