#version 450
#extension GL_GOOGLE_include_directive : require
// Guesses what a defocused foreground hides, as far in as the lens can see round it.
//
// Rays go out in opposite pairs until they meet something farther away. A pair that finds the same colour at both
// ends has probably followed one surface behind the occluder, and counts for more. So edges carry on across the gap.
// All tests are soft, so that nothing pops.
#include "frame.glsl"
#include "packet.glsl"
#include "backdrop.glsl"
#include "schedule.glsl"
#include "stacks.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = BACKDROP) uniform utexture2DArray backdrop_image;
layout(binding = STACKS, rg32ui) uniform restrict writeonly uimage2DArray stacks_image;

// Rays go this many of the occluder's radii, and some pixels more. That is farther than the lens sees, so that both
// ends of a surface that passes behind it at a slant are found.
const float RANGE = 2.5;
const float EXTRA_RANGE = 16;
// What agreeing ends add to a pair's weight, and the relative difference at which they add half of that.
const float AGREEMENT = 6;
const float AGREEMENT_WIDTH = 0.07;
// A surface's weight halves for each 1 / this many rungs behind the focus. With zero, the sky cuts through a subject.
const float NEAREST_FIRST = 0.3;
// A ray stops at a surface that covers this share of a texel, and partly goes on past one that covers less.
const float ENOUGH_OF_A_TEXEL = 0.33;

struct Hit {
    vec4 colour;
    float radius;
    float away;     // Pixels.
    float strength; // 0 to 1.
};

float texel_pixels() {
    return float(1 << u.guess_level);
}

Backdrop load_backdrop(ivec2 texel) {
    return unpack_backdrop(load_packet(backdrop_image, clamp(texel, ivec2(0), u.levels[u.guess_level].size - 1), 0));
}

// A defocused surface's own layers carry it on behind the occluder for about its radius, and they are the better guess.
// This is how far the fill has taken over, `away` pixels from the surface.
float beyond_own_layers(float away, float radius) {
    return saturate(3 * away / max(radius, 1) - 1);
}

Hit march(ivec2 from, ivec2 direction, float occluder) {
    float stride = length(vec2(direction)) * texel_pixels();
    float range = RANGE * occluder + EXTRA_RANGE;
    Hit sum = Hit(vec4(0), 0, 0, 0);
    int steps = 0;
    while (sum.strength < 0.999 && float(steps) * stride < range) {
        ivec2 texel = from + steps * direction;
        Backdrop backdrop = load_backdrop(texel);
        float away = float(steps) * stride;
        // It counts as behind the occluder as its radius in front of the focus goes from 3/4 of that one's to 1/2.
        float farther = saturate(3 + 4 * backdrop.radius / occluder);
        float in_range = saturate(5 - 5 * away / range) * float(is_inside(texel, u.levels[u.guess_level].size));
        // A lesser foreground's own layers carry it on for its radius, so that far a ray looks past it.
        float past_focus = share_past_focus(vec4(-backdrop.radius)).x;
        farther *= mix(1, beyond_own_layers(away, -backdrop.radius), past_focus);
        float weight = (1 - sum.strength) * farther * in_range * saturate(backdrop.share / ENOUGH_OF_A_TEXEL);
        sum = Hit(sum.colour + backdrop.colour * weight, sum.radius + backdrop.radius * weight,
                  sum.away + away * weight, sum.strength + weight);
        steps += 1 + steps / 4;
    }
    float scale = 1 / max(sum.strength, 1e-9);
    return Hit(sum.colour * scale, sum.radius * scale, sum.away * scale + texel_pixels() / 2, sum.strength);
}

// Where the fill has taken over, it hides whatever is farther still.
Stack as_stack(Hit hit) {
    float opacity = beyond_own_layers(hit.away, hit.radius);
    float rung = max(ladder_position(vec4(hit.radius)).x, 0);
    return Stack(hit.colour * opacity, opacity, vec2(rung, rung * rung) * opacity);
}

void run() {
    Job job;
    bool wanted = take_job(LIST_FILL, job);
    ivec2 texel = job.place * GROUP + ivec2(gl_LocalInvocationID.xy);
    if (!wanted || !is_inside(texel, u.levels[u.guess_level].size))
        return;

    // A texel beside an occluder is interpolated for it too; it finds itself at once.
    float occluder = max(load_backdrop(texel).occluder, 2);
    Stack sum = NO_STACK;
    float total = 0;
    float found = 0;
    int pair = 0;
    do {
        ivec2 direction = pair < 2 ? ivec2(1 - pair, pair) : ivec2(1, 5 - 2 * pair);
        Hit a = march(texel, direction, occluder);
        Hit b = march(texel, -direction, occluder);
        float difference = brightness(abs(a.colour - b.colour).rgb) / (brightness((a.colour + b.colour).rgb) + 1e-9);
        float mismatch = difference / AGREEMENT_WIDTH;
        vec2 nearness = exp2(-NEAREST_FIRST * max(ladder_position(vec4(a.radius, b.radius, 0, 0)).xy, 0));
        float agreement = a.strength * b.strength * AGREEMENT / (1 + mismatch * mismatch) * min(nearness.x, nearness.y);
        vec2 away = vec2(a.away, b.away);
        vec2 weights = vec2(a.strength, b.strength) * (nearness + agreement) / (away * sqrt(away));
        // Beyond the occluder's radius the lens cannot see a far surface, however large that one's own disc is.
        vec2 out_of_sight = pow(away / occluder, vec2(4)) * (1 - nearness);
        weights /= 1 + out_of_sight;
        weights *= vec2(unless_highlight(a.colour.rgb), unless_highlight(b.colour.rgb));
        sum = add(add(sum, as_stack(a), weights.x), as_stack(b), weights.y);
        total += weights.x + weights.y;
        found += a.strength + b.strength;
    } while (++pair < 4);

    ivec3 page = stack_page(STACK_GUESS);
    store_packet(stacks_image, page.xy + texel, page.z,
                 pack_stack(add(NO_STACK, sum, min(found, 1) / max(total, 1e-30))));
}
