#version 450
#extension GL_GOOGLE_include_directive : require
// Lists the lights that reach each screen tile. A tile gathers its own, in reading order, so that they are added up in
// the same order on every run. The budget that revisit.comp kept to is the room that the lists have.
#include "frame.glsl"
#include "lights.glsl"
#include "view.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = LIGHTS) uniform utexture2DArray lights_image;
layout(binding = LIGHT_RANGES, rg32ui) uniform restrict writeonly uimage2D ranges_image;
layout(binding = WASHES, rgba32ui) uniform restrict writeonly uimage2DArray washes_image;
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

// A light joins a wash if their radii differ by less than this share. What hides a light changes over a third of a
// rung, which is 8 %.
const float WASH_TOLERANCE = 0.04;

// The washes so far, with an element or a column for each.
struct Washes {
    vec4 first_radii; // Of the light that began each; zero until then.
    mat4 sums;        // The levels, and their brightness times their radius.
};

// Returns false if the light fits none, and there is no room for another.
bool add_to_washes(inout Washes washes, Light light, bool covers) {
    vec4 unused = vec4(equal(washes.first_radii, vec4(0)));
    vec4 fits = float(covers) *
                max(unused, step(abs(washes.first_radii - light.radius), WASH_TOLERANCE * abs(washes.first_radii)));
    vec4 chosen = fits * vec4(1, 1 - fits.x, 1 - largest(fits.xxy), 1 - largest(fits.xyz));
    vec3 level = light.energy * share_for_level(view_from(light, light.radius, vec2(0)));
    washes.first_radii += chosen * unused * light.radius;
    washes.sums += outerProduct(vec4(level, brightness(level) * light.radius), chosen);
    return largest(chosen) > 0;
}

// Whether the tile must draw the light's disc: it reaches the tile, and no wash takes it.
bool needs_drawing(ivec3 cell, ivec2 tile, inout Washes washes) {
    count_fetch(true);
    Light light = unpack_light(texelFetch(lights_image, cell, 0));
    vec2 from_centre = abs(vec2(cell.xy * CELL - tile * SCREEN_TILE) + light.centre - (SCREEN_TILE - 1) / 2.0);
    float half_rim = sqrt(RIM * RIM + 12 * (light.covariance.x + light.covariance.y)) / 2;
    // A picture's texels blur it more.
    half_rim = u.shape.finest_texel > 0 ? WIDEST_RIM / 2 - 0.1 : half_rim;
    float margin = (SCREEN_TILE - 1) / 2.0 + half_rim;
    vec2 nearest = max(from_centre - margin, 0) / disc_extent(light.radius);
    vec2 farthest = (from_centre + margin) / (abs(light.radius) * u.aperture_scale);
    bool washed = add_to_washes(washes, light, u.makes_washes != 0 && dot(farthest, farthest) < 1);
    return !washed && dot(nearest, nearest) < 1;
}

// Returns how many discs the tile must draw. If `writing`, they are listed from word `first`.
uint gather(ivec2 tile, bool writing, uint first, out Washes washes) {
    washes = Washes(vec4(0), mat4(0));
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
                if (needs_drawing(cell, tile, washes)) {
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
    Washes washes;
    uint count = gather(tile, false, 0, washes);
    TileLights lights =
        TileLights(count > 0 ? atomicAdd(entries_used, count) : 0, count, int(sum_of(abs(sign(washes.first_radii)))));
    count_store(false);
    imageStore(ranges_image, tile, pack_tile_lights(lights).xyxy);
    [[unroll]] for (int i = 0; i < MAX_WASHES; ++i)
        if (i < lights.washes) {
            vec4 wash = vec4(washes.sums[i].rgb, washes.sums[i].a / max(brightness(washes.sums[i].rgb), 1e-30));
            count_store(true);
            imageStore(washes_image, ivec3(corner_of(tile, i), 0), floatBitsToUint(wash));
        }
    if (count > 0)
        gather(tile, true, lights.first, washes);
}
