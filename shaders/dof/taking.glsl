// Taking a cell's light out of its pixels, for the frame and for the sheet.

layout(binding = THRESHOLDS) uniform utexture2DArray thresholds_image;
layout(binding = RANKING) restrict readonly buffer RankingBlock { uint cost_of_rank[RANKS]; };
layout(binding = LIGHTS, rgba32ui) uniform restrict writeonly uimage2DArray lights_image;
layout(binding = LIGHT_BLOCKS) restrict buffer LightBlocks {
    uint largest_light_radius;
    LightBlock light_blocks[];
};

Candidate load_candidate(ivec2 cell, int plane) {
    count_fetch(false);
    return unpack_candidate(texelFetch(thresholds_image, ivec3(cell, plane), 0).xy);
}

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

const Moments NO_MOMENTS = Moments(vec3(0), 0, vec2(0), vec3(0));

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

void store_light(ivec2 cell, int plane, Moments moments, float radius) {
    vec2 centre = moments.first / moments.weight;
    vec3 covariance = moments.second / moments.weight - centre.xyx * centre.xyy;
    count_store(true);
    imageStore(lights_image, ivec3(cell, plane), pack_light(Light(moments.energy, radius, centre, covariance)));
    int block = light_block_index(cell / LIGHT_BLOCK, plane);
    int bit = cell.y % LIGHT_BLOCK * LIGHT_BLOCK + cell.x % LIGHT_BLOCK;
    atomicOr(light_blocks[block].cells[bit / 32], 1u << bit % 32);
    uint size = uint(abs(radius)) + 1;
    atomicMax(light_blocks[block].largest_radius, size);
    if (largest_light_radius < size)
        atomicMax(largest_light_radius, size);
}
