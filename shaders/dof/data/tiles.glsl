// TILE_LISTS has a word for each tile that a light may reach, with its surroundings. Then it has a list
// of the screen's tiles for each way of composing one, and then each tile's list of lights.
#ifndef PHASOR_TILES_GLSL
#define PHASOR_TILES_GLSL
#include "lists.glsl"

layout(binding = TILE_LISTS) restrict readonly buffer TileBlock {
    ListHeader tile_lists[TILE_KINDS];
    int light_entries;
    int frame_cut_cost; // Of looking for what cuts those lights' discs.
    uint tile_words[];
};
layout(binding = TILE_LISTS) restrict buffer TileBlockOut {
    ListHeader tile_lists_out[TILE_KINDS];
    int light_entries_out;
    int frame_cut_cost_out;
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

// The word's last two bits are free for the tile's kind.
uint pack_tile(Tile tile) {
    return uint(tile.place.x | (tile.place.y << 11) | (tile.stacks << 22) | (int(tile.is_softer) << 27) |
                (tile.alpha << 28));
}

Tile unpack_tile(uint word) {
    return Tile(ivec2(bitfieldExtract(word, 0, 11), bitfieldExtract(word, 11, 11)), int(bitfieldExtract(word, 22, 5)),
                bitfieldExtract(word, 27, 1) != 0, int(bitfieldExtract(word, 28, 2)));
}

struct Surroundings {
    int nearest_layer; // Of those that show in the tile.
    int borders;       // A bit for each axis on which a light beyond the border could reach it.
    int lights;        // How many its list has.
};

uint pack_surroundings(Surroundings surroundings) {
    return uint(surroundings.borders | ((surroundings.nearest_layer & 63) << 2) | (surroundings.lights << 8));
}

Surroundings unpack_surroundings(uint word) {
    return Surroundings(bitfieldExtract(int(word), 2, 6), int(word & 3u), int(word >> 8));
}

const int KIND_SHIFT = 30;

// A lit tile has a second word: where its lights start.
int words_for(int kind) {
    return kind < TILE_LIT ? 1 : 2;
}

void add_tile(int kind, Tile tile, int first_light) {
    const int FAR_STACKS = (1 << STACK_FAR_FINE) | (1 << STACK_FAR_COARSE);
    if ((kind == TILE_DEFOCUSED || kind == TILE_DEFOCUSED + TILE_LIT) && (tile.stacks & ~FAR_STACKS) == 0)
        kind += TILE_FAR - TILE_DEFOCUSED;
    int first;
    reserve(tile_lists_out[kind], first, 1, 1);
    int word = u.tile_lists[kind].first + first * words_for(kind);
    tile_words_out[word] = pack_tile(tile);
    if (kind >= TILE_LIT)
        tile_words_out[word + 1] = first_light;
}

uint own_tile_word(int kind, int word) {
    return tile_words[u.tile_lists[kind].first + group_index() * words_for(kind) + word];
}

#endif
