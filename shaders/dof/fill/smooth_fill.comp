#version 450
#extension GL_GOOGLE_include_directive : require
// Blurs the hole fill by a share of its distance from the nearest visible surface. The farther the search has gone, the
// less it knows, and its eight directions must not show. An invocation takes a texel.
#include "../data/lists.glsl"
#include "../data/stacks.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = ROUGH_FILL) uniform texture2DArray rough_fill_image;
layout(binding = ROUGH_DEPTHS) uniform texture2DArray rough_depths_image;
layout(binding = HOLE_FILL, rgba16f) uniform restrict writeonly image2DArray hole_fill_out;

// Pixels. No blur may reach past the blocks that have been searched.
const float WIDEST = float(FILL_MARGIN - 2 * CELL);

void run() {
    if (!has_job(LIST_SMOOTH_FILL))
        return;
    ivec2 texel = own_job(LIST_SMOOTH_FILL).place * GROUP + ivec2(gl_LocalInvocationID.xy);
    ivec2 size = u.levels[u.fill_level].size;
    if (!is_inside(texel, size))
        return;
    vec4 depth = fetch(rough_depths_image, texel, 0);
    float radius = min(FILL_SMOOTHING * max(depth.z * FARTHEST_FILL - CELL, 0), WIDEST) / float(1 << u.fill_level);

    // The taps lie on Vogel's spiral, drawn in so that they thin out towards the rim.
    const int TAPS = 32;
    const float GOLDEN_ANGLE = 2.39996;
    Stack fill = fetch_stack(rough_fill_image, texel, 0);
    if (radius > 0) {
        fill = NO_STACK;
        [[unroll]] for (int i = 0; i < TAPS; ++i) {
            // Opposite pairs keep the blur centred.
            float angle = GOLDEN_ANGLE * float(i >> 1) + PI * float(i & 1);
            vec2 offset = pow((float(i >> 1) + 0.5) / (TAPS / 2), 0.75) * vec2(cos(angle), sin(angle));
            vec2 place = within(vec2(texel) + 0.5 + radius * offset, size);
            fill = add(fill, sample_stack(rough_fill_image, place, 0, u.fill_texel), 1.0 / TAPS);
        }
    }
    store_stack_light(hole_fill_out, texel, 0, fill);
    int to_cells = CELL_LEVEL - u.fill_level;
    if (((texel >> to_cells) << to_cells) == texel)
        store(stack_depths_out, texel >> to_cells, STACK_HOLE_FILL, depth);
}
