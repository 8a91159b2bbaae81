#version 450
#extension GL_GOOGLE_include_directive : require
// Finds which stacks show in each tile of the screen, and lists the tile for the cheapest variant that can compose it.
// A tile that a light may reach goes to list_lights.comp first. An invocation takes a tile.
#define HAS_NO_IMAGES
#include "../data/lights.glsl"
#include "../data/tiles.glsl"
#include "margins.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;

bool may_be_lit(ivec2 tile) {
    const int AT_ONCE = 4; // Loads that do not wait for one another.
    ivec4 blocks = blocks_round(tile);
    bool is_lit = false;
    for (int plane = 0; plane < u.planes && light_totals.largest_radius > 0; ++plane)
        for (int y = blocks.y; y <= blocks.w && !is_lit; ++y)
            for (int x = blocks.x; x <= blocks.z; x += AT_ONCE)
                [[unroll]] for (int i = 0; i < AT_ONCE; ++i) {
                    ivec2 block = ivec2(min(x + i, blocks.z), y);
                    if (reaches_tile(light_blocks[block_index(block, plane)].largest_radius, block * BLOCK, BLOCK,
                                     tile))
                        is_lit = true;
                }
    return is_lit;
}

void run() {
    ivec2 place = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(place, grid_of(TILE)))
        return;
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
    if (may_be_lit(place)) {
        ivec2 gap = min(place * TILE, u.size - (place + 1) * TILE);
        ivec2 by_border = ivec2(lessThan(gap, disc_reach(light_totals.largest_radius)));
        tile_words_out[tile_index(place)] =
            pack_surroundings(Surroundings(nearest_layer, by_border.x + 2 * by_border.y, 0));
        add_word(LIST_LIT_TILES, pack_tile(tile) | (uint(kind - TILE_DEFOCUSED) << KIND_SHIFT));
    } else {
        add_tile(kind == TILE_SHARP && tile.stacks == 0 ? TILE_UNCHANGED : kind, tile, 0);
    }
}
