#version 450
#extension GL_GOOGLE_include_directive : require
// Gives Godot the blurred picture, in place of the sharp one.
#include "filter.glsl"

layout(binding = 0) uniform texture2D blurred_image;
layout(binding = 1) uniform texture2D depth_image;
layout(binding = 2, rgba16f) uniform restrict image2D picture;
layout(push_constant) uniform Constants {
    float sharp_depth;  // What is nearer stays sharp,
    float fading_depth; // and the blur fades in up to here.
    float blurs_alpha;
    float unused;
};

void main() {
    ivec2 pixel = own_pixel();
    if (!is_inside(pixel, imageSize(picture)))
        return;
    vec4 sharp = imageLoad(picture, pixel);
    vec4 colour = load(blurred_image, pixel);
    if (fading_depth < sharp_depth)
        colour = mix(colour, sharp, smoothstep(fading_depth, sharp_depth, load(depth_image, pixel).r));
    if (blurs_alpha == 0)
        colour.a = sharp.a;
    imageStore(picture, pixel, colour);
}
