// What reducing and enlarging share. In a reduced image, texel i stands at the centre of block i - BLUR_MARGIN, and its
// span is the pixels from there to the next texel.
#include "../common.glsl"
#include "shared.h"
#include "../complex/result.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(push_constant) uniform PassBlock { ResamplingPass pass; };
layout(binding = SIGNAL) uniform texture2D signal_image;

int invocation_along_axis() {
    return int(pass.axis.x != 0 ? gl_GlobalInvocationID.x : gl_GlobalInvocationID.y);
}

// The texel at `along` on this invocation's row or column.
ivec2 texel_at(int along) {
    return ivec2(gl_GlobalInvocationID.xy) * pass.axis.yx + along * pass.axis;
}

vec4 load(int along) {
    ivec2 texel = clamp(texel_at(along), ivec2(0), pass.from.size - 1);
    return finite_or_zero(texelFetch(signal_image, pass.from.origin + texel, 0));
}

void store(int along, vec4 value) {
    if (is_inside(texel_at(along), pass.to.size))
        store_result(pass.to.origin + texel_at(along), value);
}

int span_start(int texel) {
    return (texel - BLUR_MARGIN) * pass.reduction + pass.reduction / 2;
}

// How far along its span pixel i stands.
float span_fraction(int i) {
    return (float(pass.reduction / 2 + i) + 0.5) / float(pass.reduction) - 0.5;
}
