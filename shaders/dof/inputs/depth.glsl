// From the caller's depth to the signed radius of the circle of confusion, which is negative in front of the focus.
#ifndef PHASOR_DEPTH_GLSL
#define PHASOR_DEPTH_GLSL
#include "../data/frame.glsl"

layout(constant_id = CONSTANT_DEPTH_SAMPLES) const int DEPTH_SAMPLES = 1;
// For one sample, the host makes this a plain image.
layout(binding = DEPTH) uniform texture2DMS depth_image;
// One texel: 1 / the distance that the autofocus has found.
layout(binding = FOCUS) uniform texture2DArray focus_image;

const float NEAREST = 1e20;
const float FARTHEST = 1e20;

// Off the viewport, the edge repeats. Loads round one pixel share its product, if they are given as offsets.
float load_depth(ivec2 pixel, ivec2 offset, int which_sample) {
    count_fetch(false);
    ivec2 texel = (u.depth.first + pixel * u.depth.step + offset * u.depth.step) >> DEPTH_FRACTION_BITS;
    return texelFetch(depth_image, u.depth.origin + clamp(texel, ivec2(0), u.depth.size - 1), which_sample).r;
}

bool is_depth_coarse() {
    return u.depth.size != u.size;
}

// 1 / distance. Zero for the sky, and for anything that is not a distance.
float nearness_of(float depth) {
    vec2 fraction = u.optics.depth_mapping.xz * depth + u.optics.depth_mapping.yw;
    // The inputs are tested, since a compiler may assume that nothing is divided by zero or is infinite.
    bool usable =
        all(bvec4(is_finite(fraction.x), is_finite(fraction.y), fraction.y != 0, depth != u.optics.sky_depth));
    return usable ? clamp(fraction.x / fraction.y, 0, NEAREST) : 0;
}

// What tilt-shift multiplies the focus's nearness by.
float tilt_at(ivec2 pixel) {
    return 1 + dot(u.optics.tilt_slope, vec2(pixel) - u.optics.frame_centre);
}

// For cat's eye: how far the barrel lies to either side of the aperture as seen from a pixel, in its own radii. Past
// the frame it closes no further.
vec2 barrel_shift(vec2 pixel) {
    return clamp(pixel - u.optics.frame_centre, -u.optics.frame_reach, u.optics.frame_reach) * u.shape.barrel_slope;
}

// Layers cannot change their shape over the frame, so their radii shrink by the root of the area that the barrel
// leaves. This parabola is within 1 % of that.
float barrel_shrinkage(vec2 shift) {
    return 1 - 0.62 * length(shift) - 0.26 * dot(shift, shift);
}

// The lens as it is for the pixels round `centre`.
struct Lens {
    ivec2 centre;
    float focus;      // Its nearness there,
    vec2 focus_slope; // and the change for each pixel.
    float shrinkage;
};

Lens lens_at(ivec2 centre) {
    float focus = u.optics.autofocus != 0 ? fetch(focus_image, ivec2(0), 0).x : u.optics.focus_nearness;
    return Lens(centre, focus * tilt_at(centre), focus * u.optics.tilt_slope,
                barrel_shrinkage(barrel_shift(vec2(centre))));
}

// The radius for a depth at `offset` from the lens's centre.
float radius_of(float depth, Lens lens, ivec2 offset) {
    float nearness = nearness_of(depth);
    float radius = u.optics.aperture * (lens.focus + dot(lens.focus_slope, vec2(offset)) - nearness);
    [[dont_flatten]] if (u.optics.mode != MODE_LENS) {
        float away = 1 / max(nearness, 1 / FARTHEST);
        float by_ramps = saturate((away - u.optics.sharp_to) * u.optics.far_slope) * u.optics.far_limit -
                         saturate((u.optics.sharp_from - away) * u.optics.near_slope) * u.optics.near_limit;
        radius = u.optics.mode == MODE_ARTIST ? by_ramps : is_finite(depth) ? depth : 0;
    }
    radius = clamp(radius, -FARTHEST, FARTHEST) * (radius < 0 ? u.optics.near_strength : u.optics.far_strength);
    return clamp(radius, -u.optics.near_limit, u.optics.far_limit) * lens.shrinkage;
}

float load_radius(Lens lens, ivec2 offset, int which_sample) {
    return radius_of(load_depth(lens.centre, offset, which_sample), lens, offset);
}

#endif
