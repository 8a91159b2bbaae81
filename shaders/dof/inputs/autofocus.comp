#version 450
#extension GL_GOOGLE_include_directive : require
// Moves a view's focus towards the median of a small square round the autofocus point. A wire, a blade of grass or a
// gap in leaves covers less than half of that, and so does not take the focus. Where two surfaces share the square, as
// in a dithered fade, the median would flip between them. So the focus stays with its surface while that has a quarter.
#include "depth.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = FOCUS_HISTORY) restrict buffer HistoryBlock { ViewFocus views[]; };
layout(binding = FOCUS, r32f) uniform restrict writeonly image2DArray focus_out;

// The side of the square, as a share of the frame's height; and in pixels, at least.
const float METERED_SHARE = 0.04;
const float LEAST_METERED = 12;
const int SAMPLES = GROUP * GROUP;

// On a slope, the median lies midway between the quartiles. Past this share of their distance, there is a gap.
const float GAP = 0.75;

shared float samples[SAMPLES];
shared float sorted[SAMPLES];

// `held` is the nearness that was chosen in the frame before.
float choose_surface(float held) {
    float low = sorted[SAMPLES / 4], median = sorted[SAMPLES / 2], high = sorted[SAMPLES - 1 - SAMPLES / 4];
    float quartile = held < (low + high) / 2 ? low : high;
    return abs(quartile - median) > GAP * (high - low) ? quartile : median;
}

void run() {
    // The grid is sheared, so that no row or column of pixels has many of its samples.
    vec2 grid = vec2(gl_LocalInvocationID.xy);
    vec2 offset = (grid + (vec2(grid.y, GROUP - 1 - grid.x) + 0.5) / GROUP) / GROUP - 0.5;
    float side = max(METERED_SHARE * 2 * u.optics.frame_reach.y, LEAST_METERED);
    float own = nearness_of(load_depth(ivec2(u.optics.autofocus_pixel + offset * side), ivec2(0), 0));
    int index = int(gl_LocalInvocationIndex);
    samples[index] = own;
    barrier();

    int farther = 0;
    for (int i = 0; i < SAMPLES; ++i)
        farther += int(samples[i] < own || (samples[i] == own && i < index));
    sorted[farther] = own;
    barrier();
    if (index != 0)
        return;

    // A point that has been moved chooses afresh.
    ViewFocus before = views[u.optics.view];
    vec2 point = (u.optics.autofocus_pixel - u.optics.frame_centre) / u.optics.frame_reach;
    bool is_held = before.is_set != 0 && distance(point, before.point) < METERED_SHARE / 4;
    float chosen = is_held ? choose_surface(before.chosen) : sorted[SAMPLES / 2];
    // A lens's focusing ring moves evenly in 1 / distance.
    float target = chosen / max(tilt_at(clamp(ivec2(u.optics.autofocus_pixel), ivec2(0), u.size - 1)), 1e-3);
    float nearness = before.is_set != 0 ? mix(before.nearness, target, u.optics.autofocus_step) : target;
    views[u.optics.view] = ViewFocus(point, chosen, nearness, 1, 0);
    store(focus_out, ivec2(0), 0, vec4(nearness));
}
