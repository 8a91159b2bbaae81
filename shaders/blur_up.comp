#version 450
#extension GL_GOOGLE_include_directive : require
// Enlarges one axis with a cubic, a span for each invocation. Staying between the two nearest texels keeps it from
// ringing.
#include "blur.glsl"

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
        vec2 outer = (pass.cubic.x * near + pass.cubic.y) * near * near;
        vec2 inner = ((pass.cubic.z * near + pass.cubic.w) * near + 0.5) * near + pass.cubic.x + pass.cubic.y;
        vec4 colour = texels * vec4(outer.x, inner, outer.y);
        colour = clamp(colour, min(texels[1], texels[2]), max(texels[1], texels[2]));
        store(pass.images.y, id * axis.yx + (span_start(first + 1) + i) * axis, colour);
    } while (++i < pass.images.w);
}
