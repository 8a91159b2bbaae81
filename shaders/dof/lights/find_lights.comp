#version 450
#extension GL_GOOGLE_include_directive : require
// Finds how bright a pixel of each cell must be to stand out, and makes lights of those that do. It ranks them by how
// visible their discs would be, and adds up what drawing each rank would cost, so that later passes keep to the budget.
// A work group takes a block of the frame or of the sheet, and an invocation a cell.
#include "hidden_light.glsl"
#include "judging.glsl"
#include "taking.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;

// The cells that may have a light, in no order. The whole work group measures their quads.
shared int candidate_count;
shared uvec2 judgements[GROUP * GROUP]; // The threshold; the cell, its rank and the share that is filled.
shared PackedCluster quad_clusters[4 * GROUP * GROUP];
shared int counts[GROUP][GROUP], row_counts[GROUP]; // Of lights, and 16 bits higher of cells that have any.
shared int rank_costs[RANKS];

Part[PARTS] parts_of(ivec2 quad) {
    int in_front;
    if (IS_SHEET)
        return sheet_parts(quad, in_front);
    return frame_parts(quad);
}

Cluster measure_light(ivec2 quad, Candidate candidate, float filled) {
    Part parts[PARTS] = parts_of(quad);
    float radius = light_radius(parts);
    Cluster sum = NO_CLUSTER;
    [[unroll]] for (int i = 0; i < PARTS; ++i)
        if (is_present(parts, i)) {
            ivec2 pixel = corner_of(quad, i % 4);
            // The focus layer keeps its own share of a pixel whole.
            float past_focus = saturate(abs(parts[i].position));
            float share = is_inside(pixel, u.size) ? share_taken(parts[i], radius, candidate) * past_focus : 0;
            vec3 energy = parts[i].colour.rgb * (parts[i].coverage * share);
            sum = add(sum, cluster_of(energy, vec2(pixel & (BLOCK - 1)), parts[i].radius), 1);
        }
    if (!IS_SHEET && sum.weight > 0)
        return with_hidden_part(sum, quad, clamp(GROWTH * sqrt(filled) - GROWTH_OFFSET, 0, MOST_GROWTH));
    return sum;
}

// How surely a cell's light is part of a shape that reaches the border along an axis. A small lamp there is not.
float share_going_on(ivec2 cell, ivec2 axis) {
    const int LEAST_LENGTH = 2; // Cells, inwards.
    ivec2 last = grid_of(CELL) - 1, is_at_end = ivec2(greaterThan(mirrors_for(ivec2(gl_WorkGroupID.xy)), ivec2(0)));
    ivec2 to_border = axis * (is_at_end * last - cell);
    ivec2 inwards = clamp(cell + axis * (1 - 2 * is_at_end) * LEAST_LENGTH, ivec2(0), last);
    float least = min(min(load_metering(cell + to_border, PLANE).x, load_metering(cell + to_border / 2, PLANE).x),
                      load_metering(inwards, PLANE).x);
    return saturate(2 * least / max(load_metering(cell, PLANE).x, 1e-30) - 1);
}

void add_light(Cluster cluster, int slot, int rank) {
    LightName name = LightName(ivec2(gl_WorkGroupID.xy), PLANE, slot, 0);
    Light light = light_of(cluster);
    light.rank = rank;
    // A crowded block's cell may have lights on both sides of the focus, whose mean radius would be sharp.
    light.radius = sqrt(cluster.radii.y / cluster.weight) * (light.radius < 0 ? -1 : 1);
    Footprint footprint = footprint_of(pack_whereabouts(light), name);
    bvec2 by_border = lessThan(min(footprint.first, u.size - 1 - footprint.last), disc_reach(footprint.radius));
    [[dont_flatten]] if (any(by_border)) {
        ivec2 cell = square_at(name.block * BLOCK + ivec2(light.centre + 0.5), CELL);
        light.going_on = vec2(by_border) * vec2(share_going_on(cell, ivec2(1, 0)), share_going_on(cell, ivec2(0, 1)));
    }
    store_light(name, light);
    uvec4 where = pack_whereabouts(light);
    int cost = LIGHT_OVERHEAD + tiles_reached(footprint);
    for (name.flips = mirrored_axes(where); name.flips != 0; name.flips = (name.flips - 1) & mirrored_axes(where))
        cost += tiles_reached(footprint_of(where, name));
    atomicAdd(rank_costs[ranks_round(rank).y], cost);
}

