#version 450
#extension GL_GOOGLE_include_directive : require
// Takes the surfaces down to a coarse level, for all of that level's layers on one side at once. The filter is a tent,
// which keeps the energy and the centroid of a bright spot wherever it falls.
//
// No invocation reads more than 8x8 surfaces. Under a larger tent, a team of them shares the texel.
#define MARKS_ACCESS readonly
#include "frame.glsl"
#include "marks.glsl"
#include "packet.glsl"
#include "schedule.glsl"
#include "surfaces.glsl"
#include "sources.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = SOURCES, rg32ui) uniform restrict writeonly uimage2DArray sources_image;

const bool IN_TEAMS = VARIANT % WITH_SHEET == SPLIT_IN_TEAMS;

shared Source parts[IN_TEAMS ? GROUP * GROUP : 1];

Source add(Source sum, Source source, float weight) {
    return Source(sum.light + source.light * weight, sum.coverage + source.coverage * weight,
                  sum.behind + source.behind * weight);
}

// The team's total, for its first member. Halving the team at each step keeps the order of the additions fixed.
Source add_up(Source own, int team) {
    ivec2 local = ivec2(gl_LocalInvocationID.xy);
    for (int apart = 1; apart < team; apart *= 2) {
        barrier();
        parts[gl_LocalInvocationIndex] = own;
        barrier();
        ivec2 leader = local & ~(2 * apart - 1);
        own = NO_SOURCE;
        [[unroll]] for (int i = 0; i < 4; ++i)
            own = add(own, parts[(leader.y + (i >> 1) * apart) * GROUP + leader.x + (i & 1) * apart], 1);
    }
    return own;
}

// Whether any of the level's layers has pixels under the job's texels.
bool is_occupied(Job job, int team_shift) {
    ivec2 first = (job.place * GROUP >> team_shift) / MARK;
    ivec2 last = (job.place * GROUP + GROUP - 1 >> team_shift) / MARK;
    uint layers = load_mark(job.level, first) | load_mark(job.level, last) |
                  load_mark(job.level, ivec2(first.x, last.y)) | load_mark(job.level, ivec2(last.x, first.y));
    return layers_on_side(layers, job.side) != 0;
}

void run() {
    Job job;
    bool wanted = take_job(LIST_SPLIT + VARIANT, job);
    int team_shift = IN_TEAMS ? job.level + 1 - TEAM_LEVEL : 0;
    ivec2 invocation = job.place * GROUP + ivec2(gl_LocalInvocationID.xy);
    ivec2 texel = invocation >> team_shift;
    ivec2 member = invocation - (texel << team_shift);

    int ratio = 1 << job.level - FINE_LEVEL; // Surfaces on a side of a texel. The tent is twice as wide.
    int span = 2 * ratio >> team_shift;
    ivec2 first = texel * ratio - ratio / 2 + member * span;
    vec2 centre = (vec2(texel) + 0.5) * float(ratio) - 0.5;
    Source sums[COARSE_RUNGS];
    [[unroll]] for (int layer = 0; layer < COARSE_RUNGS; ++layer)
        sums[layer] = NO_SOURCE;
    // Where the layers have no pixels, all that matters is what lies behind them, and a quarter of the surfaces tell
    // that.
    int stride_shift = is_occupied(job, team_shift) ? 0 : 1;
    span >>= stride_shift;
    int i = 0;
    do {
        ivec2 quad = first + (ivec2(i & span - 1, i >> findLSB(span)) << stride_shift);
        vec2 tent = (float(ratio) - abs(vec2(quad) - centre)) / float(ratio * ratio >> stride_shift);
        Planes planes = load_planes(quad);
        [[unroll]] for (int layer = 0; layer < COARSE_RUNGS; ++layer) sums[layer] =
            add(sums[layer], source_from(planes, signed_rung(job.level, job.side, layer)), tent.x * tent.y);
    } while (++i < span * span);

    Level level = u.levels[job.level];
    [[unroll]] for (int layer = 0; layer < COARSE_RUNGS; ++layer) {
        Source source = IN_TEAMS ? add_up(sums[layer], 1 << team_shift) : sums[layer];
        if (wanted && member == ivec2(0) && is_inside(texel, level.size))
            store_packet(sources_image, level.page + texel, source_slice(job.side, layer), pack_source(source));
    }
}
