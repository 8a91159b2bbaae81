#version 450
#extension GL_GOOGLE_include_directive : require
// Guesses what a defocused foreground hides, as far in as the lens can see round it. An invocation takes a texel.
//
// Rays go out in opposite pairs until they meet something farther away. A pair that finds the same colour at both
// ends has probably followed one surface behind the occluder, and counts for more. So edges carry on across the gap.
// All tests are soft, so that nothing pops. At the fine level, the plan gives this shader SURFACES in place of CELLS.
#include "../data/backdrop.glsl"
#include "../data/lists.glsl"
#include "../data/marks.glsl"
#include "../data/stacks.glsl"
#include "../inputs/colour.glsl"
#include "../inputs/sheet.glsl"

layout(constant_id = CONSTANT_HAS_SHEET) const bool HAS_SHEET = false;
layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = ROUGH_FILL, rgba16f) uniform restrict writeonly image2DArray rough_fill_out;
layout(binding = ROUGH_DEPTHS, rgba8) uniform restrict writeonly image2DArray rough_depths_out;

struct Hit {
    vec4 colour;
    float radius;
    float away;     // Pixels.
    float strength; // 0 to 1.
    ivec2 texel;    // The last that it met.
};

float texel_pixels() {
    return float(1 << u.fill_level);
}

// A defocused surface's own layers carry it on behind the occluder for about its radius, and they are the better guess.
// This is how far the fill has taken over, `away` pixels from the surface.
float beyond_own_layers(float away, float radius) {
    return saturate(3 * away / max(radius, 1) - 1);
}

// How surely a texel `away` pixels along a ray shows what lies behind the occluder.
float share_behind(Backdrop backdrop, float occluder, float away) {
    // It counts as its radius in front of the focus goes from 3/4 of the occluder's to 1/2.
    float farther = saturate(3 + 4 * backdrop.radius / occluder);
    // A lesser foreground's own layers carry it on for its radius, so that far a ray looks past it.
    farther *= mix(1, beyond_own_layers(away, -backdrop.radius), share_past_focus(-backdrop.radius));
    return farther * saturate(backdrop.share / ENOUGH_OF_A_TEXEL);
}

// The texel's own surface has `own_radius`, which changes by `slope` with each step. A slope hides none of itself.
Hit march(ivec2 from, ivec2 direction, float occluder, float own_radius, float slope) {
    float stride = length(vec2(direction)) * texel_pixels();
    float range = FILL_RANGE * occluder + EXTRA_FILL_RANGE;
    Hit sum = Hit(vec4(0), 0, 0, 0, from);
    // Each step grows by a quarter of the way so far, and a hit fades over the last fifth of the range.
    for (int steps = 0; sum.strength < 0.999; steps += 1 + (steps >> 2)) {
        ivec2 texel = from + steps * direction;
        float away = float(steps) * stride;
        if (away >= range || !is_inside(texel, grid_of(1 << u.fill_level)))
            break;
        Backdrop backdrop = load_backdrop(cells_image, texel);
        // All of the focus layer has the radius 0 here.
        float radius = abs(backdrop.radius) < u.ladder.first_radius ? -u.ladder.first_radius : backdrop.radius;
        // From 0 to 1 as the radius has changed by from 1.5 to 2 times what the slope explains.
        float past_slope = saturate((radius - own_radius) / max(slope * float(steps), 1e-3) * 2 - 3);
        // Anywhere else the weight is 0. share_behind() has the 3/4.
        if (backdrop.radius > -0.75 * occluder && (slope <= 0 || past_slope > 0)) {
            float weight = (1 - sum.strength) * share_behind(backdrop, occluder, away) *
                           saturate(5 - 5 * away / range) * (slope > 0 ? past_slope : 1);
            sum = Hit(sum.colour + load_backdrop_colour(cells_image, texel) * weight,
                      sum.radius + backdrop.radius * weight,
                      sum.away + away * weight, sum.strength + weight, texel);
        }
    }
    float scale = 1 / max(sum.strength, 1e-9);
    return Hit(sum.colour * scale, sum.radius * scale, sum.away * scale + texel_pixels() / 2, sum.strength, sum.texel);
}

// It is taken from the texel's corners, and mostly from those next to the foreground, so that it meets the sharp sheet
// there with no step.
Stack veil_at(ivec2 texel) {
    Lens lens = lens_at(texel << u.fill_level);
    Veil veil = NO_VEIL;
    [[dont_unroll]] for (int i = 0; i < 4; ++i) {
        ivec2 offset = corner(i) * ((1 << u.fill_level) - 1), outwards = 2 * corner(i) - 1;
        float beyond = load_radius(lens, offset + FOCUS_REACH * outwards, 0);
        veil = add(veil, load_sheet(lens, offset), 1 + NEXT_TO_FOREGROUND * share_past_focus(-beyond));
    }
    vec4 light = to_working(mean_of(veil));
    return add(NO_STACK, Stack(light, light.a, vec2(0)), unless_highlight(light.rgb / BRIGHTEST_VEIL));
}

