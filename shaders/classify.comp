#version 450
#extension GL_GOOGLE_include_directive : require
// Stores each pixel's signed radius, and notes which bins of radius each screen tile holds.
#include "dof.glsl"
#include "lens.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = BINDING_RADII_OUT, rgba16f) uniform restrict writeonly image2D radii_out;

// Bin 0 is sharp and bin 1 ends at 1.25 px. Above that, a float's exponent and two bits of its mantissa give four
// bins an octave. layer_plan.cpp has the edges.
uvec2 bin_masks(float radius) {
    int bin = abs(radius) <= SHARP ? 0 : clamp((floatBitsToInt(abs(radius)) >> 21) - (127 << 2) + 1, 1, 31);
    return radius < 0 ? uvec2(1u << bin, 0) : uvec2(0, 1u << bin);
}

// Each invocation takes 4x4 pixels.
void main() {
    ivec2 block = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(4 * block, u.viewport.zw)))
        return;
    float focus = u.modes.y != 0 ? uintBitsToFloat(work[WORD_FOCUS]) : u.lens.x;
    uvec2 bins = uvec2(0);
    [[unroll]] for (int q = 0; q < 4; ++q) {
        ivec2 quad = quad_pixel(block, q);
        vec4 depth, tilt;
        [[unroll]] for (int i = 0; i < 4; ++i) {
            depth[i] = load_depth(quad_pixel(quad, i));
            tilt[i] = tilt_at(vec2(quad_pixel(quad, i)));
        }
        vec4 radii = signed_radii(depth, focus * tilt);
        [[unroll]] for (int i = 0; i < 4; ++i) {
            if (all(lessThan(quad_pixel(quad, i), u.viewport.zw)))
                bins |= bin_masks(radii[i]);
            else
                radii[i] = OUTSIDE;
        }
        imageStore(radii_out, quad, radii);
        count(uvec4(0, 0, 1, 0));
    }
    int word = screen_tile_word(4 * block / SCREEN_TILE);
    if (bins.x != 0)
        atomicOr(work[word], bins.x);
    if (bins.y != 0)
        atomicOr(work[word + 1], bins.y);
    report_traffic();
}
