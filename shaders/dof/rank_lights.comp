#version 450
#extension GL_GOOGLE_include_directive : require
// Finds how bright a pixel of each cell must be to stand out, and ranks the cells that have one by how visible their
// disc would be. RANKING adds up what drawing each rank would cost, so that the next pass can keep to the budget.
#define APPENDS_REVISITS
#include "frame.glsl"
#include "cells.glsl"
#include "lights.glsl"
#include "places.glsl"
#include "revisits.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(push_constant) uniform PassBlock { PlanePass pass; };
layout(binding = CELLS) uniform utexture2DArray cells_image;
layout(binding = PYRAMID) uniform utexture2DArray pyramid_image;
layout(binding = THRESHOLDS, rg32ui) uniform restrict writeonly uimage2DArray thresholds_image;
layout(binding = RANKING) restrict buffer RankingBlock { uint cost_of_rank[RANKS]; };

// A disc that adds less than this share to what is there already has no outline to see.
const float FAINTEST_CONTRAST = 1.0 / 256;
// The spline over texels of this many radii has about the area of the disc.
const float TEXELS_PER_RADIUS = 1.1;
// A light is drawn as its disc's radius goes from this many times its own side to one more. A disc that is any smaller
// has no outline of its own, and those of neighbouring cells would not join up.
const float LEAST_SIZE = 1.25;

vec4 sample_level(int level, vec2 pixel) {
    vec2 place = pixel / float(1 << level);
    ivec2 middle = ivec2(place);
    vec3 across = spline_weights(fract(place.x) - 0.5);
    vec3 down = spline_weights(fract(place.y) - 0.5);
    vec4 sum = vec4(0);
    [[unroll]] for (int y = 0; y < 3; ++y)
        [[unroll]] for (int x = 0; x < 3; ++x) {
            ivec2 texel = clamp(middle + ivec2(x, y) - 1, ivec2(0), pyramid_size(level) - 1);
            count_fetch(false);
            sum += unpack_metering(texelFetch(pyramid_image, ivec3(pyramid_texel(level, texel), 0), 0).xy) *
                   (across[x] * down[y]);
        }
    return sum;
}

// The mean brightness round a pixel, over about `size` pixels. A bright sky seen through a gap in dark leaves is no
// light, since it goes on behind them. So the farthest things round a pixel count too, however little shows of them.
float surroundings(vec2 pixel, float size) {
    float level = clamp(log2(size), PYRAMID_BASE, PYRAMID_TOP - 0.001);
    Metering mean =
        as_metering(mix(sample_level(int(level), pixel), sample_level(int(level) + 1, pixel), fract(level)));
    return max(mean.light / max(mean.weight, 1e-30), mean.far_light / max(mean.far_weight, 1e-30));
}

void run() {
    ivec2 place = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(place, cell_count()))
        return;
    count_fetch(true);
    Cell cell = unpack_cell(texelFetch(cells_image, cell_texel(place, pass.plane), 0));
    vec2 half_axes = abs(cell.radius) * u.aperture_scale;
    float radius = max(sqrt(half_axes.x * half_axes.y), 1);
    float mean = max(surroundings(vec2(place * CELL) + CELL / 2, radius * TEXELS_PER_RADIUS), 1e-20);
    float cell_energy = as_metering(cell.metering).light * (CELL * CELL);
    float side = sqrt(max(cell_energy / max(cell.peak, 1e-30), 1));
    float large_enough = saturate(min(half_axes.x, half_axes.y) / side - LEAST_SIZE);
    float threshold = max(STANDS_OUT * mean, cell.peak * (1 - large_enough));

    float energy = cell_energy * share_standing_out(cell.peak, threshold);
    float contrast = energy / (mean * PI * radius * radius);
    float rank = min(2 * log2(max(contrast / FAINTEST_CONTRAST, 1)), RANKS - 1);

    uvec2 words = pack_candidate(Candidate(threshold, cell.radius, rank));
    Candidate stored = unpack_candidate(words);
    if (stored.rank > 0 || pass.plane == SHEET_PLANE) {
        count_store(false);
        imageStore(thresholds_image, ivec3(place, pass.plane), words.xyxy);
    }
    if (stored.rank == 0)
        return;
    ivec4 tiles = tiles_in_reach(place, stored.radius);
    atomicAdd(cost_of_rank[min(int(ceil(stored.rank)), RANKS - 1)], (tiles.z - tiles.x + 1) * (tiles.w - tiles.y + 1));
    if (pass.plane == FRAME_PLANE)
        revisit(place, FOR_LIGHT);
}
