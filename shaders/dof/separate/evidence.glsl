// What the pixels round one say of it: the colour of its own surface, and which other surface explains the rest.
#ifndef PHASOR_EVIDENCE_GLSL
#define PHASOR_EVIDENCE_GLSL
#include "window.glsl"

// The taps round a pixel are these, each turned four ways.
const int RINGS = 3;
const ivec2 RING_TAPS[RINGS] = {{1, 0}, {1, 1}, {2, 0}};
const float RING_WEIGHTS[RINGS] = {1, 0.35, 0.125}, RING_RANKS[RINGS] = {1, 0.97, 0.94};
const int FARTHEST_LOOK = 4; // Pixels, along a line.

ivec2 tap_at(int ring, int way) {
    return RING_TAPS[ring].x * WAYS[way] + RING_TAPS[ring].y * WAYS[(way + 1) % 4];
}

float squared(vec4 colour) {
    return dot(colour, colour);
}

// Positive floats sort as their bits do, and the last few can name a pixel of the window.
uint ranked(float rank, int index) {
    return (floatBitsToUint(rank) & ~255u) | uint(index);
}

// A pixel as a mix of the surface that its depth is nearest to, and a second one.
struct Mix {
    vec2 radii;
    vec4 colours[2];
    float share; // Of the second.
    float glare; // How surely the light of a lamp is at stake.
};

// A surface round a pixel, which itself does not count.
struct Swatch {
    vec4 colour;
    float variance;
    vec4 darkest; // The colour of that pixel.
    float plain;  // The brightness of its brightest pure pixel.
    float peak;   // The brightness of the brightest pixel, whatever its surface.
    bool is_wide; // It has a pixel that is not beside a step.
};

Swatch find_swatch(ivec2 place, float radius) {
    vec4 own = sample_at(place).colour, sum = vec4(0);
    float squares = 0, total = 1e-12, plain = 0, peak = 0;
    uint darkest = ranked(LARGEST_FLOAT, index_of(place));
    [[dont_unroll]] for (int ring = 0; ring < RINGS; ++ring)
        [[unroll]] for (int way = 0; way < 4; ++way) {
            int index = index_of(place + tap_at(ring, way));
            Sample tap = sample_at(index);
            bool counts = is_same_surface(radius, tap.radius);
            float weight = counts ? tap.purity * (is_depth_coarse() ? sqrt(tap.purity) : 1) * RING_WEIGHTS[ring] : 0;
            sum += (tap.colour - own) * weight, squares += squared(tap.colour - own) * weight, total += weight;
            darkest = min(darkest, counts ? ranked(brightness(tap.colour.rgb), index) : ~0u);
            peak = max(peak, brightness(tap.colour.rgb));
            plain = max(plain, counts && tap.purity == 1 ? brightness(tap.colour.rgb) : 0);
        }
    return Swatch(max(own + sum / total, 0), max(squares / total - squared(sum / total), 0),
                  sample_at(int(darkest & 255u)).colour, plain, peak, total > 8 * IMPUREST);
}

// A witness is a pixel of another surface that differs from the ground as this one does. With none, this is the
// nearest pixel of another surface, or else the pixel itself.
int find_witness(ivec2 place, float radius, vec4 ground, vec4 excess) {
    float last_resort = is_depth_coarse() ? 10 : 0.1; // Added to a pixel's credit, which coarse depth hardly tells.
    uint best = ranked(0, index_of(place));
    [[dont_unroll]] for (int ring = 0; ring < RINGS; ++ring)
        [[unroll]] for (int way = 0; way < 4; ++way) {
            int index = index_of(place + tap_at(ring, way));
            Sample tap = sample_at(index);
            float likeness =
                max((max(tap.credit, 0) + last_resort) * (dot(tap.colour, excess) - dot(ground, excess)), 1e-30);
            uint rank = ranked(likeness * RING_RANKS[ring], index);
            best = max(best, is_same_surface(radius, tap.radius) ? 0 : rank);
        }
    return int(best & 255u);
}

