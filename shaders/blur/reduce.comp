#version 450
#extension GL_GOOGLE_include_directive : require
// Reduces one axis with a tent. An invocation goes once through the spans round RESAMPLED texels.
#include "resampling.glsl"

void main() {
    int first = invocation_along_axis() * RESAMPLED;
    vec4 sum = vec4(0);
    int texel = first - 1;
    do {
        vec4 next = vec4(0);
        int i = 0;
        do {
            vec4 colour = load(span_start(texel) + i) / float(pass.reduction);
            sum += colour * (1 - span_fraction(i));
            next += colour * span_fraction(i);
        } while (++i < pass.reduction);
        if (texel >= first)
            store(texel, sum);
        sum = next;
    } while (++texel < first + RESAMPLED);
}
