#version 450
#extension GL_GOOGLE_include_directive : require
// Reduces one axis with a tent. An invocation goes once through the spans round RESAMPLED texels.
#include "blur.glsl"

void main() {
    ivec2 axis = pass.taps.zw;
    ivec2 id = ivec2(gl_GlobalInvocationID.xy);
    int first = (axis.x != 0 ? id.x : id.y) * RESAMPLED;
    vec4 sum = vec4(0);
    int texel = first - 1;
    do {
        vec4 next = vec4(0);
        int i = 0;
        do {
            vec4 colour = load(pass.images.x, id * axis.yx + (span_start(texel) + i) * axis) / float(pass.images.w);
            sum += colour * (1 - span_fraction(i));
            next += colour * span_fraction(i);
        } while (++i < pass.images.w);
        if (texel >= first)
            store(pass.images.y, id * axis.yx + texel * axis, sum);
        sum = next;
    } while (++texel < first + RESAMPLED);
}
