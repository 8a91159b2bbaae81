#version 450
#extension GL_GOOGLE_include_directive : require
// Finds which stacks show in each tile of the screen and which lights reach it, and lists the tile for the cheapest
// variant that can compose it. A team of invocations takes a tile, and each has every other light of every other row of
// blocks. The order of a list follows from that alone, so that the discs are added up in the same order on every run.
#include "../data/lights.glsl"
#include "../data/tiles.glsl"
#include "margins.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;

// A team is 2x2 invocations.
shared ivec2 counts[GROUP][GROUP];
// The first few entries that each invocation finds, which mostly saves it looking again.
const int KEPT = 16;
shared uint kept[KEPT][GROUP * GROUP];
shared int first_entries[GROUP][GROUP];

// Goes through this invocation's share of the lights, and returns how many reach the tile and what cutting them costs.
// With `room`, it also writes that many from word `first`.
ivec2 visit_lights(ivec2 tile, int member, bool only_near, float cut_from, int first, int room) {
    ivec2 reach = disc_reach(light_totals.largest_radius) + OVERHANG, found = ivec2(0);
    ivec2 from = square_at(tile * TILE - reach, BLOCK), to = square_at(tile * TILE + TILE - 1 + reach, BLOCK);
    LightName name = LightName(from, light_totals.largest_radius > 0 ? 0 : u.planes, 0, 0);
    for (; name.plane < u.planes; ++name.plane)
        for (name.block.y = from.y + corner(member).y; name.block.y <= to.y; name.block.y += 2)
            for (name.block.x = from.x; name.block.x <= to.x; ++name.block.x) {
                LightBlock block = light_blocks[block_index(name.block, name.plane)];
                [[dont_flatten]] if (block.largest_radius == 0)
                    continue;
                ivec2 origin = name.block * BLOCK;
                ivec3 pending =
                    ivec3(block.drawn[0], block.drawn[1], block.drawn[2]) & (0x55555555 << corner(member).x);
                if (!reaches_tile(Footprint(block.largest_radius, origin - OVERHANG, origin + BLOCK + OVERHANG), tile))
                    continue;
                while (pending != ivec3(0)) {
                    int word = pending.x != 0 ? 0 : pending.y != 0 ? 1 : 2;
                    name.slot = 32 * word + findLSB(word == 0 ? pending.x : word == 1 ? pending.y : pending.z);
                    name.flips = 0;
                    pending &= pending - ivec3(equal(ivec3(word), ivec3(0, 1, 2)));
                    uvec4 where = load_whereabouts(name);
                    Footprint light = footprint_of(where, name);
                    // An image reaches no tile that the light does not.
                    for (bool goes_on = !(only_near && light.radius > 0) && reaches_tile(light, tile); goes_on;) {
                        if (found.x < room)
                            tile_words_out[first + found.x] = pack_name(name);
                        else if (found.x < KEPT)
                            kept[found.x][gl_LocalInvocationIndex] = pack_name(name);
                        found += ivec2(1, clamp(ceil((float(light.radius) * RADIUS_STEP - cut_from) / CUT_UNIT), 0,
                                                MOST_CUT_UNITS));
                        do
                            name.flips = (name.flips - 1) & mirrored_axes(where);
                        while (name.flips != 0 && !reaches_tile(footprint_of(where, name), tile));
                        goes_on = name.flips != 0;
                    }
                }
            }
    return found;
}

void run() {
    ivec2 local = ivec2(gl_LocalInvocationID.xy), leader = local & ~1, place = ivec2(gl_GlobalInvocationID.xy) / 2;
    int member = (local.x & 1) + 2 * (local.y & 1);
    bool is_tile = is_inside(place, grid_of(TILE));
    place = min(place, grid_of(TILE) - 1);
    if (gl_WorkGroupID.xy == uvec2(0) && gl_LocalInvocationIndex < RANKS)
        rank_shares_out[gl_LocalInvocationIndex] =
            share_in_budget(light_totals.cost_from_rank[gl_LocalInvocationIndex]);
    uint contents = marks[tile_index(place)];
    int alpha = (contents & ALPHA_NOT_ONE) == 0    ? ALPHA_IS_ONE
                : (contents & ALPHA_NOT_ZERO) == 0 ? ALPHA_IS_ZERO
                                                   : ALPHA_VARIES;
    int nearest_layer;
    Tile tile = Tile(place, find_stacks(place, contents, nearest_layer), (contents & HOLDS_SOFTER) != 0, alpha);
    int kind = (contents & HOLDS_SHEET) != 0   ? TILE_SHEET
               : (contents & HOLDS_SOFT) != 0  ? TILE_SOFT
               : (contents & HOLDS_SHARP) != 0 ? TILE_SHARP
                                               : TILE_DEFOCUSED;
    // Nothing behind the focus shows through a tile that is all in focus.
    bool is_unchanged = kind == TILE_SHARP && tile.stacks == 0;
    float cut_from = radius_at(float(nearest_layer + 1));
    ivec2 own = counts[local.y][local.x] =
        is_tile ? visit_lights(place, member, is_unchanged, cut_from, 0, 0) : ivec2(0);
    barrier();
    ivec2 total = ivec2(0);
    int before = 0;
    [[unroll]] for (int i = 0; i < 4; ++i) {
        before = i == member ? total.x : before;
        total += counts[leader.y + corner(i).y][leader.x + corner(i).x];
    }
    if (member == 0 && total.x > 0) {
        // The budget that the lights were taken within is the room that these lists have.
        int first = first_entries[leader.y][leader.x] = u.first_light_entry + atomicAdd(light_entries_out, total.x);
        atomicAdd(frame_cut_cost_out, int(float(total.y) * light_totals.dearness));
        add_tile(kind + TILE_LIT, tile, TileLights(first, total.x, nearest_layer));
    } else if (member == 0 && is_tile) {
        add_tile(is_unchanged ? TILE_UNCHANGED : kind, tile, TileLights(0, 0, 0));
    }
    barrier();
    int first = first_entries[leader.y][leader.x] + before;
    if (own.x > KEPT)
        visit_lights(place, member, is_unchanged, cut_from, first, own.x);
    else
        for (int i = 0; i < own.x; ++i)
            tile_words_out[first + i] = kept[i][gl_LocalInvocationIndex];
}
