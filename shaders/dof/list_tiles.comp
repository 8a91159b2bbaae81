#version 450
#extension GL_GOOGLE_include_directive : require
// Finds which stacks show in each screen tile, and lists the tile for the cheapest variant that can compose it.
#define APPENDS_JOBS
#define MARKS_ACCESS readonly
#include "frame.glsl"
#include "lights.glsl"
#include "marks.glsl"
#include "packet.glsl"
#include "stacks.glsl"
#include "tile_lists.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = SHOWN) uniform utexture2DArray shown_image;
layout(binding = LIGHT_RANGES) uniform utexture2D ranges_image;

// The fine layers that reach the tile, or the texel round it that interpolation reads.
uint fine_layers_near(ivec2 tile) {
    const int MARKS_IN_TILE = (SCREEN_TILE >> FINE_LEVEL) / MARK;
    int range = u.mark_reach + 1;
    uint layers = 0;
    for (int y = -range; y < MARKS_IN_TILE + range; ++y)
        for (int x = -range; x < MARKS_IN_TILE + range; ++x)
            layers |= load_mark(FINE_LEVEL, tile * MARKS_IN_TILE + ivec2(x, y));
    return layers;
}

void run() {
    ivec2 tile = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(tile, screen_tile_count()))
        return;
    if (frame_contents == 0) { // The gates stayed shut.
        append_job(COMPOSE_COPY, Job(tile, 0, 0));
        return;
    }
    uint contents = marks[screen_tile_index(tile)];
    uint fine = fine_layers_near(tile);
    uint stacks = texelFetch(shown_image, ivec3(tile, NEAR), 0).x << STACK_NEAR_COARSE |
                  uint(layers_on_side(fine, NEAR) != 0) << STACK_NEAR_FINE |
                  uint((contents & HOLDS_NEAR) != 0) << STACK_GUESS;
    // Nothing behind the focus shows through a tile that is all in focus.
    if (contents != HOLDS_SHARP)
        stacks |= uint(layers_on_side(fine, FAR) != 0) << STACK_FAR_FINE |
                  texelFetch(shown_image, ivec3(tile, FAR), 0).x << STACK_FAR_COARSE;
    int spread = findMSB(contents >> FIRST_SPREAD_BIT) + 1;
    jobs[screen_tile_index(tile)] = pack_screen_tile(ScreenTile(stacks, max(spread, 1)));

    TileLights lights = unpack_tile_lights(texelFetch(ranges_image, tile, 0).xy);
    bool lit = lights.count > 0 || lights.washes > 0;
    bool sharp = (contents & HOLDS_SHARP) != 0;
    int kind = COMPOSE_DEFOCUSED;
    if ((contents & HOLDS_SHEET) != 0)
        kind = COMPOSE_SHEET;
    else if (spread > 0 || (sharp && lit))
        kind = COMPOSE_SOFT;
    else if (sharp)
        kind = contents == HOLDS_SHARP && stacks == 0 ? COMPOSE_COPY : COMPOSE_MIXED;
    append_job(lit ? kind + COMPOSE_LIT : kind, Job(tile, 0, 0));
}
