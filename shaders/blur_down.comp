#version 450
#extension GL_GOOGLE_include_directive : require
// Reduces one axis with a cubic B-spline. Texel i stands at the centre of block i - BLUR_MARGIN.
#include "blur.glsl"

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    ivec2 axis = pass.taps.zw;
    int reduction = pass.images.w;
    float centre = (float((axis.x != 0 ? texel.x : texel.y) - BLUR_MARGIN) + 0.5) * float(reduction) - 0.5;
    int first = int(floor(centre)) - 2 * reduction + 1;
    vec4 sum = vec4(0);
    int i = first;
    do {
        sum += load(pass.images.x, texel * axis.yx + i * axis) * cubic_spline((float(i) - centre) / float(reduction));
    } while (++i < first + 4 * reduction);
    store(pass.images.y, texel, sum / float(reduction));
}
