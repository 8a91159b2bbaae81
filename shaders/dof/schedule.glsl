// SCHEDULE: the lists of jobs for the layers, and a record for each tile of each level and side.

#ifdef APPENDS_JOBS
#define SCHEDULE_ACCESS
layout(binding = SCHEDULE_GROUPS) restrict buffer GroupBlock { uint group_counts[]; };
#else
#define SCHEDULE_ACCESS readonly
#endif

layout(binding = SCHEDULE) restrict SCHEDULE_ACCESS buffer ScheduleBlock {
    uint job_counts[MAX_LISTS];
    uint jobs[];        // The tiles' records come first.
};

#define JOB_LISTS u.schedule_lists
#include "jobs.glsl"

// Masks have a bit for each of the level's layers, counted from the focus.
struct Tile {
    uint reached; // Layers whose light reaches it.
    uint nearby;  // Layers whose pixels lie close enough for it to be split, and to be read by a neighbour.
};

uint pack_tile(Tile tile) {
    return tile.reached | tile.nearby << FINE_RUNGS;
}

Tile unpack_tile(uint word) {
    return Tile(word & (1u << FINE_RUNGS) - 1, word >> FINE_RUNGS);
}

int tile_word(int level, int side, ivec2 place) {
    return u.levels[level].first_tile + 2 * (place.y * u.levels[level].tiles_per_row + place.x) + side;
}

// Off the level, a tile is empty.
Tile load_tile(int level, int side, ivec2 place) {
    ivec2 inside = clamp(place, ivec2(0), tile_count(level) - 1);
    return unpack_tile(jobs[tile_word(level, side, inside)] * uint(inside == place));
}

const ivec2 TILE_SIZE = ivec2(TILE_WIDTH, TILE_HEIGHT);
