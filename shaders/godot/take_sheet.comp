#version 450
#extension GL_GOOGLE_include_directive : require
// Turns what the transparent pass has drawn on the canvas into a sheet, for any of Godot's blend modes.
#include "canvas.glsl"
#include "filter.glsl"

layout(binding = 0) uniform texture2D opaque_image;
layout(binding = 1) uniform texture2D opaque_depth_image;
layout(binding = 2) uniform texture2D last_depth_image;
layout(binding = 3, rgba16f) uniform restrict image2D picture; // The canvas comes in, and the sharp picture goes out.
layout(binding = 4, rgba16f) uniform restrict writeonly image2D frame_out;
layout(binding = 5, rgba16f) uniform restrict writeonly image2D sheet_out;
layout(binding = 6, r32f) uniform restrict writeonly image2D sheet_depth_out;
layout(push_constant) uniform Constants { vec4 clear_colour; };

// The share of a colour that the rounding of halves may take.
const float ROUNDING = 1.0 / 256;
// Pixels by which the soft edge of a leaf may pass the part that it draws in the depth pre-pass.
const int FRINGE = 2;
const uint NO_DEPTH = 0x7fc00000u; // A NaN.

// A material with a depth pre-pass has the frame's depth, and leaves the frame's colour there as it was cleared.
bool is_in_prepass(ivec2 pixel) {
    vec4 opaque = load(opaque_image, pixel);
    return load(opaque_depth_image, pixel).r > 0 && opaque.a == 0 &&
           largest(abs(opaque.rgb - clear_colour.rgb)) <= ROUNDING * largest(clear_colour.rgb);
}

bool is_near_prepass(ivec2 pixel) {
    for (int y = -FRINGE; y <= FRINGE; ++y)
        for (int x = -FRINGE; x <= FRINGE; ++x)
            if (is_in_prepass(pixel + ivec2(x, y)))
                return true;
    return false;
}

void main() {
    ivec2 pixel = own_pixel();
    if (!is_inside(pixel, imageSize(picture)))
        return;
    vec4 drawn = imageLoad(picture, pixel);
    float through = clamp((drawn.a - 1) / (CANVAS_ALPHA - 1), 0, 1);
    vec4 frame = load(opaque_image, pixel);
    vec3 canvas = canvas_colour(frame.rgb);
    vec3 doubt = ROUNDING * abs(canvas) + 1e-9; // Keeps the ratio below near 1 where both its terms are mere rounding.
    vec4 sheet = vec4(max(drawn.rgb - through * canvas, 0), 1 - through);
    frame.rgb *= clamp((drawn.rgb + doubt) / (through * canvas + doubt), 0, 1);

    // Godot gives added light an alpha too, which tells FSR 2 that it does not move with the frame.
    vec4 sharp = sheet + through * frame;
    sharp.a = max(sharp.a, largest(sheet.rgb) / (largest(sharp.rgb) + 1e-9));
    float depth = load(last_depth_image, pixel).r;
    bool has_depth = depth != load(opaque_depth_image, pixel).r;
    if (sheet != vec4(0) && !has_depth && is_near_prepass(pixel))
        frame = sharp, sheet = vec4(0);

    imageStore(picture, pixel, sharp);
    imageStore(frame_out, pixel, frame);
    imageStore(sheet_out, pixel, sheet);
    imageStore(sheet_depth_out, pixel, vec4(has_depth ? depth : uintBitsToFloat(NO_DEPTH)));
}
