// Taking a cell's light out of its pixels, for the frame and for the sheet.
#ifndef PHASOR_TAKING_GLSL
#define PHASOR_TAKING_GLSL
#include "../data/lights.glsl"
#include "../prepare/reducing.glsl"

// A pixel joins its cell's light while its radius is within this share of the light's, plus half a pixel, and has left
// it at twice that.
const float RADIUS_TOLERANCE = 0.1;
// Two halves of a cell are twins if the square of their distance is this many times that of their width.
const float TWINS_APART = 1.5;

// The share of a light that is drawn. A rank gives way as it and all above it use up the last third of the budget,
// and what is not drawn stays in the layers.
float share_in_budget(float rank) {
    vec2 costs = vec2(0);
    [[unroll]] for (int i = 0; i < RANKS; ++i)
        costs += step(vec2(floor(rank), ceil(rank)), vec2(i)) * float(light_totals.cost_of_rank[i]);
    vec2 shares = saturate(3 - 3 * costs / float(max(u.light_budget, 1)));
    return mix(shares.x, shares.y, fract(rank)) * saturate(rank / FADING_RANKS);
}

// Sums over pixels. Their places are weighted by the brightness that each gives.
struct Cluster {
    vec3 energy;
    vec2 places;
};

const Cluster NO_CLUSTER = Cluster(vec3(0), vec2(0));

Cluster add(Cluster sum, Cluster cluster, float weight) {
    return Cluster(sum.energy + cluster.energy * weight, sum.places + cluster.places * weight);
}

Spot spot_of(Cluster cluster) {
    return Spot(max(cluster.energy, 0), cluster.places / max(brightness(cluster.energy), 1e-30));
}

// A cell's light as it is taken.
struct Taking {
    Candidate candidate;
    float drawn; // The share that the budget has room for.
    Cluster whole, left, top;
    vec3 products; // Of the places, weighted likewise.
};

Taking start_taking(ivec2 cell, int plane) {
    Candidate candidate = has_light(cell, plane) ? load_candidate(cell, plane) : NO_CANDIDATE;
    return Taking(candidate, share_in_budget(candidate.rank), NO_CLUSTER, NO_CLUSTER, NO_CLUSTER, vec3(0));
}

// Takes up to `most` of what stands out in a part, which lies at `offset` in the cell. Returns what is left.
Part take_light(inout Taking taking, Part part, ivec2 cell, ivec2 offset, float most) {
    float radius = float(taking.candidate.radius) * RADIUS_STEP;
    float own_radius = sign(part.radius) * max(abs(part.radius), u.ladder.first_radius);
    float mismatch = abs(own_radius - radius) / (RADIUS_TOLERANCE * abs(radius) + 0.5);
    vec3 taken = part.colour.rgb * (most * taking.drawn * saturate(2 - mismatch) *
                                    share_standing_out(brightness(part.colour.rgb), taking.candidate.threshold));
    part.colour.rgb -= taken;
    // The focus layer keeps its own share of a pixel whole.
    taken *= is_inside(cell * CELL + offset, u.size) ? part.coverage * saturate(abs(part.position)) : 0;
    Cluster pixel = Cluster(taken, brightness(taken) * vec2(offset));
    taking.whole = add(taking.whole, pixel, 1);
    taking.left = add(taking.left, pixel, float(offset.x < CELL / 2));
    taking.top = add(taking.top, pixel, float(offset.y < CELL / 2));
    taking.products += brightness(taken) * products_of(vec2(offset));
    return part;
}

// One way to divide a light in two.
struct Twins {
    Spot spots[2];
    vec3 covariance; // What is left of the light's, about the two centres.
    float apart;     // The square of their distance, over that of their width along it.
};

Twins divide_light(Cluster whole, vec3 covariance, Cluster part) {
    const float LEAST_SHARE = 1e-4; // Under this, rounding would place the fainter one.
    Spot first = spot_of(part), second = spot_of(add(whole, part, -1));
    float share = brightness(part.energy) / max(brightness(whole.energy), 1e-30);
    if (min(share, 1 - share) < LEAST_SHARE)
        return Twins(Spot[2](first, second), covariance, 0);
    vec3 line = products_of(first.centre - second.centre);
    vec3 left = covariance - share * (1 - share) * line;
    float distance = line.x + line.y;
    // A row of n pixels has a variance of (n² - 1) / 12.
    float width = 1 + 12 * max(dot(left, line * vec3(1, 1, 2)) / distance, 0);
    return Twins(Spot[2](first, second), left, distance / width);
}

void finish_taking(Taking taking, ivec2 cell, int plane) {
    Candidate candidate = taking.candidate;
    if (candidate.rank == 0)
        return;
    Spot spot = spot_of(taking.whole);
    vec3 covariance = taking.products / max(brightness(spot.energy), 1e-30) - products_of(spot.centre);
    // The first cell of a joined square stands for the others too.
    bool is_drawn = candidate.joined > 1 ? taking.drawn > 0 : brightness(spot.energy) > 0;
    Light light = Light(is_drawn ? candidate.radius : 0, candidate.joined, 1, covariance, candidate.going_on);

    Twins twins = divide_light(taking.whole, covariance, taking.left);
    Twins stacked = divide_light(taking.whole, covariance, taking.top);
    if (stacked.apart > twins.apart)
        twins = stacked;
    if (twins.apart > TWINS_APART && candidate.joined == 1) {
        light.spots = 2, light.covariance = twins.covariance;
        spot = twins.spots[0];
        store_spot(cell, plane, 1, twins.spots[1]);
    }
    store_spot(cell, plane, 0, spot);
    store_light(cell, plane, light);
}

#endif