// In a gap between two dashes, a line's own pixels pass for pure ground. Then the ground is what lies on either side,
// and the witness is a dash farther along. Returns false if the pixel is on no such line.
bool follow_dashes(ivec2 place, inout Swatch ground, inout Sample witness) {
    Sample own = sample_at(place);
    Swatch flanks = ground;
    ivec2 across = ivec2(0);
    float clearest =
        max(squared(own.colour - ground.colour) - TEXTURE_WEIGHT * ground.variance, 1e-3 * squared(own.colour));
    [[unroll]] for (int way = 0; way < 2; ++way) {
        Sample a = sample_at(place + 2 * WAYS[way]), b = sample_at(place - 2 * WAYS[way]);
        Swatch sides = Swatch((a.colour + b.colour) / 2, squared(a.colour - b.colour) / 2, ground.darkest,
                              brightness(max(a.colour, b.colour).rgb), 0, true);
        float clarity = squared(own.colour - sides.colour) - TEXTURE_WEIGHT * sides.variance;
        if (is_same_surface(own.radius, a.radius) && is_same_surface(own.radius, b.radius) && clarity > clearest)
            flanks = sides, across = WAYS[way], clearest = clarity;
    }
    float best = 0;
    Sample dash = witness;
    // Something nearer on a flank is no continuation of the line.
    [[dont_unroll]] for (int i = 0; i < 5 * (2 * FARTHEST_LOOK + 1) && across != ivec2(0); ++i) {
        ivec2 offset = (i % 5 - 2) * across + (i / 5 - FARTHEST_LOOK) * across.yx;
        Sample tap = Sample(colour_at(place + offset), radius_at(place + offset), IMPUREST, 1);
        float likeness =
            dot(tap.colour - flanks.colour, own.colour - flanks.colour) * inversesqrt(1 + length(vec2(offset)));
        if (tap.radius > own.radius - 2 * surface_width(own.radius))
            continue;
        if (i % 5 == 0 || i % 5 == 4)
            return false;
        if (likeness > best)
            best = likeness, dash = tap;
    }
    if (best > 0)
        ground = flanks, witness = dash;
    return best > 0;
}

// Whether a pixel's light goes on to both hands, as a rim light's does and the last sliver of a lamp's does not.
bool is_on_a_line(ivec2 place, float least) {
    ivec2 first = ivec2(0), last = ivec2(0);
    [[dont_unroll]] for (int along = -FARTHEST_LOOK; along < FARTHEST_LOOK; ++along)
        [[unroll]] for (int way = 0; way < 4; ++way) {
            ivec2 offset = FARTHEST_LOOK * WAYS[way] + along * WAYS[(way + 1) % 4];
            if (brightness(colour_at(place + offset).rgb) > least)
                first = min(first, offset), last = max(last, offset);
        }
    return any(greaterThanEqual(last - first, ivec2(2 * FARTHEST_LOOK - 1)));
}

// How surely a pixel's glare belongs to the second of two surfaces. All pixels of a lamp come to the same answer.
float share_of_glare(ivec2 place, vec2 radii) {
    // The brighter a pixel of a lamp, the likelier that it has the lamp's depth.
    vec2 votes = vec2(0), witnessed = vec2(0), darkest = vec2(LARGEST_FLOAT), peaks = vec2(1e-18);
    [[dont_unroll]] for (int y = -2; y <= 2; ++y)
        [[unroll]] for (int x = -2; x <= 2; ++x) {
            Sample tap = sample_at(place + ivec2(x, y));
            bvec2 belongs = bvec2(is_same_surface(radii.x, tap.radius), is_same_surface(radii.y, tap.radius));
            vec2 light = mix(vec2(0), vec2(brightness(tap.colour.rgb)), belongs);
            // Coarse depth may be wrong by two pixels.
            float credit = is_depth_coarse() && tap.purity == IMPURE ? 0 : abs(tap.credit);
            votes += light * light, witnessed = max(witnessed, credit * light), peaks = max(peaks, light);
            darkest = mix(darkest, min(darkest, light), belongs);
        }
    // A surface with no dark pixel is nothing but the lamp, unless it has more than can be seen from here.
    float peak = max(peaks.x, peaks.y);
    vec2 is_all_lit =
        saturate(8 * darkest / peak - 0.5) * vec2(1, sample_at(place).purity == IMPUREST || witnessed.y > 0);
    vec2 is_vouched_for = max(saturate(2 * BRIGHTEST_EDGE * witnessed / peak - 1), is_all_lit);
    // Light that is wrongly blurred is hardly seen, but light that is wrongly sharp is a spark. So a sharp surface
    // needs a witness.
    vec2 is_sharp = vec2(sharpness_of(radii.x), sharpness_of(radii.y));
    votes *= mix(UNVOUCHED_VOTE * (1 - is_sharp), vec2(1), is_vouched_for) * (1 + ALL_LIT_VOTE * is_all_lit);
    // With no witness on either side, it is a rim light on the nearer, or else a lamp that is all but hidden.
    float unexplained = saturate(1 - 2 * max(is_vouched_for.x, is_vouched_for.y));
    bool second_takes = is_sharp.x == is_sharp.y ? radii.y > radii.x : is_sharp.x > is_sharp.y;
    [[dont_flatten]] if (unexplained > 0 && second_takes != (radii.y < radii.x) && is_on_a_line(place, peak / 4))
        second_takes = !second_takes;
    return mix(saturate(4 * votes.y / (votes.x + 1e-30) - 3.5), float(second_takes), unexplained);
}

#endif