// Where the fill has taken over, it hides whatever is farther still.
Stack as_stack(Hit hit, float depth) {
    return add(NO_STACK, Stack(hit.colour, 1, vec2(depth, depth * depth)), beyond_own_layers(hit.away, hit.radius));
}

float depth_of(Hit hit) {
    return max(ladder_position(hit.radius), 0);
}

// The change in radius for each step, of the plane through a texel. Beside a silhouette it is that of the gentler side.
float slope_at(ivec2 texel, ivec2 direction, float radius) {
    ivec2 last = grid_of(1 << u.fill_level) - 1;
    float ahead = load_backdrop(cells_image, clamp(texel + direction, ivec2(0), last)).radius - radius;
    float back = radius - load_backdrop(cells_image, clamp(texel - direction, ivec2(0), last)).radius;
    return max(min(ahead, back), 0) + min(max(ahead, back), 0);
}

// Also finds how far away the nearest surface is, and where.
Stack search(ivec2 texel, float radius, float occluder, inout float nearest, inout ivec2 nearest_texel) {
    Stack sum = NO_STACK;
    float total = 0, found = 0;
    [[dont_unroll]] for (int pair = 0; pair < u.fill_rays; ++pair) {
        const ivec2 DIRECTIONS[4] = {{1, 0}, {0, 1}, {1, 1}, {1, -1}};
        ivec2 direction = DIRECTIONS[pair];
        float slope = slope_at(texel, direction, radius);
        Hit a = march(texel, direction, occluder, radius, slope),
            b = march(texel, -direction, occluder, radius, -slope);
        float difference = brightness(abs(a.colour - b.colour).rgb) / (brightness((a.colour + b.colour).rgb) + 1e-9);
        vec2 depths = vec2(depth_of(a), depth_of(b));
        vec2 nearness = exp2(-NEAREST_FIRST * depths);
        float agreement =
            a.strength * b.strength * AGREEMENT / (1 + square(difference / AGREEMENT_WIDTH)) *
                min(nearness.x, nearness.y);
        vec2 away = vec2(a.away, b.away);
        vec2 weights = vec2(a.strength, b.strength) * (nearness + agreement) / (away * sqrt(away));
        // Beyond the occluder's radius the lens cannot see a far surface, however large that one's own disc is.
        weights /= 1 + pow(away / occluder, vec2(4)) * (1 - nearness);
        weights *= vec2(unless_highlight(a.colour.rgb), unless_highlight(b.colour.rgb));
        sum = add(add(sum, as_stack(a, depths.x), weights.x), as_stack(b, depths.y), weights.y);
        total += weights.x + weights.y;
        found += a.strength + b.strength;
        away = mix(vec2(FARTHEST_FILL), away, vec2(a.strength, b.strength));
        if (min(away.x, away.y) < nearest)
            nearest = min(away.x, away.y), nearest_texel = away.x < away.y ? a.texel : b.texel;
    }
    nearest *= min(found, 1); // Where there is nothing to smooth, the smoothing must not bring any.
    return add(NO_STACK, sum, min(found, 1) / max(total, 1e-30));
}

void run() {
    if (!has_job(LIST_FILL))
        return;
    ivec2 texel = own_job(LIST_FILL).place * GROUP + ivec2(gl_LocalInvocationID.xy);
    if (!is_inside(texel, u.levels[u.fill_level].size))
        return;
    ivec2 inside = min(texel, grid_of(1 << u.fill_level) - 1);
    Backdrop own = load_backdrop(cells_image, inside);
    float occluder = max(own.occluder, 2);
    // A texel beside an occluder is interpolated for it too. All its rays would stop at once.
    Hit itself = Hit(load_backdrop_colour(cells_image, inside), own.radius, texel_pixels() / 2, 1, inside);
    bool sees_itself = share_behind(own, occluder, 0) == 1;
    float away = sees_itself ? 0 : FARTHEST_FILL;
    ivec2 seen = inside;
    Stack fill = sees_itself ? as_stack(itself, depth_of(itself)) : search(inside, own.radius, occluder, away, seen);
    if (HAS_SHEET)
        fill = over(veil_at(seen), fill);

    fill.light.rgb *= layer_gain();
    store_stack_light(rough_fill_out, texel, 0, fill);
    store(rough_depths_out, texel, 0, vec4(pack_depth(fill, depth_of(itself)).xy, away / FARTHEST_FILL, 0));
}
