#version 450
#extension GL_GOOGLE_include_directive : require
// Lists the lights that reach each screen tile. A tile gathers its own, in reading order, so that they are added up in
// the same order on every run. The budget that halve.comp kept to is the room that the lists have.
#include "frame.glsl"
#include "lights.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = LIGHTS) uniform utexture2DArray lights_image;
layout(binding = LIGHT_RANGES, rg32ui) uniform restrict writeonly uimage2D ranges_image;
layout(binding = LIGHT_BLOCKS) restrict readonly buffer LightBlocks {
    uint largest_light_radius;
    LightBlock light_blocks[];
};
layout(binding = LIGHT_LISTS) restrict buffer LightLists {
    uint not_for_lights;
    uint entries_used;
    uint light_lists[];
};

const int BLOCK_PIXELS = LIGHT_BLOCK * CELL;

bool reaches(ivec3 cell, ivec2 tile) {
    count_fetch(true);
    Light light = unpack_light(texelFetch(lights_image, cell, 0));
    vec2 from_centre = abs(vec2(cell.xy * CELL - tile * SCREEN_TILE) + light.centre - (SCREEN_TILE - 1) / 2.0);
    float half_rim = sqrt(RIM * RIM + 12 * (light.covariance.x + light.covariance.y)) / 2;
    // A picture's texels blur it more.
    half_rim = u.shape.finest_texel > 0 ? WIDEST_RIM / 2 - 0.1 : half_rim;
    vec2 gap = max(from_centre - (SCREEN_TILE - 1) / 2.0 - half_rim, 0) / disc_extent(light.radius);
    return dot(gap, gap) < 1;
}

// Returns how many lights reach the tile. If `writing`, they are listed from word `first`.
uint gather(ivec2 tile, bool writing, uint first) {
    const int LIGHT_MARGIN = 2 * CELL; // Covers a light's rim.
    ivec2 reach = ivec2(disc_extent(float(largest_light_radius))) + LIGHT_MARGIN;
    ivec2 from = max(tile * SCREEN_TILE - reach, 0) / BLOCK_PIXELS;
    ivec2 to = min((tile * SCREEN_TILE + SCREEN_TILE + reach) / BLOCK_PIXELS, light_block_count() - 1);
    uint count = 0;
    ivec2 blocks = to - from + 1;
    for (int row = 0; row < blocks.y * u.planes; ++row)
        for (int x = from.x; x <= to.x; ++x) {
            int plane = int(row >= blocks.y);
            int y = from.y + row - plane * blocks.y;
            LightBlock block = light_blocks[light_block_index(ivec2(x, y), plane)];
            ivec2 gap = abs(ivec2(x, y) * BLOCK_PIXELS - tile * SCREEN_TILE + (BLOCK_PIXELS - SCREEN_TILE) / 2) -
                        (BLOCK_PIXELS + SCREEN_TILE) / 2 - LIGHT_MARGIN;
            bool in_reach = all(lessThan(vec2(gap), disc_extent(float(block.largest_radius))));
            uvec2 pending = in_reach ? uvec2(block.cells[0], block.cells[1]) : uvec2(0);
            while (pending != uvec2(0)) {
                int bit = pending.x != 0 ? findLSB(pending.x) : 32 + findLSB(pending.y);
                pending &= pending.x != 0 ? uvec2(pending.x - 1, ~0u) : uvec2(0, pending.y - 1);
                ivec3 cell = ivec3(ivec2(x, y) * LIGHT_BLOCK + ivec2(bit % LIGHT_BLOCK, bit / LIGHT_BLOCK), plane);
                if (reaches(cell, tile)) {
                    if (writing)
                        light_lists[first + count] = pack_entry(cell);
                    ++count;
                }
            }
        }
    return count;
}

void run() {
    ivec2 tile = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(tile, screen_tile_count()))
        return;
    uint count = gather(tile, false, 0);
    uint first = count > 0 ? atomicAdd(entries_used, count) : 0;
    count_store(false);
    imageStore(ranges_image, tile, uvec4(first, first + count, 0, 0));
    if (count > 0)
        gather(tile, true, first);
}
