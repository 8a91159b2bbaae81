// Godot runs TAA and FSR 2 after the blur, and they find a pixel in the last frame by the motion of the surface there. A
// blurred pixel moves with the light that it has gathered, which may be a lamp's disc over the sky. So three passes give
// it the mean motion of the blurred light round it. That is only a mean, so where the light moves at all, FSR 2 is also
// told to keep little of the last frame.
#include "filter.glsl"

// The side of a tile, which is a work group.
const int TILE = 8;

// Sums over blurred light: of the motion in pixels, of its squared length, and of 1.
#define Moments vec4

layout(push_constant) uniform Constants {
    mat4 to_last_frame; // In clip space.
    float sharp_depth;  // What is nearer is put back unblurred, at least in part.
    float is_upscaled;
    vec2 unused;
};

// In pixels. Godot stores none for the sky, and under FSR 2 it stores -1 for whatever stands still.
vec2 motion_of(vec2 stored, float depth, vec2 size) {
    vec2 place = (vec2(own_pixel()) + 0.5) / size * 2 - 1;
    vec4 last = to_last_frame * vec4(place, depth, 1);
    vec2 by_camera = last.w > 0 ? clamp((last.xy / last.w - place) / 2, -1, 1) : vec2(0);
    return (depth == 0 || stored == vec2(-1) ? by_camera : stored) * size;
}
