// Fills in what a thin foreground hides of a sharp surface, at full resolution. A plane is fitted by least squares to
// the pixels round about, with weights that fall steeply, so that edges carry on across the gap. This is the normalised
// convolution of Knutsson and Westin (1993), to the first order.
#ifndef PHASOR_THIN_FILL_GLSL
#define PHASOR_THIN_FILL_GLSL
#include "focus_layer.glsl"

struct ThinFill {
    vec4 colour;
    float strength; // How surely the pixel has a sharp one next to it, or two on opposite sides.
};

// A quarter of the pixels within FOCUS_REACH. Turned by quarter turns, they give the rest.
const int QUARTER_TAPS = 5;
const ivec2 QUARTER[QUARTER_TAPS] = {ivec2(1, 0), ivec2(1, 1), ivec2(2, 0), ivec2(2, 1), ivec2(2, -1)};

ivec2 fit_tap(int i, int turns) {
    return turns == 0 ? QUARTER[i] : ivec2(-QUARTER[i].y, QUARTER[i].x);
}

float fit_weight(int i) {
    return pow(length(vec2(QUARTER[i])), -FIT_FALLOFF);
}

// A soft surface must be blurred here as it is elsewhere, and the focus layer has done that.
float crispness_of(float disc) {
    return saturate(1.5 - 2 * abs(unpack_disc(disc).edge));
}

// `pixel` is an offset from the first of this invocation's quad.
ThinFill fill_thin_gap(ivec2 pixel) {
    float total = 0, known = 0, ahead_disc, back_disc;
    vec2 first_moments = vec2(0);
    vec3 second_moments = vec3(0); // xx, yy and xy.
    [[dont_unroll]] for (int turns = 0; turns < 2; ++turns)
        [[unroll]] for (int i = 0; i < QUARTER_TAPS; ++i) {
            vec2 tap = vec2(fit_tap(i, turns));
            float ahead = load_shared(pixel + fit_tap(i, turns), ahead_disc).coverage;
            float back = load_shared(pixel - fit_tap(i, turns), back_disc).coverage;
            vec2 sharp = vec2(ahead * crispness_of(ahead_disc), back * crispness_of(back_disc));
            known += sharp.x * sharp.y + (sharp.x + sharp.y) * float(i == 0);
            total += (ahead + back) * fit_weight(i);
            first_moments += (ahead - back) * (tap * fit_weight(i));
            second_moments += (ahead + back) * (tap.xyx * tap.xyy * fit_weight(i));
        }
    if (known == 0)
        return ThinFill(vec4(0), 0);

    // The plane's value here is a sum over the pixels, each with its weight times 1 + dot(lean, its place - centre).
    vec2 centre = first_moments / total;
    vec3 spread = second_moments - total * centre.xyx * centre.xyy + vec3(STIFFNESS, STIFFNESS, 0);
    vec2 lean = (spread.zz * first_moments.yx - spread.yx * first_moments) / (spread.x * spread.y - square(spread.z));
    vec4 sum = vec4(0), leaning = vec4(0);
    [[dont_unroll]] for (int turns = 0; turns < 2; ++turns)
        [[unroll]] for (int i = 0; i < QUARTER_TAPS; ++i) {
            vec4 ahead = load_shared(pixel + fit_tap(i, turns), ahead_disc).light;
            vec4 back = load_shared(pixel - fit_tap(i, turns), back_disc).light;
            sum += (ahead + back) * fit_weight(i);
            leaning += (ahead - back) * dot(lean, vec2(fit_tap(i, turns)) * fit_weight(i));
        }
    vec4 fitted = sum * (1 - dot(lean, centre)) + leaning;
    return ThinFill(clamp(fitted, sum / WIDEST_SWING, sum * WIDEST_SWING) / total, saturate(known));
}

#endif
