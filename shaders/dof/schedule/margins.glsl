// How far a layer's pixels matter, in pixels. Each pass must write whatever the next may read, so each margin here
// takes in the one before it.
#ifndef PHASOR_MARGINS_GLSL
#define PHASOR_MARGINS_GLSL
#include "../data/marks.glsl"

// Its light goes as far as its taps, and on a coarse level a texel more, through the tent that split.comp filters with.
int light_margin(int level) {
    return (u.reach + int(level > FINE_LEVEL)) << level;
}

// Enlarging spreads it by a texel. Above the size of cells, merging first spreads it by one and a half.
int shown_margin(int level) {
    return light_margin(level) + (level <= CELL_LEVEL ? 1 << level : (3 << (level - 1)) + CELL);
}

// A tile that shows a stack reads that stack round the whole of itself.
int composed_margin(int level) {
    return shown_margin(level) + TILE;
}

// And a block that merges a level reads that level round the whole of itself.
int read_margin(int level) {
    return level == FINE_LEVEL
        ? composed_margin(level) : shown_margin(level) + (level > CELL_LEVEL ? BLOCK + (2 << level) : 0);
}

// The position on the ladder of a mark's nearest layer.
int nearest_of(uint mark, int level) {
    int near = layers_on_side(mark, NEAR), far = layers_on_side(mark, FAR), first = u.levels[level].first_layer;
    return near != 0 ? -(first + findMSB(near)) : far != 0 ? first + findLSB(far) : MAX_LAYERS;
}

// A bit for each stack that shows in a tile. `contents` is the tile's word of the marks.
int find_stacks(ivec2 tile, uint contents, out int nearest_layer) {
    uint fine = layers_near(FINE_LEVEL, tile * TILE, TILE, shown_margin(FINE_LEVEL));
    uint coarse = 0;
    nearest_layer = nearest_of(fine, FINE_LEVEL);
    for (int level = CELL_LEVEL; level <= MAX_LEVEL; ++level) {
        uint layers = layers_near(level, tile * TILE, TILE, shown_margin(level));
        coarse |= layers;
        nearest_layer = min(nearest_layer, nearest_of(layers, level));
    }
    int stacks = (int(layers_on_side(coarse, NEAR) != 0) << STACK_NEAR_COARSE) |
                 (int(layers_on_side(fine, NEAR) != 0) << STACK_NEAR_FINE) |
                 (int((contents & HOLDS_NEAR) != 0) << STACK_HOLE_FILL);
    // Nothing behind the focus shows through a tile that is all in focus.
    if ((contents & (HOLDS_NEAR | HOLDS_FAR | HOLDS_SOFT | HOLDS_SHEET)) != 0)
        stacks |= (int(layers_on_side(fine, FAR) != 0) << STACK_FAR_FINE) |
                  (int(layers_on_side(coarse, FAR) != 0) << STACK_FAR_COARSE);
    return stacks;
}

#endif
