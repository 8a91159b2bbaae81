#version 450
#extension GL_GOOGLE_include_directive : require
// Finds how far each pixel is blurred, and sums the motion of the blurred light in each tile.
#include "motion.glsl"

layout(binding = 0) uniform texture2D sharp_image;
layout(binding = 1) uniform texture2D blurred_image;
layout(binding = 2) uniform texture2D depth_image;
layout(binding = 3) uniform texture2D motion_image;
layout(binding = 4, r32f) uniform restrict writeonly image2D blurred_shares_out;
layout(binding = 5, rgba32f) uniform restrict writeonly image2D tiles_out;

// Of the change, over the detail that is there. An edge with a radius of 2 pixels stays under the first, and keeps its
// anti-aliasing. One with a radius of 6 passes the second.
const float SLIGHT_CHANGE = 0.1, FULL_CHANGE = 0.4;
const int SPACING = 2;
// Distances that differ by this factor are of two surfaces.
const float STEP = 1.1;
// No change of less than this share of a colour is seen.
const float UNSEEN = 0.01;

shared Moments sums[TILE * TILE];

vec3 as_seen(vec4 colour) {
    vec3 light = max(colour.rgb, 0);
    return light / (1 + light);
}

float share_blurred(ivec2 pixel) {
    vec3 sharp_sum = vec3(0), blurred_sum = vec3(0);
    float squares = 0, change = 0, farthest = 1;
    for (int i = 0; i < 9; ++i) {
        ivec2 tap = pixel + SPACING * ivec2(i % 3 - 1, i / 3 - 1);
        vec3 sharp = as_seen(load(sharp_image, tap)), blurred = as_seen(load(blurred_image, tap));
        sharp_sum += sharp, blurred_sum += blurred;
        squares += dot(sharp, sharp) + dot(blurred, blurred);
        change += dot(sharp - blurred, sharp - blurred);
        farthest = min(farthest, load(depth_image, tap).r);
    }
    // The edge of a sharp thing keeps its motion, whatever shines beside it.
    if (load(sharp_image, pixel).rgb == load(blurred_image, pixel).rgb && load(depth_image, pixel).r > STEP * farthest)
        return 0;
    float detail = max(squares - (dot(sharp_sum, sharp_sum) + dot(blurred_sum, blurred_sum)) / 9, 0);
    return smoothstep(SLIGHT_CHANGE, FULL_CHANGE, change / (detail + UNSEEN * UNSEEN * squares + 1e-12));
}

void main() {
    ivec2 pixel = own_pixel(), size = imageSize(blurred_shares_out);
    Moments own = Moments(0);
    if (is_inside(pixel, size)) {
        float depth = load(depth_image, pixel).r;
        float share = depth < sharp_depth ? share_blurred(pixel) : 0;
        imageStore(blurred_shares_out, pixel, vec4(share));
        vec2 motion = motion_of(load(motion_image, pixel).xy, depth, vec2(size));
        // By the square of its change, a lamp outweighs the many pixels that get its light.
        float spread = largest(abs(load(sharp_image, pixel) - load(blurred_image, pixel)).rgb);
        if (spread < 1e5) // Not so for a colour that is no number.
            own = Moments(motion, dot(motion, motion), 1) * (share * spread * spread);
    }
    int index = int(gl_LocalInvocationIndex);
    sums[index] = own;
    for (int step = TILE * TILE / 2; step > 0; step /= 2) {
        barrier();
        if (index < step)
            sums[index] += sums[index + step];
    }
    if (index == 0)
        imageStore(tiles_out, ivec2(gl_WorkGroupID.xy), sums[0]);
}
