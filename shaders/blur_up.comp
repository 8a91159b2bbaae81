#version 450
#extension GL_GOOGLE_include_directive : require
// Enlarges one axis with a cubic B-spline: the transpose of blur_down.comp.
#include "blur.glsl"

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    ivec2 axis = pass.taps.zw;
    float centre = (float(axis.x != 0 ? texel.x : texel.y) + 0.5) / float(pass.images.w) - 0.5 + BLUR_MARGIN;
    int first = int(floor(centre)) - 1;
    vec4 sum = vec4(0);
    [[unroll]] for (int i = 0; i < 4; ++i)
        sum += load(pass.images.x, texel * axis.yx + (first + i) * axis) * cubic_spline(float(first + i) - centre);
    store(pass.images.y, texel, sum);
}
