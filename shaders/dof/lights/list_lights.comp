#version 450
#extension GL_GOOGLE_include_directive : require
// Lists the lights that reach a tile, and then lists the tile for composing. A work group takes a tile, and shares the
// blocks round it among its invocations. The order of the list follows from that alone, so that the discs are added up
// in the same order on every run.
#include "../data/ladder.glsl"
#include "../data/lights.glsl"
#include "../data/tiles.glsl"

const int INVOCATIONS = GROUP * GROUP;
layout(local_size_x = GROUP, local_size_y = GROUP) in;

shared int counts[GROUP][GROUP];
shared int row_counts[GROUP];
shared int first_entry;
shared int tile_cut_cost;

// Goes through this invocation's share of the lights, and returns how many reach the tile. With `room`, it also writes
// that many from word `first`. Every test is in whole numbers, so counting and writing agree. A light whose
// radius is over `cut_from` adds from 1 to 4 to `cut_cost`, by the length of its rays.
int visit_lights(ivec2 tile, bool only_near, int first, int room, float cut_from, inout int cut_cost) {
    ivec4 blocks = blocks_round(tile);
    ivec2 words = (blocks.zw - blocks.xy + 1) * ivec2(1, 2); // Across and down: a word is half of a block.
    int count = 0;
    for (int i = int(gl_LocalInvocationIndex); i < words.x * words.y * u.planes; i += INVOCATIONS) {
        int row = int((float(i) + 0.5) / float(words.x));
        int plane = int(row >= words.y);
        ivec2 word = blocks.xy * ivec2(1, 2) + ivec2(i - row * words.x, row - plane * words.y);
        ivec2 block = ivec2(word.x, word.y >> 1);
        int index = block_index(block, plane);
        int cells = light_blocks[index].listed[word.y & 1];
        if (!reaches_tile(light_blocks[index].largest_radius, block * BLOCK, BLOCK, tile))
            cells = 0;
        for (; cells != 0; cells &= cells - 1) {
            uint bit = uint(findLSB(cells));
            ivec2 cell = word * ivec2(BLOCK_CELLS, BLOCK_CELLS / 2) + ivec2(bit % BLOCK_CELLS, bit / BLOCK_CELLS);
            Light light = load_light(cell, plane);
            if (reaches_tile(only_near ? min(light.radius, 0) : light.radius, cell * CELL, light.joined * CELL, tile)) {
                if (count < room)
                    tile_words_out[first + count] = pack_entry(cell, plane);
                ++count;
                cut_cost += int(clamp(ceil((float(light.radius) * RADIUS_STEP - cut_from) / 16), 0, 4));
            }
        }
    }
    return count;
}

void run() {
    if (!has_job(LIST_LIT_TILES))
        return;
    uint word = own_word(LIST_LIT_TILES);
    Tile tile = unpack_tile(word);
    int kind = int(word >> KIND_SHIFT) + TILE_DEFOCUSED;
    // Nothing behind the focus shows through a tile that is all in focus.
    bool is_unchanged = kind == TILE_SHARP && tile.stacks == 0;

    ivec2 local = ivec2(gl_LocalInvocationID.xy);
    float cut_from = radius_at(float(unpack_surroundings(tile_words_out[tile_index(tile.place)]).nearest_layer + 1));
    int cut_cost = 0;
    int count = visit_lights(tile.place, is_unchanged, 0, 0, cut_from, cut_cost);
    counts[local.y][local.x] = count;
    if (local == ivec2(0))
        tile_cut_cost = 0;
    barrier();
    if (cut_cost > 0)
        atomicAdd(tile_cut_cost, cut_cost);
    int before = 0;
    [[unroll]] for (int x = 0; x < GROUP - 1; ++x)
        before += x < local.x ? counts[local.y][x] : 0;
    if (local.x == GROUP - 1)
        row_counts[local.y] = before + count;
    barrier();
    [[unroll]] for (int y = 0; y < GROUP - 1; ++y)
        before += y < local.y ? row_counts[y] : 0;

    if (local == ivec2(GROUP - 1)) {
        int total = before + count;
        if (total == 0) {
            add_tile(is_unchanged ? TILE_UNCHANGED : kind, tile, 0);
        } else {
            // The budget that the lights were taken within is the room that these lists have.
            first_entry = u.first_light_entry + atomicAdd(light_entries_out, total);
            tile_words_out[tile_index(tile.place)] |= pack_surroundings(Surroundings(0, 0, total));
            atomicAdd(frame_cut_cost_out, tile_cut_cost);
            // Few sharp tiles are lit, so they share the variant of the soft ones.
            add_tile((kind == TILE_SHARP ? TILE_SOFT : kind) + TILE_LIT, tile, first_entry);
        }
    }
    barrier();
    if (count > 0)
        visit_lights(tile.place, is_unchanged, first_entry + before, count, cut_from, cut_cost);
}
