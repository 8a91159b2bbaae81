#version 450
#extension GL_GOOGLE_include_directive : require
// Takes each cell's light out of it, and reduces the rest to surfaces and to the backdrop. An invocation takes
// a cell, and VARIANT is the level of the backdrop.
#define WRITES_SURFACES
#include "frame.glsl"
#include "colour.glsl"
#include "lights.glsl"
#include "packet.glsl"
#include "backdrop.glsl"
#include "radii.glsl"
#include "surfaces.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = THRESHOLDS) uniform utexture2DArray thresholds_image;
layout(binding = RANKING) restrict readonly buffer RankingBlock { uint cost_of_rank[RANKS]; };
layout(binding = LIGHTS, rgba32ui) uniform restrict writeonly uimage2D lights_image;
layout(binding = BACKDROP, rg32ui) uniform restrict writeonly uimage2DArray backdrop_image;
layout(binding = LIGHT_BLOCKS) restrict buffer LightBlocks {
    uint largest_light_radius;
    LightBlock light_blocks[];
};

// The lowest ranks fade in over this many, so that no light appears at once.
const float FADING_RANKS = 2;
// A pixel joins its cell's light while its radius is within this share of the light's, plus half a pixel, and has left
// it at twice that.
const float RADIUS_TOLERANCE = 0.1;

// The share of a light that is drawn. A rank gives way as it and all above it go from half of the budget to all of it,
// and what is not drawn stays in the layers.
float share_in_budget(float rank) {
    vec2 ranks = vec2(floor(rank), ceil(rank));
    vec2 costs = vec2(0);
    [[unroll]] for (int i = 0; i < RANKS; ++i)
        costs += step(min(ranks, RANKS - 1), vec2(i)) * float(cost_of_rank[i]);
    vec2 shares = saturate(2 - 2 * costs / float(max(u.light_budget, 1)));
    return mix(shares.x, shares.y, fract(rank)) * saturate(rank / FADING_RANKS);
}

// Sums over a cell's pixels, weighted by the brightness that each gives to the light.
struct Moments {
    vec3 energy;
    float weight;
    vec2 first;
    vec3 second;
};

// A pixel, or one part of a mixed one.
struct Part {
    vec4 colour;
    float coverage;
    float radius;
    float position; // On the ladder.
};

// Returns what is left of the part. `drawn` is the share of the cell's light that the budget has room for.
Part take_light(Part part, vec2 place, Candidate candidate, float drawn, inout Moments moments) {
    float mismatch = abs(part.radius - candidate.radius) / (RADIUS_TOLERANCE * abs(candidate.radius) + 0.5);
    vec3 taken = part.colour.rgb * (drawn * saturate(2 - mismatch) *
                                    share_standing_out(brightness(part.colour.rgb), candidate.threshold));
    part.colour.rgb -= taken;
    // The focus layer keeps its own share of a pixel whole.
    taken *= part.coverage * saturate(abs(part.position));
    float weight = brightness(taken);
    moments = Moments(moments.energy + taken, moments.weight + weight, moments.first + weight * place,
                      moments.second + weight * place.xyx * place.xyy);
    return part;
}

void store_light(ivec2 cell, Moments moments, float radius) {
    vec2 centre = moments.first / moments.weight;
    vec3 covariance = moments.second / moments.weight - centre.xyx * centre.xyy;
    count_store(true);
    imageStore(lights_image, cell, pack_light(Light(moments.energy, radius, centre, covariance)));
    int block = light_block_index(cell / LIGHT_BLOCK);
    int bit = cell.y % LIGHT_BLOCK * LIGHT_BLOCK + cell.x % LIGHT_BLOCK;
    atomicOr(light_blocks[block].cells[bit / 32], 1u << bit % 32);
    uint size = uint(abs(radius)) + 1;
    atomicMax(light_blocks[block].largest_radius, size);
    if (largest_light_radius < size)
        atomicMax(largest_light_radius, size);
}

// The two surfaces that a quad's defocused parts go to. Their colours are sums, until the quad is stored.
struct Pair {
    Surface nearest, farthest;
};

Pair start_pair(vec4 positions, vec4 coverage, float other_position, bool mixed) {
    bvec4 counts = bvec4(positions * coverage);
    float nearest = min(smallest(mix(vec4(MAX_RUNGS), positions, counts)), mix(MAX_RUNGS, other_position, mixed));
    float farthest = max(largest(mix(vec4(-MAX_RUNGS), positions, counts)), mix(-MAX_RUNGS, other_position, mixed));
    return Pair(Surface(vec4(0), 0, nearest), Surface(vec4(0), 0, farthest));
}

