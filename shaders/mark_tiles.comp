#version 450
#extension GL_GOOGLE_include_directive : require
// Each screen tile activates the tiles that its light reaches, in each layer that it has pixels of.
#include "dof.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

// True for the one invocation that activates the tile.
bool activate(int first_word, int level, ivec2 tile) {
    int word = flag_word(first_word, level, tile);
    return (work[word] & TILE_ACTIVE) == 0 && (atomicOr(work[word], TILE_ACTIVE) & TILE_ACTIVE) == 0;
}

// Steps through a rectangle; false after its last point.
bool advance(inout ivec2 at, ivec2 first, ivec2 last) {
    at = at.x < last.x ? ivec2(at.x + 1, at.y) : ivec2(first.x, at.y + 1);
    return at.y <= last.y;
}

// Lists the staging tiles that reducing a tile will read.
void stage(Job job) {
    int ratio = 1 << (u.layers[job.layer].page.w - STAGING_LEVEL);
    ivec2 limit = page_size(STAGING_LEVEL) - 1;
    ivec2 first = clamp((job.tile * TILE - 2) * ratio + 2, ivec2(0), limit) / TILE;
    ivec2 last = clamp((job.tile * TILE + TILE - 1) * ratio, ivec2(0), limit) / TILE;
    ivec2 tile = first;
    do {
        if (activate(u.layers[job.layer].work.y, STAGING_LEVEL, tile))
            append_job(LIST_SPLIT, Job(job.layer, tile));
    } while (advance(tile, first, last));
}

// In texels, for radii up to the end of the highest of `bins`.
ivec2 reach_of(int layer, uint bins) {
    int bin = findMSB(bins);
    float radius = bin < 31 ? intBitsToFloat((bin + (127 << 2)) << 21) : 1e4;
    int texels = int(radius * u.aperture.z / float(1 << u.layers[layer].page.w) + 0.5);
    return min(max(ivec2(texels), 1), u.layers[layer].taps.xy);
}

// The z of the dispatch is the layer.
void main() {
    ivec2 screen_tile = ivec2(gl_GlobalInvocationID.xy);
    int layer = int(gl_GlobalInvocationID.z);
    if (any(greaterThanEqual(screen_tile, screen_tiles())) || layer == FOCUS_LAYER)
        return;
    int word = screen_tile_word(screen_tile);
    uint bins = (work[word] & u.layers[layer].bins.x) | (work[word + 1] & u.layers[layer].bins.y);
    if (bins == 0)
        return;
    if (layer == FILL_LAYER)
        work[LIST_BACKDROP * HEADER_WORDS + 2] = 1;

    int level = u.layers[layer].page.w;
    ivec2 reach = reach_of(layer, bins);
    ivec2 pixel = screen_tile * SCREEN_TILE;
    int staging = u.layers[layer].staging.w;
    [[unroll]] for (int i = 0; i < 4; ++i) {
        ivec2 corner = ivec2(i & 1, i >> 1);
        ivec2 texel = min(((pixel + corner * (SCREEN_TILE - 1)) >> staging) + 1 + corner, page_size(staging) - 1);
        atomicOr(work[flag_word(u.layers[layer].work.y, staging, texel / TILE)], TILE_OCCUPIED);
    }

    ivec2 first = max((pixel >> level) + 1 - reach, 0) / TILE;
    ivec2 last = min(((pixel + SCREEN_TILE - 1) >> level) + 2 + reach, page_size(level) - 1) / TILE;
    ivec2 tile = first;
    do {
        if (activate(u.layers[layer].work.x, level, tile)) {
            Job job = Job(layer, tile);
            append_job(u.layers[layer].work.z, job);
            if (layer != FILL_LAYER)
                append_job(level > STAGING_LEVEL ? LIST_REDUCE : LIST_SPLIT, job);
            if (level > STAGING_LEVEL)
                stage(job);
        }
    } while (advance(tile, first, last));
}
