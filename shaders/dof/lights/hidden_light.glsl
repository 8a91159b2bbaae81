// Makes a light up for what hides it. The lens sees round a post and through a dither, and cutting.glsl takes out what
// it does not see. So a lamp that runs into something nearer goes on behind it.
#ifndef PHASOR_HIDDEN_LIGHT_GLSL
#define PHASOR_HIDDEN_LIGHT_GLSL
#include "../data/radii.glsl"
#include "clusters.glsl"

// The share of a quad that lies well in front of a light.
float share_before(ivec2 quad, float radius) {
    Pixel pixels[4] = load_quad(quad);
    float share = 0, gap = 1 + OWN_SURFACE * abs(radius);
    [[unroll]] for (int i = 0; i < 4; ++i) {
        vec2 before = saturate((radius - vec2(pixels[i].radius, pixels[i].mixture.other_radius)) / gap - 1);
        share += mix(before.x, before.y, pixels[i].mixture.other_share) / 4;
    }
    return share;
}

// The light of a quad, with its hidden part. That goes at most `growth` pixels behind an edge.
Cluster with_hidden_part(Cluster seen, ivec2 quad, float growth) {
    Light light = light_of(seen);
    vec4 round_about = vec4(0); // In the order of WAYS.
    float nearest = MAX_RADIUS;
    [[unroll]] for (int way = 0; way < 4; ++way)
        nearest = min(nearest, -largest(-load_radii(quad + WAYS[way])));
    [[dont_flatten]] if (nearest > light.radius - 1 - OWN_SURFACE * abs(light.radius))
        return seen;
    [[dont_unroll]] for (int way = 0; way < 4; ++way)
        round_about = vec4(round_about.yzw, share_before(quad + WAYS[way], light.radius));
    // A dither hides about as much on every side.
    float own = share_before(quad, light.radius);
    float all_round = min(own, -largest(-round_about));
    seen = add(NO_CLUSTER, seen, 1 / max(1 - all_round, 0.25));
    // Over the quads before an edge, this adds up to 2 wherever the edge lies. Each is 2 pixels deep.
    vec2 slope = round_about.xy - round_about.zw, inwards = slope * inversesqrt(dot(slope, slope) + 1e-9);
    // The far side of a thin thing makes up for the other half.
    float thickness = 1, through = 1;
    [[dont_unroll]] for (float away = 2; away <= 4 && thickness < growth; away += 2) {
        through *= share_before(quad + ivec2(round(away * inwards)), light.radius);
        thickness += through * (away / 2 + 1);
    }
    // The light's box is stretched that way.
    float depth = length(slope) * min(growth, thickness);
    vec2 shift = inwards * (1 + depth / 2);
    Cluster hidden = seen;
    hidden.places += seen.weight * shift;
    hidden.products += seen.weight * (products_of(light.centre + shift) - products_of(light.centre) +
                                      products_of(inwards) * max(square(depth) - 4, 0) / 12);
    return add(seen, hidden, depth / 2);
}

#endif
