// Storage for the uniform blur. VARIANT says whether a pass reads the caller's colour and writes the caller's output.
#define WRITES_OUTPUT
#include "common.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(push_constant) uniform PassBlock { BlurPass pass; };
// For offsets 0 to reach and then a zero: the horizontal tap in xy, the vertical tap in zw.
layout(binding = BINDING_BLUR_TAPS) restrict readonly buffer TapBlock { vec4 taps[]; };
layout(binding = BINDING_BLUR_IMAGES) uniform texture2DArray images;
layout(binding = BINDING_BLUR_IMAGES_OUT, rgba32f) uniform restrict writeonly image2DArray images_out;

vec4 load_tap(int offset) {
    return taps[pass.taps.x + min(abs(offset), pass.taps.y + 1)];
}

vec4 load(int slice, ivec2 texel) {
    texel = clamp(texel, ivec2(0), pass.size.xy - 1);
    if ((VARIANT & BLUR_FROM_COLOUR) != 0)
        return finite_or_zero(texelFetch(colour_image, pass.viewport.xy + texel, 0));
    return texelFetch(images, ivec3(texel, slice), 0);
}

void store(int slice, ivec2 texel, vec4 value) {
    if (any(greaterThanEqual(uvec2(texel), uvec2(pass.size.zw))))
        return;
    if ((VARIANT & BLUR_TO_OUTPUT) != 0)
        imageStore(output_image, pass.viewport.xy + texel, value);
    else
        imageStore(images_out, ivec3(texel, slice), value);
}

// In a reduced image, texel i stands at the centre of block i - BLUR_MARGIN. Its span runs from there to the next.
int span_start(int texel) {
    return (texel - BLUR_MARGIN) * pass.images.w + pass.images.w / 2;
}

// How far along its span pixel i stands.
float span_fraction(int i) {
    return (float(pass.images.w / 2 + i) + 0.5) / float(pass.images.w) - 0.5;
}
