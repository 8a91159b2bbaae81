// TILE_LISTS has a list of the screen's tiles for each way of composing one, and then each tile's list of lights.
#ifndef PHASOR_TILES_GLSL
#define PHASOR_TILES_GLSL
#include "lists.glsl"

layout(binding = TILE_LISTS) restrict readonly buffer TileBlock {
    ListHeader tile_lists[TILE_KINDS];
    int light_entries;
    int frame_cut_cost; // Of looking for what cuts those lights' discs.
    float rank_shares[RANKS]; // Of each rank's lights, that are drawn.
    uint tile_words[];
};
layout(binding = TILE_LISTS) restrict buffer TileBlockOut {
    ListHeader tile_lists_out[TILE_KINDS];
    int light_entries_out;
    int frame_cut_cost_out;
    float rank_shares_out[RANKS];
    uint tile_words_out[];
};

// What is known of a tile's alpha.
const int ALPHA_IS_ZERO = 0, ALPHA_IS_ONE = 1, ALPHA_VARIES = 2;

struct Tile {
    ivec2 place;
    int stacks;     // A bit for each that shows in it.
    bool is_softer; // The focus layer spreads by more than one pixel.
    int alpha;
};

uint pack_tile(Tile tile) {
    return uint(tile.place.x | (tile.place.y << 11) | (tile.stacks << 22) | (int(tile.is_softer) << 27) |
                (tile.alpha << 28));
}

Tile unpack_tile(uint word) {
    return Tile(ivec2(bitfieldExtract(word, 0, 11), bitfieldExtract(word, 11, 11)), int(bitfieldExtract(word, 22, 5)),
                bitfieldExtract(word, 27, 1) != 0, int(bitfieldExtract(word, 28, 2)));
}

// A lit tile has two more words.
struct TileLights {
    int first, count;  // Of the words of its list.
    int nearest_layer; // Of those that show in the tile.
};

int words_for(int kind) {
    return kind < TILE_LIT ? 1 : 3;
}

void add_tile(int kind, Tile tile, TileLights lights) {
    const int FAR_STACKS = (1 << STACK_FAR_FINE) | (1 << STACK_FAR_COARSE);
    if ((kind == TILE_DEFOCUSED || kind == TILE_DEFOCUSED + TILE_LIT) && (tile.stacks & ~FAR_STACKS) == 0)
        kind += TILE_FAR - TILE_DEFOCUSED;
    int first;
    reserve(tile_lists_out[kind], first, 1, 1);
    int word = u.tile_lists[kind].first + first * words_for(kind);
    tile_words_out[word] = pack_tile(tile);
    if (kind >= TILE_LIT)
        tile_words_out[word + 1] = lights.first,
                              tile_words_out[word + 2] = (lights.count << 8) | (lights.nearest_layer & 255);
}

uint own_tile_word(int kind, int word) {
    return tile_words[u.tile_lists[kind].first + group_index() * words_for(kind) + word];
}

TileLights own_lights(int kind) {
    int word = int(own_tile_word(kind, 2));
    return TileLights(int(own_tile_word(kind, 1)), word >> 8, bitfieldExtract(word, 0, 8));
}

#endif
