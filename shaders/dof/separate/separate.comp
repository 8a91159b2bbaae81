#version 450
#extension GL_GOOGLE_include_directive : require
// After TAA, an upscaler or MSAA, a pixel near a silhouette mixes two surfaces and has one depth: either's, or
// something between. Depth says which two they are. Where the pixel's colour lies between theirs says how much it has
// of each, and is believed as far as the contrast stands above the texture. An invocation takes a pixel.
#include "by_colour.glsl"
#include "by_depth.glsl"
#include "storing.glsl"

layout(local_size_x = TEAM * EDGES_PER_GROUP) in;

Division divide(ivec2 place, bool is_near_a_dash, float wanted) {
    float stored = sample_at(place).radius; // As prepare.comp has it.
    Mix pixel = Mix(vec2(stored), vec4[2](vec4(1), vec4(1)), 0, 0);
    if (DEPTH_SAMPLES > 1)
        mix_by_samples(place, stored, pixel);
    else if (!mix_by_ramp(place, pixel) && (sample_at(place).purity < 1 || is_near_a_dash))
        pixel = mix_by_colour(place, is_near_a_dash);
    float strength = wanted * silhouette_strength(pixel.radii.x, pixel.radii.y, pixel.glare);
    pixel.radii.x = is_same_surface(stored, pixel.radii.x) ? stored : mix(stored, pixel.radii.x, strength);
    pixel.share *= strength;

    // The sharper part comes first.
    bool has_changed = pixel.radii.x != stored, swaps = abs(pixel.radii.x) > abs(pixel.radii.y);
    if (swaps)
        pixel = Mix(pixel.radii.yx, vec4[2](pixel.colours[1], pixel.colours[0]), 1 - pixel.share, 0);
    float black = 1e-9 * sum_of(pixel.colours[0] + pixel.colours[1]) + 1e-20;
    vec4 own = pixel.colours[0] + black, other = pixel.colours[1] + black;
    vec2 levels = vec2(brightness(own.rgb), brightness(other.rgb));
    vec2 shares = vec2(pixel.share, pixel.share * levels.y / mix(levels.x, levels.y, pixel.share));
    own.rgb /= levels.x, other.rgb /= levels.y;
    // A pixel that is all but pure is left whole.
    const float PURE = 0.02;
    shares = max(shares.x, shares.y) < PURE ? vec2(0) : min(shares.x, shares.y) > 1 - PURE ? vec2(1) : saturate(shares);
    return Division(pixel.radii.x, Mixture(shares.x, pixel.radii.y, shares.y, own / (own + other)),
                    has_changed || shares.x != float(swaps));
}

void run() {
    // Where most of a frame is silhouettes, as in rain, they are not separated.
    float affordable = 1 - clutter();
    if (affordable == 0)
        return;
    int entry = group_index() * EDGES_PER_GROUP + TEAM_INDEX;
    uint word = edges[u.first_edge + min(entry, edge_list.count - 1)];
    ivec2 cell = unpack_place(word), quad = corner(MEMBER / 4);
    float wanted = affordable * (is_near_a_dash(cell) ? 1 : unpack_share(word));
    lens = lens_at(cell * CELL);
    clear_team();
    load_window();
    ivec2 place = corner_of(quad, MEMBER % 4);
    store_divisions(cell, place, divide(place, is_near_a_dash(cell), wanted), entry < edge_list.count);
}
