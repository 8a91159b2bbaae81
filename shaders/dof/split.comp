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

shared Source parts[COARSE_RUNGS][IN_TEAMS ? GROUP * GROUP : 1];

Source add(Source sum, Source source, float weight) {
    return Source(sum.light + source.light * weight, sum.coverage + source.coverage * weight,
                  sum.behind + source.behind * weight);
}

void store_source(Job job, int layer, ivec2 texel, Source source) {
    uint nearby = load_tile(job.level, job.side, texel / TILE_SIZE).nearby;
    if ((nearby >> layer & 1) != 0 && is_inside(texel, u.levels[job.level].size))
        store_packet(sources_image, source_page(job.level, layer) + texel, job.side, pack_source(source));
}

// Each layer of each of the group's texels has one invocation add up its team's parts, always in the same order.
void store_totals(Job job, int team_shift, bool wanted) {
    int texels = GROUP >> team_shift; // On a side.
    int index = int(gl_LocalInvocationIndex);
    int layer = index / (texels * texels);
    ivec2 local = ivec2(index, index / texels) & texels - 1;
    int members = wanted && layer < COARSE_RUNGS ? 1 << 2 * team_shift : 0;
    Source total = NO_SOURCE;
    for (int i = 0; i < members; ++i) {
        ivec2 member = (local << team_shift) + ivec2(i & (1 << team_shift) - 1, i >> team_shift);
        total = add(total, parts[layer][member.y * GROUP + member.x], 1);
    }
    if (members > 0)
        store_source(job, layer, job.place * texels + local, total);
}

// Adds a quad to each layer's sum. Without a sheet its surfaces add up, and it takes one at a time, since most have no
// more. `rank` moves on to the next surface, or back to 0 once the quad is done.
void add_quad(inout Source sums[COARSE_RUNGS], Job job, ivec2 quad, float weight, inout int rank) {
    bool has_farthest = false;
    Planes planes;
    if (HAS_SHEET) {
        planes = load_planes(quad);
    } else {
        Surface surface = load_surface(quad, FRAME_PLANE, rank, has_farthest);
        planes.frame = Surfaces(surface, NO_SURFACE, share_inside(quad) * float(1 - rank) - surface.coverage);
    }
    [[unroll]] for (int layer = 0; layer < COARSE_RUNGS; ++layer)
        sums[layer] = add(sums[layer], source_from(planes, signed_rung(job.level, job.side, layer)), weight);
    rank = int(has_farthest);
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
    // Where the layers have no pixels, all that matters is what lies behind them, and a few of the surfaces tell that.
    int stride_shift = is_occupied(job, team_shift) ? 0 : IN_TEAMS ? 2 : 1;
    span >>= stride_shift;
    float scale = float(1 << 2 * stride_shift) / float(ratio * ratio * ratio * ratio);
    int row_shift = findLSB(span);
    int rank = 0;
    for (int i = 0; i < span * span; i += 1 - rank) {
        ivec2 quad = first + (ivec2(i & span - 1, i >> row_shift) << stride_shift);
        vec2 tent = float(ratio) - abs(vec2(quad) - centre);
        add_quad(sums, job, quad, tent.x * tent.y * scale, rank);
    }

    [[unroll]] for (int layer = 0; layer < COARSE_RUNGS; ++layer)
        if (IN_TEAMS)
            parts[layer][gl_LocalInvocationIndex] = sums[layer];
        else if (wanted)
            store_source(job, layer, texel, sums[layer]);
    if (IN_TEAMS) {
        barrier();
        store_totals(job, team_shift, wanted);
    }
}
