// Draws the discs of a tile's lights. The work group makes a batch of them ready at once, and then every invocation
// adds each to its quad.
#ifndef PHASOR_DISCS_GLSL
#define PHASOR_DISCS_GLSL
#include "../data/tiles.glsl"
#include "aperture.glsl"
#include "cutting.glsl"
#include "occlusion.glsl"
#include "variant.glsl"

const int BATCH = 16;
// Each light has two places, for twins.
shared Bokeh batch[IS_LIT ? 2 * BATCH : 1];
shared int batch_spots[IS_LIT ? BATCH : 1];

// Makes one light of a joined square's.
Spot join(inout Light light, ivec2 first, int plane) {
    vec3 energy = vec3(0), products = vec3(0);
    vec2 places = vec2(0);
    for (int y = 0; y < light.joined; ++y)
        for (int x = 0; x < light.joined; ++x) {
            Spot spot = load_spot(first + ivec2(x, y), plane, 0);
            vec2 place = spot.centre + vec2(x, y) * CELL;
            energy += spot.energy;
            places += brightness(spot.energy) * place;
            vec3 covariance = load_light(first + ivec2(x, y), plane).covariance;
            products += brightness(spot.energy) * (products_of(place) + covariance);
        }
    float weight = max(brightness(energy), 1e-30);
    light.covariance = products / weight - products_of(places / weight);
    return Spot(energy, places / weight);
}

// Fills one place of the batch, with a light or with its image across the border on the axes of `flips`.
void make_ready(int place, uint entry, ivec2 tile, ivec2 flips) {
    ivec3 cell = unpack_entry(entry);
    Light light = load_light(cell.xy, cell.z);
    vec2 shares = mix(vec2(1), unpack_going_on(light.going_on), vec2(flips));
    light.spots = shares.x * shares.y > 0 ? light.spots : 0;
    int which = place & 1;
    if (which == 0)
        batch_spots[place >> 1] = light.spots;
    if (which < light.spots) {
        Spot spot = light.joined > 1 ? join(light, cell.xy, cell.z) : load_spot(cell.xy, cell.z, which);
        vec2 to_border = vec2(is_past_middle(cell.xy) * u.size - cell.xy * CELL) - 0.5 - spot.centre;
        spot = Spot(spot.energy * (shares.x * shares.y), spot.centre + 2 * vec2(flips) * to_border);
        light.covariance.z *= flips.x == flips.y ? 1 : -1;
        batch[place] = bokeh_of(light, spot, cell.xy, tile, STYLE);
    }
}

// Neighbouring lights often have the same radius, and are then seen alike.
struct Sight {
    float radius;
    float shares[4];
    float cutting; // How far those shares give way to looking along each ray.
};

// That is worth it where something blurred lies well in front of the light, and leaves some of the lens open. The
// frame's radii do not show a sheet. A cut disc costs several plain ones. So cutting fades out as its mean cost for
// each tile goes through this range, as it does in rain. A small frame counts as having this many tiles.
const float FADE_FROM = 20, FADE_TO = 28;
const int FEWEST_TILES = 2048;


Sight sight_of(Bokeh bokeh, Occluders occluders) {
    float seen[4] = shares_seen(occluders, bokeh.radius, bokeh.position);
    const float LEAST_OPEN = 0.01;
    float open = (seen[0] + seen[1] + seen[2] + seen[3]) / 4;
    float cutting = saturate(bokeh.position - occluders.nearest - 1) * saturate(open / LEAST_OPEN);
    float mean_cost = float(frame_cut_cost) / float(max(grid_of(TILE).x * grid_of(TILE).y, FEWEST_TILES));
    float affordable = saturate((FADE_TO - mean_cost) / (FADE_TO - FADE_FROM));
    return Sight(bokeh.radius, seen, u.planes == 1 ? cutting * affordable : 0);
}

void add_disc(inout vec4 colours[4], Bokeh bokeh, ivec2 tile, Occluders occluders, inout Sight sight) {
    [[dont_flatten]] if (bokeh.radius != sight.radius)
        sight = sight_of(bokeh, occluders);
    vec2 first_pixel = vec2(2 * gl_LocalInvocationID.xy);
    vec3 disc[4] = {vec3(1), vec3(1), vec3(1), vec3(1)};
    [[dont_flatten]] if (STYLE != STYLE_CLEAN || !bokeh.covers_tile)
        disc = disc_at(bokeh, first_pixel, STYLE);
    float shares[4] = sight.shares;
    [[dont_flatten]] if (sight.cutting > 0 && largest(disc[0] + disc[1] + disc[2] + disc[3]) > 0) {
        Ray ray = Ray(vec2(tile * TILE) + first_pixel + 0.5, (bokeh.centre - first_pixel - 0.5) / bokeh.radius);
        float uncut[4] = shares_uncut(ray, radius_at(occluders.nearest), bokeh.radius);
        float passing[4] = shares_past_middle(occluders, bokeh.radius, bokeh.position);
        [[unroll]] for (int i = 0; i < 4; ++i)
            shares[i] = mix(shares[i], uncut[i] * passing[i], sight.cutting);
    }
    [[unroll]] for (int i = 0; i < 4; ++i)
        colours[i].rgb += bokeh.colour * (disc[i] * shares[i]);
}

// `list` is where the tile's list of lights starts.
void add_discs(inout vec4 colours[4], ivec2 tile, int list, int count, ivec2 flips, Occluders occluders) {
    int own = int(gl_LocalInvocationIndex);
    Sight sight = Sight(0, float[4](0, 0, 0, 0), 0);
    for (int first = 0; first < count; first += BATCH) {
        int ready = min(count - first, BATCH);
        if (own < 2 * ready)
            make_ready(own, tile_words[list + first + (own >> 1)], tile, flips);
        barrier();
        for (int i = 0; i < 2 * ready; i += (i & 1) == 0 && batch_spots[i >> 1] < 2 ? 2 : 1)
            if (batch_spots[i >> 1] > 0)
                add_disc(colours, batch[i], tile, occluders, sight);
        barrier();
    }
}

#endif