// A part that lies between the two is shared between them, which keeps its mean radius.
void add_to_pair(inout Pair pair, Part part) {
    float defocused = part.coverage * abs(sign(part.position));
    float along = (part.position - pair.nearest.position) / max(pair.farthest.position - pair.nearest.position, 1e-9);
    float far = round(defocused * saturate(along) * PIXEL_STEPS) / PIXEL_STEPS;
    float near = max(defocused - far, 0);
    pair.nearest.colour += near * part.colour;
    pair.nearest.coverage += near;
    pair.farthest.colour += far * part.colour;
    pair.farthest.coverage += far;
}

Surface mean_of(Surface sums) {
    return Surface(max(sums.colour, 0) / max(sums.coverage, 1e-9), sums.coverage / 4, sums.position);
}

// Sums for the backdrop.
struct Behind {
    vec4 colour;
    float colour_weight;
    float radius;
    float weight;
    float heaviest; // The largest weight of a whole pixel.
    float occluder;
};

const Behind NOTHING_BEHIND = Behind(vec4(0), 0, 0, 0, 0, 0);

// A pixel's weight falls steeply with its radius in front of the focus, and gently with its radius behind. So the
// backdrop is what lies behind the foreground, and of that the nearest.
void add_to_backdrop(inout Behind behind, Part part) {
    // No surface behind the focus may count for less than a foreground does.
    float near = max(-part.radius, 1);
    float weight =
        part.coverage / (near * near * near * near * mix(max(part.radius, 1), MAX_RADIUS, saturate(-part.position)));
    float plain = weight * unless_highlight(part.colour.rgb);
    behind = Behind(behind.colour + plain * part.colour, behind.colour_weight + plain,
                    behind.radius + weight * part.radius, behind.weight + weight, max(behind.heaviest, weight),
                    max(behind.occluder, -part.radius * ceil(part.coverage)));
}

Backdrop to_backdrop(Behind behind) {
    return Backdrop(behind.colour / max(behind.colour_weight, 1e-30), behind.radius / max(behind.weight, 1e-30),
                    behind.occluder, behind.weight / max(behind.heaviest * float(1 << 2 * VARIANT), 1e-30));
}

void run() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(cell, cell_count()))
        return;
    count_fetch(false);
    Candidate candidate = unpack_candidate(texelFetch(thresholds_image, ivec3(cell, 0), 0).xy);
    if (u.light_budget == 0)
        candidate = Candidate(1, 0, 0);
    float drawn = share_in_budget(candidate.rank);

    Moments moments = Moments(vec3(0), 0, vec2(0), vec3(0));
    Behind behind = NOTHING_BEHIND;
    int q = 0;
    [[dont_unroll]] do {
        ivec2 quad = corner_of(cell, q);
        Radii radii = load_radii(quad);
        vec4 positions = ladder_position(radii.own);
        float other_position = ladder_position(vec4(radii.other)).x;
        Pair pair = start_pair(positions, pixels_inside(quad), other_position, sum_of(radii.other_share) > 0);
        int i = 0;
        [[dont_unroll]] do {
            ivec2 pixel = corner_of(quad, i);
            vec4 colour = load_usable_colour(pixel);
            float share = radii.other_share.x;
            float inside = float(is_inside(pixel, u.size));
            Part parts[2] = Part[2](
                Part(to_light(own_colour(colour, radii, share)), inside * (1 - share), radii.own.x, positions.x),
                Part(to_light(other_colour(colour, radii, share)), inside * share, radii.other, other_position));
            [[unroll]] for (int j = 0; j < 2; ++j) {
                Part left = take_light(parts[j], vec2(pixel - cell * CELL), candidate, drawn, moments);
                add_to_backdrop(behind, left);
                add_to_pair(pair, left);
            }
            radii.own = radii.own.yzwx, radii.other_share = radii.other_share.yzwx, positions = positions.yzwx;
        } while (++i < 4);
        store_surfaces(quad, mean_of(pair.nearest), mean_of(pair.farthest));
        if (VARIANT == FINE_LEVEL) {
            store_packet(backdrop_image, corner_of(cell, q), 0, pack_backdrop(to_backdrop(behind)));
            behind = NOTHING_BEHIND;
        }
    } while (++q < 4);

    if (VARIANT == CELL_LEVEL)
        store_packet(backdrop_image, cell, 0, pack_backdrop(to_backdrop(behind)));
    if (moments.weight > 0)
        store_light(cell, moments, candidate.radius);
}
