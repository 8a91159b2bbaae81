#version 450
#extension GL_GOOGLE_include_directive : require
// Tells each screen tile which layers reach it, and lists it for one of the two kinds of composing.
#include "dof.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

void main() {
    ivec2 tile = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(tile, screen_tiles())))
        return;
    int word = screen_tile_word(tile);
    ivec2 pixel = tile * SCREEN_TILE;

    // A screen tile interpolates from at most 2x2 tiles of a layer. There is a mask for each of the four.
    uvec4 masks = uvec4(0);
    int layer = 0;
    do {
        int level = u.layers[layer].page.w;
        ivec2 first = (pixel >> level) / TILE;
        ivec2 last = (((pixel + SCREEN_TILE - 1) >> level) + 2) / TILE;
        bool wanted = layer == FILL_LAYER ? (work[word] & u.layers[layer].bins.x) != 0 : layer != FOCUS_LAYER;
        [[unroll]] for (int i = 0; i < 4; ++i)
            if (wanted && is_active(u.layers[layer].work.x, level, min(first + ivec2(i & 1, i >> 1), last)))
                masks[i] |= 1u << layer;
    } while (++layer <= FILL_LAYER);
    [[unroll]] for (int i = 0; i < 4; ++i)
        work[word + 2 + i] = masks[i];

    uint soft = 0;
    [[unroll]] for (int i = 0; i < 9; ++i) {
        int near = screen_tile_word(clamp(tile + ivec2(i % 3, i / 3) - 1, ivec2(0), screen_tiles() - 1));
        soft |= (work[near] & u.layers[FOCUS_LAYER].bins.x) | (work[near + 1] & u.layers[FOCUS_LAYER].bins.y);
    }
    append_job(soft != 0 ? LIST_COMPOSE_SOFT : LIST_COMPOSE, Job(0, tile));
}
