#version 450
#extension GL_GOOGLE_include_directive : require
// Takes the surfaces down to a coarse level, for all of that level's layers on one side at once. The filter is a tent,
// which keeps the energy and the centroid of a bright spot wherever it falls.
//
// The surfaces are quads for the first coarse level, and cells for the others. An invocation reads
// 4x4 of them. Under a larger tent, a team of invocations shares the texel.
#include "../data/lists.glsl"
#include "../data/marks.glsl"
#include "sources.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = SOURCES, rgba16f) uniform restrict writeonly image2DArray sources_out;

layout(constant_id = CONSTANT_HAS_SHEET) const bool HAS_SHEET = false;
layout(constant_id = CONSTANT_LEVEL) const int SURFACE_LEVEL = FINE_LEVEL;
const bool HAS_TEAMS = SURFACE_LEVEL == CELL_LEVEL;
const int SPAN = 4;

shared Source team_sums[HAS_TEAMS ? GROUP * GROUP : 1][COARSE_LAYERS];

// Adds up the members' sums, always in the same order: first along each row, and then down the first column.
void add_up_team(inout Source sums[COARSE_LAYERS], ivec2 member, int team_side) {
    int own = int(gl_LocalInvocationIndex);
    [[dont_unroll]] for (int stride = 1; stride <= GROUP; stride *= GROUP) {
        team_sums[own] = sums;
        barrier();
        bool adds = member.x == 0 && (stride == 1 || member.y == 0);
        [[dont_unroll]] for (int other = 1; adds && other < team_side; ++other)
            [[unroll]] for (int i = 0; i < COARSE_LAYERS; ++i)
                sums[i] = add(sums[i], team_sums[own + other * stride][i], 1);
        barrier();
    }
}

void store_sources(Job job, ivec2 texel, Source sums[COARSE_LAYERS]) {
    texel += u.levels[job.level].page;
    int first = first_source_slice(job.side);
    [[unroll]] for (int i = 0; i < COARSE_LAYERS; ++i) {
        vec3 light = sums[i].light.rgb * layer_gain();
        store(sources_out, texel, first + i, nearest_halves(vec4(light, sums[i].coverage)));
    }
    store(sources_out, texel, first + BEHIND_SLICE, vec4(sums[0].behind, sums[1].behind, sums[2].behind, 0));
    if (ALPHA)
        store(sources_out, texel, first + ALPHAS_SLICE, vec4(sums[0].light.a, sums[1].light.a, sums[2].light.a, 0));
}

void run() {
    const int LIST = HAS_TEAMS ? LIST_SPLIT_CELLS : LIST_SPLIT_QUADS;
    if (!has_job(LIST))
        return;
    Job job = own_job(LIST);
    int team_shift = HAS_TEAMS ? job.level - SURFACE_LEVEL - 1 : 0;
    ivec2 invocation = job.place * GROUP + ivec2(gl_LocalInvocationID.xy);
    ivec2 texel = invocation >> team_shift;
    ivec2 member = invocation - (texel << team_shift);

    int ratio = 2 << team_shift; // Surfaces on a side of a texel. The tent is twice as wide.
    ivec2 first = texel * ratio - (ratio >> 1) + member * SPAN;
    ivec2 size = grid_of(1 << SURFACE_LEVEL);
    vec2 centre = (vec2(texel) + 0.5) * float(ratio) - 0.5;
    Source sums[COARSE_LAYERS] = {NO_SOURCE, NO_SOURCE, NO_SOURCE};
    // Where the layers have no pixels, only what lies behind them matters, and the middle four surfaces tell that.
    int skipped = job.parts == SPLIT_ALL ? 0 : 1;
    float scale = (skipped == 0 ? 1 : team_shift > 0 ? 4 : 16.0 / 9) / square(float(ratio * ratio));
    [[dont_unroll]] for (int y = skipped; y < SPAN - skipped && job.parts != SPLIT_NOTHING; ++y) {
        uvec4 row[SPAN];
        [[unroll]] for (int x = 0; x < SPAN; ++x)
            row[x] = fetch_surfaces(mirrored(first + ivec2(x, y), size), SURFACE_LEVEL, FRAME_PLANE);
        [[unroll]] for (int x = 0; x < SPAN; ++x) {
            vec2 tent = float(ratio) - abs(vec2(first + ivec2(x, y)) - centre);
            if (x >= skipped && x < SPAN - skipped)
                add_texel(sums, COARSE_LAYERS, position_of(job.level, job.side, 0), row[x],
                          mirrored(first + ivec2(x, y), size), SURFACE_LEVEL, tent.x * tent.y * scale, HAS_SHEET);
        }
    }
    if (HAS_TEAMS && team_shift > 0 && job.parts != SPLIT_NOTHING)
        add_up_team(sums, member, 1 << team_shift);
    if (member == ivec2(0) && is_inside(texel, u.levels[job.level].size))
        store_sources(job, texel, sums);
}
