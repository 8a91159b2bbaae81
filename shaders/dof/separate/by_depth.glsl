// Divides a pixel whose depth itself is mixed: multisampled, or filtered.
#ifndef PHASOR_BY_DEPTH_GLSL
#define PHASOR_BY_DEPTH_GLSL
#include "evidence.glsl"

// The pixel as its depth alone has it, between two radii.
Mix between(float radius, vec2 ends, vec4 first_colour, vec4 second_colour) {
    float share = saturate((radius - ends.x) / (ends.y - ends.x));
    if (share > 0.5)
        return Mix(ends.yx, vec4[2](second_colour, first_colour), 1 - share, 0);
    return Mix(ends, vec4[2](first_colour, second_colour), share, 0);
}

// The samples tell the two surfaces and their shares. `nearest` comes in as the first sample's radius.
void mix_by_samples(ivec2 place, inout float nearest, inout Mix pixel) {
    float mean = nearest, farthest = nearest;
    for (int i = 1; i < DEPTH_SAMPLES; ++i) {
        float radius = load_radius(lens, place, i);
        nearest = min(nearest, radius), farthest = max(farthest, radius), mean += (radius - mean) / float(i + 1);
    }
    pixel.radii = vec2(nearest);
    if (silhouette_strength(nearest, farthest, 0) == 0)
        return;
    Swatch near = find_swatch(place, nearest), far = find_swatch(place, farthest);
    // Each colour also follows from the other. A thin thing needs that, and the blurrier takes any stray light.
    float share = (mean - nearest) / (farthest - nearest);
    vec4 colour = sample_at(place).colour;
    vec4 near_rest = max(colour - share * far.colour, 0) / max(1 - share, 1e-3);
    vec4 far_rest = max(colour - (1 - share) * near.colour, 0) / max(share, 1e-3);
    bool near_is_blurrier = abs(nearest) > abs(farthest);
    pixel = between(mean, vec2(nearest, farthest),
                    !near.is_wide ? near_rest : max(near.colour, near_rest * float(near_is_blurrier && far.is_wide)),
                    !far.is_wide ? far_rest : max(far.colour, far_rest * float(!near_is_blurrier && near.is_wide)));
}

// Filtered depth has a ramp where the scene has a step. This follows it from a pixel to the surfaces at both its ends.
// Returns false if there is none, or if the pixel is a third surface, such as a lamp between a post and the sky.
bool mix_by_ramp(ivec2 place, inout Mix pixel) {
    const int LONGEST_WALK = 6;
    Sample own = sample_at(place);
    vec2 ahead = vec2(sample_at(place + WAYS[0]).radius, sample_at(place + WAYS[1]).radius) - own.radius;
    vec2 back = own.radius - vec2(sample_at(place - WAYS[0]).radius, sample_at(place - WAYS[1]).radius);
    vec2 rise = abs(ahead + back);
    ivec2 uphill = (rise.x > rise.y ? WAYS[0] : WAYS[1]) * ivec2(sign(ahead + back));
    // A step belongs to the ramp if it is this large, which leaves out the slope of the surfaces themselves.
    float least = max(0.06 * max(rise.x, rise.y), 0.6);
    [[dont_flatten]] if (min(dot(ahead, vec2(uphill)), dot(back, vec2(uphill))) <= least)
        return false;
    vec2 ends = vec2(own.radius), walked = vec2(0);
    [[dont_unroll]] for (int i = 1; i <= LONGEST_WALK && max(walked.x, walked.y) == float(i - 1); ++i) {
        vec2 next = vec2(radius_at(place - i * uphill), radius_at(place + i * uphill));
        vec2 goes_on = step(vec2(least / 2), (next - ends) * vec2(-1, 1)) * step(vec2(i - 1), walked);
        ends = mix(ends, next, goes_on), walked += goes_on;
    }
    // Between two surfaces that are both well out of focus, on one side, it may well be a third.
    bool spans_focus = ends.x <= u.ladder.first_radius && ends.y >= -u.ladder.first_radius;
    if (!spans_focus || silhouette_strength(ends.x, ends.y, 0) == 0)
        return false;
    Mix found = between(own.radius, ends, colour_at(place - int(walked.x) * uphill),
                        colour_at(place + int(walked.y) * uphill));
    // Filtering misstates the share, so the colour tells it where the two differ by over a tenth.
    vec4 line = found.colours[1] - found.colours[0];
    float along = saturate(dot(own.colour - found.colours[0], line) / max(squared(line), 1e-30));
    found.share = mix(found.share, along, squared(line) / (squared(line) + 0.01 * squared(own.colour) + 1e-30));
    bool is_mix = squared(own.colour - found.colours[0] - found.share * line) <= RAMP_MISFIT * squared(own.colour);
    if (is_mix)
        pixel = found;
    return is_mix;
}

#endif
