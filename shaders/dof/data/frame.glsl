// What every pass of depth of field starts from: the frame's constants and grids, and the counters of traffic.
#ifndef PHASOR_FRAME_GLSL
#define PHASOR_FRAME_GLSL
#include "../../common.glsl"
#include "../shared.h"
#include "../tuning.glsl"

layout(binding = CONSTANTS) uniform ConstantBlock { Constants u; };

// ---- Counting traffic, for PHASOR_FEATURE_COUNTERS ----

// Wide fetches and stores are those of 16 bytes.
struct Traffic {
    uint fetches, wide_fetches, stores, wide_stores;
};

layout(binding = TRAFFIC) restrict buffer TrafficBlock { Traffic total_traffic; };
Traffic traffic = Traffic(0, 0, 0, 0);

void count_fetch(bool wide) {
    traffic.fetches += 1;
    traffic.wide_fetches += uint(wide);
}

void count_store(bool wide) {
    traffic.stores += 1;
    traffic.wide_stores += uint(wide);
}

vec4 fetch(texture2DArray image, ivec2 texel, int slice) {
    count_fetch(false);
    return texelFetch(image, ivec3(texel, slice), 0);
}

uvec4 fetch(utexture2DArray image, ivec2 texel, int slice) {
    count_fetch(false);
    return texelFetch(image, ivec3(texel, slice), 0);
}

// A macro, since GLSL cannot pass an image with its format.
#define store(image, texel, slice, value) (count_store(false), imageStore(image, ivec3(texel, slice), value))

// Each shader defines run(), and may return from it early.
void run();

void main() {
    run();
#ifndef HAS_NO_IMAGES // Such a shader has nothing to count, and may need the binding for a buffer of its own.
    if (COUNTERS) {
        atomicAdd(total_traffic.fetches, traffic.fetches);
        atomicAdd(total_traffic.wide_fetches, traffic.wide_fetches);
        atomicAdd(total_traffic.stores, traffic.stores);
        atomicAdd(total_traffic.wide_stores, traffic.wide_stores);
    }
#endif
}

// ---- Grids ----

// How many squares of `side` pixels cover the viewport.
ivec2 grid_of(int side) {
    return ivec2((uvec2(u.size) + (side - 1)) / side);
}

uint cell_index(ivec2 cell) {
    return uint(cell.y * grid_of(CELL).x + cell.x);
}

// Budgets are so much for each tile. A small frame is quick anyway, and one shape may fill it, so it gets more.
int budget_tiles() {
    return max(grid_of(TILE).x * grid_of(TILE).y, FEWEST_BUDGET_TILES);
}

int tile_index(ivec2 tile) {
    return tile.y * grid_of(TILE).x + tile.x;
}

// The square of `side` pixels that holds a pixel, or the nearest one in the viewport.
ivec2 square_at(ivec2 pixel, int side) {
    return clamp(pixel, ivec2(0), u.size - 1) >> findMSB(side);
}

// All three primaries count alike: a blue light must keep its radius as a green one does.
float brightness(vec3 colour) {
    return (colour.r + colour.g + colour.b) * (1.0 / 3.0);
}

#endif
