#version 450
#extension GL_GOOGLE_include_directive : require
// Blurs the layers of every coarse level, from the sources that split.comp has made.
#include "convolving.glsl"

layout(binding = SOURCES) uniform texture2DArray sources_image;
layout(binding = COARSE_STACKS, rgba16f) uniform restrict writeonly image2DArray coarse_stacks_out;
layout(binding = COARSE_DEPTHS, rgba8) uniform restrict writeonly image2DArray coarse_depths_out;

void load_run(Job job, int layer, ivec2 first, int step, out Source sources[MOST_SOURCES]) {
    Level level = u.levels[job.level];
    int slice = first_source_slice(job.side);
    vec3 own_layer = vec3(equal(ivec3(layer), ivec3(0, 1, 2)));
    [[unroll]] for (int i = 0; i < RUN_SOURCES; ++i) {
        ivec2 texel = level.page + mirrored(first + ivec2(i * step, 0), level.size);
        vec4 light = fetch(sources_image, texel, slice + layer);
        float behind = dot(fetch(sources_image, texel, slice + BEHIND_SLICE).xyz, own_layer);
        float alpha = ALPHA ? dot(fetch(sources_image, texel, slice + ALPHAS_SLICE).xyz, own_layer) : 0;
        sources[i] = Source(vec4(light.rgb, alpha), light.a, behind);
    }
}

void store_stack(Job job, ivec2 texel, Stack stack) {
    Level level = u.levels[job.level];
    store_stack_light(coarse_stacks_out, level.page + texel, job.side, stack);
    store(coarse_depths_out, level.page + texel, job.side, pack_depth(stack, float(level.first_layer + 1)));
}

void run() {
    convolve_patch(LIST_CONVOLVE_COARSE);
}