// The sum over the invocations before this one, and over all. Each of them calls this.
ivec2 count_before(int count) {
    ivec2 local = ivec2(gl_LocalInvocationID.xy), sums = ivec2(0);
    counts[local.y][local.x] = count;
    barrier();
    [[unroll]] for (int x = 0; x < GROUP - 1; ++x)
        sums.x += x < local.x ? counts[local.y][x] : 0;
    if (local.x == GROUP - 1)
        row_counts[local.y] = sums.x + count;
    barrier();
    [[unroll]] for (int y = 0; y < GROUP; ++y)
        sums += ivec2(y < local.y, 1) * row_counts[y];
    return sums;
}

void run() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy), local = ivec2(gl_LocalInvocationID.xy);
    candidate_count = 0;
    rank_costs[gl_LocalInvocationIndex % RANKS] = 0;
    barrier();
    float filled = 0;
    Candidate candidate = is_inside(cell, grid_of(CELL)) ? judge(cell, filled) : NO_CANDIDATE;
    int own = int(gl_LocalInvocationIndex);
    if (candidate.rank > 0)
        judgements[atomicAdd(candidate_count, 1)] = uvec2(
            floatBitsToUint(candidate.threshold), packUnorm2x16(vec2(0, filled)) | uint(own | (candidate.rank << 8)));
    barrier();
    bool block_is_lit = candidate_count > 0;
    [[dont_unroll]] for (int i = own; i < 4 * candidate_count; i += GROUP * GROUP) {
        uvec2 judged = judgements[i / 4];
        int index = int(judged.y & 255u);
        ivec2 quad = corner_of(cell - local + ivec2(index % GROUP, index / GROUP), i % 4);
        quad_clusters[4 * index + i % 4] =
            pack_cluster(measure_light(quad, Candidate(uintBitsToFloat(judged.x), int(judged.y >> 8) & 255, 0, 0, 0),
                                       unpackUnorm2x16(judged.y).y));
    }
    barrier();
    Node node = Node(NO_CLUSTER, candidate.rank, filled < FILLED_INSIDE, 1);
    int lit_quads = 0;
    [[dont_unroll]] for (int q = 0; q < 4 && candidate.rank > 0; ++q) {
        Cluster quad = unpack_cluster(quad_clusters[4 * own + q]);
        node.whole = add(node.whole, quad, 1), lit_quads |= int(quad.weight > 0) << q;
    }
    int count = bitCount(lit_quads);
    bool is_lit = count > 0;
    if (is_lit)
        node.side = int(is_one_light(node.whole, node.is_on_outline));
    node = grow_node(node, block_is_lit);

    // A square's first cell stores its light. A block with too many has no more than one for each cell.
    ivec2 first = local & -max(node.side, 1);
    int whole = int(first == local && node.whole.weight > 0);
    ivec2 sums = count_before((node.side == 0 ? count : whole) + (whole << 16));
    bool is_crowded = (sums.y & 0xffff) > BLOCK_LIGHTS;
    int slot = counts[local.y][local.x] = is_crowded ? sums.x >> 16 : sums.x & 0xffff;
    bool is_whole = node.side > 0 || is_crowded;
    count = is_whole ? whole : count;
    [[dont_unroll]] for (int i = 0; i < count; ++i, lit_quads &= lit_quads - 1)
        add_light(is_whole ? node.whole : unpack_cluster(quad_clusters[4 * own + findLSB(lit_quads)]), slot + i,
                  node.rank);
    barrier();

    if (is_inside(cell, grid_of(CELL)))
        store_candidate(cell, PLANE,
                        Candidate(candidate.threshold, candidate.rank, node.rank, counts[first.y][first.x],
                                  is_lit ? max(count, 1) : 0));
    if (is_lit && !IS_SHEET)
        add_revisit(cell);
    if (block_is_lit && gl_LocalInvocationIndex < RANKS) {
        int cost = 0;
        [[unroll]] for (uint rank = 0; rank < RANKS; ++rank)
            cost += rank >= gl_LocalInvocationIndex ? rank_costs[rank] : 0;
        cost = int(ceil(float(cost) * (light_totals_out.dearness = dearness())));
        // Past the budget the sum no longer matters, and must not overflow.
        if (cost > 0 && light_totals_out.cost_from_rank[gl_LocalInvocationIndex] < u.light_budget)
            atomicAdd(light_totals_out.cost_from_rank[gl_LocalInvocationIndex], cost);
    }
}
