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
#include "taking.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = BACKDROP, rg32ui) uniform restrict writeonly uimage2DArray backdrop_image;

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
    Candidate candidate = load_candidate(cell, FRAME_PLANE);
    if (u.light_budget == 0)
        candidate = Candidate(1, 0, 0); // Nothing has been ranked.
    float drawn = share_in_budget(candidate.rank);

    Moments moments = NO_MOMENTS;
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
        store_surfaces(quad, FRAME_PLANE, mean_of(pair.nearest), mean_of(pair.farthest));
        if (VARIANT == FINE_LEVEL) {
            store_packet(backdrop_image, corner_of(cell, q), 0, pack_backdrop(to_backdrop(behind)));
            behind = NOTHING_BEHIND;
        }
    } while (++q < 4);

    if (VARIANT == CELL_LEVEL)
        store_packet(backdrop_image, cell, 0, pack_backdrop(to_backdrop(behind)));
    if (moments.weight > 0)
        store_light(cell, FRAME_PLANE, moments, candidate.radius);
}
