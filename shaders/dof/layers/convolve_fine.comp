#version 450
#extension GL_GOOGLE_include_directive : require
// Blurs the layers of the fine level, straight from the quads' surfaces.
#include "convolving.glsl"

layout(binding = FINE_STACKS, rgba16f) uniform restrict writeonly image2DArray fine_stacks_out;

void load_run(Job job, int index, ivec2 first, int step, out Source sources[MOST_SOURCES]) {
    float layer = position_of(FINE_LEVEL, job.side, index);
    // Fetches go out this far ahead of their use. That is all at once, unless the registers would not hold them.
    const int AHEAD = HAS_SHEET ? 2 : RUN_SOURCES;
    uvec4 fetched[MOST_SOURCES];
    [[unroll]] for (int i = 0; i < AHEAD; ++i)
        fetched[i] = fetch_surfaces(mirrored(first + ivec2(i * step, 0), grid_of(2)), FINE_LEVEL, FRAME_PLANE);
    [[unroll]] for (int i = 0; i < RUN_SOURCES; ++i) {
        ivec2 quad = first + ivec2(i * step, 0);
        if (i + AHEAD < RUN_SOURCES)
            fetched[i + AHEAD] =
                fetch_surfaces(mirrored(quad + ivec2(AHEAD * step, 0), grid_of(2)), FINE_LEVEL, FRAME_PLANE);
        Source sums[COARSE_LAYERS] = {NO_SOURCE, NO_SOURCE, NO_SOURCE};
        add_texel(sums, 1, layer, fetched[i], mirrored(quad, grid_of(2)), FINE_LEVEL, 1, HAS_SHEET);
        sources[i] = sums[0];
    }
}

void store_stack(Job job, ivec2 quad, Stack stack) {
    stack.light.rgb *= layer_gain();
    store_stack_light(fine_stacks_out, quad, job.side, stack);
    // A stack's depth changes slowly, so one quad tells it for its cell.
    if ((quad & 1) == ivec2(0))
        store(stack_depths_out, quad >> 1, job.side == NEAR ? STACK_NEAR_FINE : STACK_FAR_FINE, pack_depth(stack, 2));
}

void run() {
    convolve_patch(LIST_CONVOLVE_FINE);
}
