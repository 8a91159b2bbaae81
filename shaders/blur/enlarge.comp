#version 450
#extension GL_GOOGLE_include_directive : require
// Enlarges one axis with a cubic, a span for each invocation. Staying between the two nearest texels keeps it from
// ringing.
#include "resampling.glsl"

// The cubics of Mitchell and Netravali with B + 2 C = 1 keep centroids, and have a variance of B / 3. Zero is Catmull
// and Rom's; this B also undoes the tent on the way down.
const float B = -0.75;

// The weights of four texels, for a point `fraction` of the way from the second to the third.
vec4 cubic_weights(float fraction) {
    vec2 near = vec2(1 - fraction, fraction);
    vec2 outer = ((0.5 - B / 3) * near + B / 2 - 0.5) * near * near;
    vec2 inner = (((B - 1.5) * near + 2 - 1.5 * B) * near + 0.5) * near + B / 6;
    return vec4(outer.x, inner, outer.y);
}

void main() {
    int first = invocation_along_axis();
    mat4 texels;
    [[unroll]] for (int i = 0; i < 4; ++i)
        texels[i] = load(first + i);
    int i = 0;
    do {
        vec4 colour = texels * cubic_weights(span_fraction(i));
        store(span_start(first + 1) + i, clamp(colour, min(texels[1], texels[2]), max(texels[1], texels[2])));
    } while (++i < pass.reduction);
}
