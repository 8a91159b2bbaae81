// Draws the discs of a tile's lights. The work group makes a batch of them ready at once, and then every invocation
// adds each to its quad.
#ifndef PHASOR_DISCS_GLSL
#define PHASOR_DISCS_GLSL
#include "../data/tiles.glsl"
#include "aperture.glsl"
#include "cutting.glsl"
#include "occlusion.glsl"
#include "variant.glsl"

const int BATCH = 32;
shared Bokeh batch[IS_LIT ? BATCH : 1];

Bokeh make_ready(LightName name, ivec2 tile) {
    Light light = load_light(name);
    ivec2 ranks = ranks_round(light.rank);
    light.energy *= share_between(light.rank, vec2(rank_shares[ranks.x], rank_shares[ranks.y]));
    return bokeh_of(light, name.block * BLOCK, tile);
}

// Neighbouring lights often have the same radius, and are then seen alike.
struct Sight {
    float radius;
    vec4 shares;
    float cutting; // How far those shares give way to looking along each ray.
};

// That is worth it where something blurred lies well in front of the light, and leaves some of the lens open.
Sight sight_of(Bokeh bokeh, Occluders occluders) {
    vec4 seen = shares_seen(occluders, bokeh.radius, bokeh.position);
    const float LEAST_OPEN = 0.01;
    float open = sum_of(seen) / 4;
    float cutting = saturate(3 * (bokeh.position - occluders.nearest - OWN_DEPTH)) * saturate(open / LEAST_OPEN);
    float mean_cost = float(frame_cut_cost) / float(budget_tiles());
    float affordable = saturate((CUTS_FADE_TO - mean_cost) / (CUTS_FADE_TO - CUTS_FADE_FROM));
    return Sight(bokeh.radius, seen, cutting * affordable);
}

void add_disc(inout vec4 colours[4], Bokeh bokeh, ivec2 tile, bool is_crowded, Occluders occluders,
              inout Sight sight) {
    [[dont_flatten]] if (bokeh.radius != sight.radius)
        sight = sight_of(bokeh, occluders);
    vec2 first_pixel = vec2(2 * gl_LocalInvocationID.xy);
    mat3x4 disc = mat3x4(vec4(1), vec4(1), vec4(1));
    vec4 shares = sight.shares;
    if (IS_SHAPED)
        disc = shaped_disc(bokeh, first_pixel);
    else [[dont_flatten]] if (bokeh.outlines != 0)
        disc[0] = round_disc(bokeh, first_pixel);
    [[dont_flatten]] if (!IS_SHAPED && u.character.bias != 0)
        disc[0] *= biased_levels(squares_in_quad(bokeh, first_pixel), bokeh.bias);
    [[dont_flatten]] if (sight.cutting > 0 && largest(IS_SHAPED ? disc[0] + disc[1] + disc[2] : disc[0]) > 0) {
        Ray ray = Ray(vec2(tile * TILE) + first_pixel + 0.5, (bokeh.centre - first_pixel - 0.5) / bokeh.radius);
        vec4 uncut = shares_uncut(ray, radius_at(occluders.nearest), bokeh.radius, is_crowded);
        shares = mix(shares, uncut * shares_past_middle(occluders, bokeh.radius, bokeh.position), sight.cutting);
    }
    mat4x3 by_pixel = transpose(IS_SHAPED ? disc : mat3x4(disc[0], disc[0], disc[0]));
    colours[0].rgb += bokeh.colour * (by_pixel[0] * shares.x);
    colours[1].rgb += bokeh.colour * (by_pixel[1] * shares.y);
    colours[2].rgb += bokeh.colour * (by_pixel[2] * shares.z);
    colours[3].rgb += bokeh.colour * (by_pixel[3] * shares.w);
}

void add_discs(inout vec4 colours[4], ivec2 tile, TileLights lights, Occluders occluders) {
    int own = int(gl_LocalInvocationIndex);
    Sight sight = Sight(0, vec4(0), 0);
    for (int first = 0; first < lights.count; first += BATCH) {
        int ready = min(lights.count - first, BATCH);
        if (own < ready)
            batch[own] = make_ready(unpack_name(int(tile_words[lights.first + first + own])), tile);
        barrier();
        for (int i = 0; i < ready; ++i)
            if (!IS_SHAPED || batch[i].outlines != MISSES_TILE)
                add_disc(colours, batch[i], tile, lights.count > CROWDED_TILE, occluders, sight);
        barrier();
    }
}

#endif
