// TILE_LISTS: the screen tiles of each kind, and a record for each tile.

#ifdef APPENDS_JOBS
#define TILE_LISTS_ACCESS
layout(binding = TILE_GROUPS) restrict buffer GroupBlock { uint group_counts[]; };
#else
#define TILE_LISTS_ACCESS readonly
#endif

layout(binding = TILE_LISTS) restrict TILE_LISTS_ACCESS buffer TileListBlock {
    uint job_counts[COMPOSE_KINDS];
    uint jobs[]; // The tiles' records come first.
};

#define JOB_LISTS u.tile_lists
#include "jobs.glsl"

struct ScreenTile {
    uint stacks; // A bit for each that shows in it.
    int spread;  // How many pixels away the focus layer's light comes from.
};

uint pack_screen_tile(ScreenTile tile) {
    return tile.stacks | uint(tile.spread) << 8;
}

ScreenTile load_screen_tile(ivec2 place) {
    uint word = jobs[screen_tile_index(place)];
    return ScreenTile(word & 0xffu, int(word >> 8));
}
