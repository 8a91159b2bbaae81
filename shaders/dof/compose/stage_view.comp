#version 450
#extension GL_GOOGLE_include_directive : require
// Runs in place of compose.comp, and shows one of its inputs over a chequerboard. An invocation takes a pixel.
#include "../data/lights.glsl"
#include "../data/radii.glsl"
#include "../data/stacks.glsl"
#include "../inputs/colour.glsl"
#include "../schedule/margins.glsl"
#include "output.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = FINE_STACKS) uniform texture2DArray fine_stacks_image;
layout(binding = MERGED_STACKS) uniform texture2DArray merged_stacks_image;
layout(binding = HOLE_FILL) uniform texture2DArray hole_fill_image;

ivec2 pixel;

Stack stack_here(int stack, texture2DArray image, int slice, int level, vec2 texel) {
    ivec2 tile = pixel / TILE;
    int nearest_layer;
    if ((find_stacks(tile, marks[tile_index(tile)], nearest_layer) & (1 << stack)) == 0)
        return NO_STACK;
    Stack sampled =
        sample_stack(image, within((vec2(pixel) + 0.5) / float(1 << level), u.levels[level].size), slice, texel);
    return Stack(sampled.light / (layer_gain() * u.light_scale), saturate(sampled.opacity), vec2(0));
}

Stack shown_stack() {
    if (u.debug_view == DEBUG_FOREGROUND)
        return over(stack_here(STACK_NEAR_COARSE, merged_stacks_image, NEAR, CELL_LEVEL, u.cell_texel),
                    stack_here(STACK_NEAR_FINE, fine_stacks_image, NEAR, FINE_LEVEL, u.fine_texel));
    if (u.debug_view == DEBUG_BACKGROUND)
        return over(stack_here(STACK_FAR_FINE, fine_stacks_image, FAR, FINE_LEVEL, u.fine_texel),
                    stack_here(STACK_FAR_COARSE, merged_stacks_image, FAR, CELL_LEVEL, u.cell_texel));
    if (u.debug_view == DEBUG_FILL && share_past_focus(-load_pixel(pixel).radius) > 0)
        return stack_here(STACK_HOLE_FILL, hole_fill_image, 0, u.fill_level, u.fill_texel);
    if (u.debug_view == DEBUG_LIGHTS && load_candidate(pixel / CELL, FRAME_PLANE).count > 0)
        return Stack(load_usable_colour(pixel), 1, vec2(0));
    return NO_STACK;
}

void run() {
    const float DARK = 0.06, LIGHT = 0.08; // Of white.
    pixel = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(pixel, u.size))
        return;
    Stack stack = shown_stack();
    ivec2 square = pixel / TILE;
    float ground = (((square.x ^ square.y) & 1) == 0 ? DARK : LIGHT) * WORKING_WHITE / u.light_scale;
    store_pixel(pixel, vec4(stack.light.rgb + ground * (1 - stack.opacity), 1));
}
