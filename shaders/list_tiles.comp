#version 450
#extension GL_GOOGLE_include_directive : require
// Tells each screen tile which layers reach it, and lists it for its kind of composing.
#include "dof.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

// Tiles of coarse layers are large, so their results are worth a look. x: none of them shows in this screen tile.
// y: they cover all of it, and hide what is behind.
bvec2 inspect(int layer, ivec2 pixel, uvec4 masks) {
    ivec4 page = u.layers[layer].page;
    if (page.w <= STAGING_LEVEL)
        return bvec2(false);
    ivec2 first = (pixel >> page.w) + 1;
    ivec2 last = min(((pixel + SCREEN_TILE - 1) >> page.w) + 2, page_size(page.w) - 1);
    float most = 0;
    vec2 least = vec2(1); // Coverage, and 1 - openness.
    [[unroll]] for (int i = 0; i < 9; ++i) {
        Cell cell = load_result(layer, page, min(first + ivec2(i % 3, i / 3), last), pixel / SCREEN_TILE, masks);
        most = max(most, cell.a.w);
        least = min(least, vec2(cell.a.w, cell.b.y));
    }
    return bvec2(most == 0, all(greaterThanEqual(least, vec2(0.9, 1))));
}

void main() {
    ivec2 tile = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(tile, screen_tiles())))
        return;
    int word = screen_tile_word(tile);
    ivec2 pixel = tile * SCREEN_TILE;

    // A screen tile interpolates from at most 2x2 tiles of a layer. There is a mask for each of the four.
    uvec4 masks = uvec4(0);
    bool covered = false;
    int layer = 0;
    do {
        int level = u.layers[layer].page.w;
        ivec2 first = (pixel >> level) / TILE;
        ivec2 last = (((pixel + SCREEN_TILE - 1) >> level) + 3) / TILE;
        bool wanted = layer == FILL_LAYER ? (work[word] & u.layers[layer].bins.x) != 0 : layer != FOCUS_LAYER;
        [[unroll]] for (int i = 0; i < 4; ++i) {
            bool reached = is_active(u.layers[layer].work.x, level, min(first + ivec2(i & 1, i >> 1), last));
            masks[i] |= (uint(wanted) & uint(reached)) << layer;
        }
        bvec2 found = inspect(layer, pixel, masks);
        if (found.x || covered)
            masks &= ~(1u << layer);
        covered = covered || found.y;
    } while (++layer <= FILL_LAYER);
    [[unroll]] for (int i = 0; i < 4; ++i)
        work[word + 2 + i] = masks[i];

    uint soft = 0;
    [[unroll]] for (int i = 0; i < 9; ++i) {
        int near = screen_tile_word(clamp(tile + ivec2(i % 3, i / 3) - 1, ivec2(0), screen_tiles() - 1));
        soft |= (work[near] & u.layers[FOCUS_LAYER].bins.x) | (work[near + 1] & u.layers[FOCUS_LAYER].bins.y);
    }
    bool sharp = ((work[word] | work[word + 1]) & 1) != 0;
    int if_sharp = masks != uvec4(0) ? COMPOSE_MIXED : COMPOSE_SHARP;
    int kind = soft != 0 ? COMPOSE_SOFT : sharp ? if_sharp : COMPOSE_DEFOCUSED;
    append_job(LIST_COMPOSE + kind, Job(0, tile));
    report_traffic();
}
