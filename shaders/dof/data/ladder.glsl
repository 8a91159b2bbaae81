// The ladder: the radii that layers have. Layer 0 is the focus layer, and those in front of it count downwards.
#ifndef PHASOR_LADDER_GLSL
#define PHASOR_LADDER_GLSL
#include "frame.glsl"

// Where a signed radius stands on the ladder. A pixel at 2.25 gives 3/4 of its light to layer 2, and 1/4 to layer 3.
float ladder_position(float radius) {
    float size = abs(radius);
    float linear = saturate((size - u.ladder.fade_from) * u.ladder.fade_slope) +
                   max(size - u.ladder.first_radius, 0) * u.ladder.linear_slope;
    float geometric = u.ladder.knee_layer + u.ladder.layers_per_octave * log2(max(size / u.ladder.knee_radius, 1));
    float position = min(size > u.ladder.knee_radius ? geometric : linear, u.ladder.last_layer);
    return radius < 0 ? -position : position;
}

// The other way, for a position that is not 0.
float radius_at(float position) {
    float size = abs(position);
    float linear = u.ladder.fade_from + min(size, 1) / u.ladder.fade_slope + max(size - 1, 0) / u.ladder.linear_slope;
    float geometric = u.ladder.knee_radius * exp2((size - u.ladder.knee_layer) / u.ladder.layers_per_octave);
    return sign(position) * (size > u.ladder.knee_layer ? geometric : linear);
}

// The share of a pixel that lies beyond the focus layer, on the side that `radius` counts as positive.
float share_past_focus(float radius) {
    return saturate((radius - u.ladder.fade_from) * u.ladder.fade_slope);
}

// The level at which a layer is blurred. Here layers count from the focus on either side.
int level_of(int layer) {
    int past_fine = layer - u.levels[CELL_LEVEL].first_layer;
    return past_fine < 0 ? FINE_LEVEL : CELL_LEVEL + int(uint(past_fine) / COARSE_LAYERS);
}

// The position of one of a level's layers on the ladder.
float position_of(int level, int side, int index) {
    float layer = float(u.levels[level].first_layer + index);
    return side == FAR ? layer : -layer;
}

// A layer's coverage is divided by the share of the lens in which the layer could be seen at all: itself, and whatever
// is really behind it. So a background reaches right up to a sharp edge, and a surface on two layers has no seam.
// `in_front` and `behind` say how the rest of the lens divides; only their ratio matters.
float visible_share(float coverage, float in_front, float behind) {
    return coverage + saturate(1 - coverage) * behind / max(in_front + behind, 1e-7);
}

// How surely light that goes to a surface stays a point.
float sharpness_of(float radius) {
    return saturate(u.ladder.first_radius + 0.5 - abs(radius));
}

// Radii this near to one are of the same surface.
float surface_width(float radius) {
    return max(SURFACE_WIDTH * abs(radius), NARROWEST_SURFACE);
}

bool is_same_surface(float radius, float other) {
    return abs(other - radius) < surface_width(radius);
}

// How much it matters which of two surfaces a pixel's light goes to, from 0 to 1. It does not while both are nearly in
// focus, or while their discs are much alike.
float silhouette_strength(float radius, float other_radius, float glare) {
    float blurrier = max(abs(radius), abs(other_radius));
    return saturate(blurrier - LEAST_BLUR) *
           saturate(abs(radius - other_radius) * (1 + 2 * glare) / max(LEAST_RATIO * blurrier, LEAST_DIFFERENCE) - 1);
}

#endif
