// Whether a cell has anything that stands out from its surroundings, and how visible its disc would be.
#ifndef PHASOR_JUDGING_GLSL
#define PHASOR_JUDGING_GLSL
#include "../data/lights.glsl"
#include "../data/lists.glsl"
#include "../data/metering.glsl"

layout(binding = PYRAMID) uniform texture2DArray pyramid_image;
layout(constant_id = CONSTANT_HAS_SHEET) const bool IS_SHEET = false;
const int PLANE = IS_SHEET ? SHEET_PLANE : FRAME_PLANE;

// A cluttered frame is dear enough without lights, and they show less in it. So they must be brighter, and cost more.
float dearness() {
    return mix(1, DEARER_IN_CLUTTER, clutter());
}

vec4 sample_level(int level, vec2 pixel, int slice) {
    vec2 place = pixel / float(1 << level);
    vec4 sum = vec4(0);
    [[unroll]] for (int y = -1; y <= 1; ++y)
        [[unroll]] for (int x = -1; x <= 1; ++x) {
            ivec2 texel = clamp(ivec2(place) + ivec2(x, y), ivec2(0), pyramid_size(level) - 1);
            count_fetch(true);
            sum += texelFetch(pyramid_image, ivec3(pyramid_page(level) + texel, slice), 0) *
                   (spline_weight(fract(place) - 0.5, x).x * spline_weight(fract(place) - 0.5, y).y);
        }
    return sum;
}

// The pyramid's sums round a pixel, over about the area of its disc.
vec4 sums_round(vec2 pixel, float radius, int slice) {
    const float TEXELS_PER_RADIUS = 1.1;
    float level = clamp(log2(radius * TEXELS_PER_RADIUS), PYRAMID_BASE, PYRAMID_TOP - 0.001);
    return mix(sample_level(int(level), pixel, slice), sample_level(int(level) + 1, pixel, slice), fract(level));
}

// `filled` is the share of the cell's surroundings that its shape covers.
Candidate judge(ivec2 cell, out float filled) {
    Peak peak = load_peak(cell, PLANE);
    float energy = load_metering(cell, PLANE).x * (CELL * CELL);
    if (!IS_SHEET && is_revisited(cell))
        peak = unpack_peak(revisits_out[u.first_peak + cell_index(cell)]), energy = max(energy, peak.brightness);
    filled = 0;
    if (peak.brightness < 1e-30)
        return NO_CANDIDATE;
    vec2 half_axes = max(abs(peak.radius), u.ladder.first_radius) * u.aperture_scale;
    float radius = max(sqrt(half_axes.x * half_axes.y), 1);
    vec2 centre = vec2(cell * CELL) + CELL / 2;
    Metering sums = sums_round(centre, radius, 0);
    // A bright sky seen through a gap in dark leaves is no light, since it goes on behind them. So the farthest things
    // round a pixel count too, however little shows of them.
    float mean = max(max(plain_mean(sums), far_mean(sums)), 1e-20);
    float glaring = GLARES * DARKEST; // It is never less.
    if (peak.brightness > glaring)
        glaring = GLARES * sums.w / max(sums_round(centre, radius, 1).x, 1e-30);
    float threshold = min(STANDS_OUT * mean, glaring) * dearness();

    // There are two ranks for each octave of the disc's contrast with its ground, and one for each octave of glare.
    float contrast = energy / (mean * PI * radius * radius) * saturate(peak.brightness / threshold - 1);
    float rank =
        max(2 * log2(max(contrast / FAINTEST_CONTRAST, 1)), min(log2(peak.brightness / glaring), HIGHEST_GLARE_RANK));
    [[dont_flatten]] if (rank > 0)
        filled = plain_mean(sample_level(PYRAMID_BASE, centre, 0)) / peak.brightness;
    return Candidate(threshold, int(clamp(rank, 0, RANKS - 1) * RANK_STEPS), 0, 0, 0);
}

#endif
