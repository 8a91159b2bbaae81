#version 450
#extension GL_GOOGLE_include_directive : require
// Lays one side's coarse levels over one another, at the size of cells. Behind the focus a coarser level is always
// farther, and in front of it always nearer.
#include "frame.glsl"
#include "packet.glsl"
#include "schedule.glsl"
#include "stacks.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = COARSE) uniform utexture2DArray coarse_image;
layout(binding = STACKS, rg32ui) uniform restrict writeonly uimage2DArray stacks_image;
// For each screen tile and side, whether the merged stack shows there. schedule.comp has cleared it.
layout(binding = SHOWN, r32ui) uniform restrict writeonly uimage2DArray shown_image;

Stack load_stack(int level, int side, ivec2 texel) {
    texel = clamp(texel, ivec2(0), u.levels[level].size - 1);
    return unpack_stack(load_packet(coarse_image, u.levels[level].page + texel, side));
}

Stack enlarge(int level, int side, ivec2 cell) {
    vec2 place = (vec2(cell) + 0.5) / float(1 << level - CELL_LEVEL);
    vec3 across = spline_weights(fract(place.x) - 0.5);
    vec3 down = spline_weights(fract(place.y) - 0.5);
    Stack sum = NO_STACK;
    [[unroll]] for (int y = 0; y < 3; ++y)
        [[unroll]] for (int x = 0; x < 3; ++x)
            sum = add(sum, load_stack(level, side, ivec2(place) + ivec2(x, y) - 1), across[x] * down[y]);
    return sum;
}

// Composing reads a cell from the pixels of the cells round it too.
void mark_shown(ivec2 cell, int side) {
    [[unroll]] for (int i = 0; i < 4; ++i) {
        ivec2 neighbour = clamp(cell + 2 * corner_of(ivec2(0), i) - 1, ivec2(0), cell_count() - 1);
        imageStore(shown_image, ivec3(neighbour * CELL / SCREEN_TILE, side), uvec4(1));
    }
}

void run() {
    Job job;
    bool wanted = take_job(LIST_MERGE, job);
    ivec2 cell = job.place * GROUP + ivec2(gl_LocalInvocationID.xy);
    int side = job.side;
    if (!wanted || !is_inside(cell, cell_count()))
        return;
    uint pending = 0;
    [[unroll]] for (int level = CELL_LEVEL + 1; level <= MAX_LEVEL; ++level)
        pending |= uint(load_tile(level, side, (cell >> level - CELL_LEVEL) / TILE_SIZE).nearby != 0) << level;

    Stack merged = NO_STACK;
    if (load_tile(CELL_LEVEL, side, cell / TILE_SIZE).nearby != 0)
        merged = load_stack(CELL_LEVEL, side, cell);
    // A work group lies in one tile of every level, so all of its invocations leave this loop together.
    if (pending != 0)
        do {
            Stack coarser = enlarge(findLSB(pending), side, cell);
            merged = side == FAR ? over(merged, coarser) : over(coarser, merged);
            pending &= pending - 1;
        } while (pending != 0);

    ivec3 page = stack_page(side == FAR ? STACK_FAR_COARSE : STACK_NEAR_COARSE);
    Packet packet = pack_stack(merged);
    store_packet(stacks_image, page.xy + cell, page.z, packet);
    if (unpack_stack(packet).opacity > 0)
        mark_shown(cell, side);
}
