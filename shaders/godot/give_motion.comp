#version 450
#extension GL_GOOGLE_include_directive : require
// Gives blurred pixels their new motion, and FSR 2 its reactive mask, which is the picture's alpha.
#include "motion.glsl"

layout(binding = 0) uniform texture2D tiles_image;
layout(binding = 1) uniform texture2D blurred_shares_image;
layout(binding = 2) uniform texture2D depth_image;
layout(binding = 3, rg16f) uniform restrict image2D motion_image;
layout(binding = 4, rgba16f) uniform restrict image2D picture;

// Pixels in a frame. Light that moves this fast leaves a trace if FSR 2 keeps much of the last frame.
const float FAST = 1;

Moments moments_at(ivec2 pixel) {
    vec2 place = (vec2(pixel) + 0.5) / TILE - 0.5;
    ivec2 first = ivec2(floor(place));
    vec2 past = fract(place);
    return mix(mix(load(tiles_image, first), load(tiles_image, first + ivec2(1, 0)), past.x),
               mix(load(tiles_image, first + ivec2(0, 1)), load(tiles_image, first + ivec2(1, 1)), past.x), past.y);
}

void main() {
    ivec2 pixel = own_pixel();
    vec2 size = vec2(imageSize(picture));
    float share = load(blurred_shares_image, pixel).r;
    if (!is_inside(pixel, imageSize(picture)) || !(share > 0))
        return;
    vec2 own = motion_of(imageLoad(motion_image, pixel).xy, load(depth_image, pixel).r, size);
    Moments sums = moments_at(pixel) + 1e-12 * Moments(own, dot(own, own), 1);
    vec3 means = sums.xyz / sums.w;
    imageStore(motion_image, pixel, vec4(mix(own, means.xy, share) / size, 0, 0));

    if (is_upscaled != 0) {
        vec4 colour = imageLoad(picture, pixel);
        imageStore(picture, pixel, vec4(colour.rgb, max(colour.a, share * min(sqrt(means.z) / FAST, 1))));
    }
}
