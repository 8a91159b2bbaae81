#version 450
#extension GL_GOOGLE_include_directive : require
// Turns the marks into lists of jobs. A work group takes a strip: one column of a level's tiles, on one side.
//
// The vertical pass reads only its own strip, so strips can take turns in ROWS. Each gets its slots there in one piece,
// and runs in whichever round that piece falls in. The order varies from run to run, but no result depends on it.
#define APPENDS_JOBS
#define MARKS_ACCESS readonly
#include "frame.glsl"
#include "marks.glsl"
#include "schedule.glsl"

layout(local_size_x = GROUP * GROUP) in;

layout(binding = SHOWN, r32ui) uniform restrict writeonly uimage2DArray shown_image;

shared uint strip_slots;
shared uint strip_start;

// A fine layer's stack is composed in screen tiles that lie up to a mark beyond its reach. They are two marks wide, and
// read a texel of the next.
const int COMPOSED_MARGIN = 3;
const ivec2 MARKS_IN_TILE = TILE_SIZE / MARK;

// Light goes a reach from a layer's pixels. What lies behind the layer matters for a reach more.
Tile survey(int level, int side, ivec2 place) {
    int range = u.mark_reach + (level == FINE_LEVEL ? COMPOSED_MARGIN : u.mark_reach);
    uint reached = 0, in_rows = 0, nearby = 0;
    ivec2 offset = ivec2(-range);
    do {
        uint mark = load_mark(level, place * MARKS_IN_TILE + offset);
        ivec2 away = max(-offset, offset - MARKS_IN_TILE + 1);
        nearby |= mark;
        in_rows |= all(lessThanEqual(away, u.mark_reach * ivec2(1, 2))) ? mark : 0;
        reached |= all(lessThanEqual(away, ivec2(u.mark_reach))) ? mark : 0;
        offset = offset.x + 1 < MARKS_IN_TILE.x + range ? offset + ivec2(1, 0) : ivec2(-range, offset.y + 1);
    } while (offset.y < MARKS_IN_TILE.y + range);
    return Tile(layers_on_side(reached, side), layers_on_side(in_rows, side), 0, layers_on_side(nearby, side) != 0);
}

// A job of splitting is a block of GROUP x GROUP invocations, and a team of them may share a texel.
void schedule_split(int level, int side, ivec2 tile) {
    ivec2 blocks = (TILE_SIZE << max(level + 1 - TEAM_LEVEL, 0)) / GROUP;
    uint contents = 0;
    for (int i = 0; u.planes > 1 && i < MARKS_IN_TILE.x * MARKS_IN_TILE.y; ++i)
        contents |= load_mark(level, tile * MARKS_IN_TILE + ivec2(i % MARKS_IN_TILE.x, i / MARKS_IN_TILE.x));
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

void schedule_whole_frame() {
    uvec2 groups = uvec2((cell_count() + GROUP - 1) / GROUP);
    if ((frame_contents & (HOLDS_NEAR | HOLDS_FAR)) != 0)
        set_group_counts(LIST_DEFOCUSED, uvec3(groups, 1));
    if ((frame_contents & HOLDS_COARSE) != 0)
        set_group_counts(LIST_MERGE, uvec3(groups, 2));
}

void schedule_strip(int level, int side, int column) {
    int stage = level == FINE_LEVEL ? STAGE_FINE : STAGE_COARSE;
    int rows = column < tile_count(level).x ? tile_count(level).y : 0;
    int first_row = int(gl_LocalInvocationIndex);
    if (first_row == 0)
        strip_slots = 0;
    barrier();
    for (int row = first_row; row < rows; row += GROUP * GROUP) {
        Tile tile = survey(level, side, ivec2(column, row));
        tile.first_slot = int(atomicAdd(strip_slots, bitCount(tile.in_rows)));
        jobs[tile_word(level, side, ivec2(column, row))] = pack_tile(tile);
    }
    barrier();
    if (first_row == 0)
        strip_start = strip_slots > 0 ? atomicAdd(slots_used[stage], strip_slots) : 0;
    barrier();

    int round = int(strip_start) / u.stages[stage].slots_per_round;
    for (int row = first_row; row < rows; row += GROUP * GROUP) {
        ivec2 place = ivec2(column, row);
        Tile tile = unpack_tile(jobs[tile_word(level, side, place)]);
        tile.first_slot += int(strip_start) - round * u.stages[stage].slots_per_round;
        jobs[tile_word(level, side, place)] = pack_tile(tile);
        // Merging may read any tile of a coarse level, so the empty ones are written too.
        if (tile.is_near_layer || (stage == STAGE_COARSE && (frame_contents & HOLDS_COARSE) != 0))
            append_job(u.stages[stage].first_list + round, Job(place, level, side));
        if (tile.is_near_layer && stage == STAGE_COARSE)
            schedule_split(level, side, place);
    }
}

// The groups' y is the level. There is no level 0, so that row of groups schedules everything else.
void run() {
    ivec3 group = ivec3(gl_WorkGroupID);
    if (group.y > 0) {
        schedule_strip(group.y, group.z, group.x);
    } else if (group.z == 0) {
        ivec2 blocks = (cell_count() + GROUP - 1) / GROUP;
        for (int row = int(gl_LocalInvocationIndex); group.x < blocks.x && row < blocks.y; row += GROUP * GROUP) {
            clear_shown(ivec2(group.x, row));
            schedule_fill(ivec2(group.x, row));
        }
    } else if (group.x == 0 && gl_LocalInvocationIndex == 0) {
        schedule_whole_frame();
    }
}
