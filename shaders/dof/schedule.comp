#version 450
#extension GL_GOOGLE_include_directive : require
// Turns the marks into lists of jobs, whose order varies from run to run, though no result depends on it. An invocation
// takes a tile of the level that its z names. There is no level 0, so there it takes a block of cells.
#define APPENDS_JOBS
#define MARKS_ACCESS readonly
#include "frame.glsl"
#include "marks.glsl"
#include "schedule.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;

layout(binding = SHOWN, r32ui) uniform restrict writeonly uimage2DArray shown_image;

// A fine layer's stack is composed in screen tiles that lie up to a mark beyond its reach. They are two marks wide, and
// read a texel of the next.
const int COMPOSED_MARGIN = 3;
const ivec2 MARKS_IN_TILE = TILE_SIZE / MARK;

// The union of the marks from `first` to `last`, and of those within `range` of them.
uint marks_round(int level, ivec2 first, ivec2 last, int range) {
    first -= range;
    last += range;
    uint found = 0;
    ivec2 at = first;
    do {
        found |= load_mark(level, at);
        at = at.x < last.x ? at + ivec2(1, 0) : ivec2(first.x, at.y + 1);
    } while (at.y <= last.y);
    return found;
}

uint marks_round(int level, ivec2 tile, int range) {
    return marks_round(level, tile * MARKS_IN_TILE, tile * MARKS_IN_TILE + MARKS_IN_TILE - 1, range);
}

// A job of splitting is a block of GROUP x GROUP invocations, and a team of them may share a texel.
void schedule_split(int level, int side, ivec2 tile) {
    ivec2 blocks = (TILE_SIZE << max(level + 1 - TEAM_LEVEL, 0)) / GROUP;
    uint contents = u.planes > 1 ? marks_round(level, tile, 0) : 0;
    int variant =
        (level < TEAM_LEVEL ? SPLIT_ALONE : SPLIT_IN_TEAMS) + ((contents & MARK_HAS_SHEET) != 0 ? WITH_SHEET : 0);
    int first = reserve_jobs(LIST_SPLIT + variant, blocks.x * blocks.y);
    for (int i = 0; i < blocks.x * blocks.y; ++i)
        jobs[first + i] = pack_job(Job(tile * blocks + ivec2(i % blocks.x, i / blocks.x), level, side));
}

const int TILES_IN_BLOCK = GROUP * CELL / SCREEN_TILE;

void clear_shown(ivec2 block) {
    [[unroll]] for (int i = 0; i < TILES_IN_BLOCK * TILES_IN_BLOCK; ++i) {
        ivec2 tile = min(corner_of(block, i), screen_tile_count() - 1);
        imageStore(shown_image, ivec3(tile, NEAR), uvec4(0));
        imageStore(shown_image, ivec3(tile, FAR), uvec4(0));
    }
}

// A job of the fill is GROUP x GROUP texels, so a block of cells has one or four. They are needed where composing reads
// the guess for a near pixel.
void schedule_fill(ivec2 block) {
    uint contents = 0;
    [[unroll]] for (int y = -1; y <= TILES_IN_BLOCK; ++y) [[unroll]] for (int x = -1; x <= TILES_IN_BLOCK; ++x)
        contents |=
        marks[screen_tile_index(clamp(block * TILES_IN_BLOCK + ivec2(x, y), ivec2(0), screen_tile_count() - 1))];
    if ((contents & HOLDS_NEAR) == 0)
        return;
    int across = 1 << CELL_LEVEL - u.guess_level;
    int first = reserve_jobs(LIST_FILL, across * across);
    for (int i = 0; i < across * across; ++i)
        jobs[first + i] = pack_job(Job(block * across + corner_of(ivec2(0), i), u.guess_level, NEAR));
}

// A side's levels are merged wherever composing may read the result. That is up to a screen tile and a cell beyond
// their light, and a screen tile is as large as a mark of cells.
void schedule_merge(ivec2 block) {
    uint layers = 0;
    for (int level = CELL_LEVEL; level <= MAX_LEVEL; ++level) {
        int shift = level - CELL_LEVEL + findLSB(MARK);
        layers |= marks_round(level, block * GROUP >> shift, block * GROUP + GROUP - 1 >> shift,
                              u.mark_reach + (level == CELL_LEVEL ? 2 : 1));
    }
    for (int side = NEAR; side <= FAR; ++side)
        if (layers_on_side(layers, side) != 0)
            append_job(LIST_MERGE, Job(block, CELL_LEVEL, side));
}

// Light goes a reach from a layer's pixels. What lies behind the layer matters for a reach more.
void schedule_tile(int level, ivec2 place) {
    int stage = level == FINE_LEVEL ? STAGE_FINE : STAGE_COARSE;
    uint reached = marks_round(level, place, u.mark_reach);
    uint nearby = marks_round(level, place, u.mark_reach + (stage == STAGE_FINE ? COMPOSED_MARGIN : u.mark_reach));
    for (int side = NEAR; side <= FAR; ++side) {
        Tile tile = Tile(layers_on_side(reached, side), layers_on_side(nearby, side));
        jobs[tile_word(level, side, place)] = pack_tile(tile);
        // Enlarging a level to the size of cells reads across tiles, so there the empty ones are written too.
        if (tile.nearby != 0 || (level > CELL_LEVEL && (frame_contents & HOLDS_COARSE) != 0))
            append_job(LIST_LAYERS + stage, Job(place, level, side));
        if (tile.nearby != 0 && stage == STAGE_COARSE)
            schedule_split(level, side, place);
    }
}

void run() {
    ivec2 place = ivec2(gl_GlobalInvocationID.xy);
    int level = int(gl_GlobalInvocationID.z);
    ivec2 blocks = (cell_count() + GROUP - 1) / GROUP;
    if (level > 0 && is_inside(place, tile_count(level)))
        schedule_tile(level, place);
    if (level == 0 && is_inside(place, blocks)) {
        clear_shown(place);
        schedule_fill(place);
        schedule_merge(place);
    }
}
