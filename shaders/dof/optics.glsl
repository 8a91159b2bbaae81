// From the caller's depth to the signed circle of confusion.

layout(constant_id = CONSTANT_DEPTH_SAMPLES) const int DEPTH_SAMPLES = 1;
// For one sample, the host makes this a plain image.
layout(binding = DEPTH) uniform texture2DMS depth_image;

float load_depth(ivec2 pixel, int which_sample) {
    count_fetch(false);
    return texelFetch(depth_image, u.origin + clamp(pixel, ivec2(0), u.size - 1), which_sample).r;
}

float load_depth(ivec2 pixel) {
    return load_depth(pixel, 0);
}

const float NEAREST = 1e20;
const float FARTHEST = 1e20;

// 1 / distance. Zero for the sky, and for anything that is not a distance.
vec4 nearness_of(vec4 depth) {
    vec4 m = u.optics.depth_mapping;
    vec4 above = m.x * depth + m.y;
    vec4 below = m.z * depth + m.w;
    // The inputs are tested, since a compiler may assume that nothing is divided by zero or is infinite.
    bvec4 unusable =
        bvec4(uvec4(equal(finite_or_zero(below), vec4(0))) | uvec4(equal(depth, vec4(u.optics.sky_depth))));
    return mix(clamp(finite_or_zero(above) / mix(below, vec4(1), unusable), 0, NEAREST), vec4(0), unusable);
}

// What tilt-shift multiplies the focus's nearness by.
vec4 tilt_at(ivec4 x, ivec4 y) {
    vec2 slope = u.optics.tilt_slope;
    return 1 + slope.x * (vec4(x) - u.optics.frame_centre.x) + slope.y * (vec4(y) - u.optics.frame_centre.y);
}

vec4 signed_radii(vec4 depth, vec4 focus_nearness) {
    Optics optics = u.optics;
    vec4 nearness = nearness_of(depth);
    vec4 away = 1 / max(nearness, 1 / FARTHEST);
    vec4 by_ramps = saturate((away - optics.sharp_to) * optics.far_slope) * optics.far_limit -
                    saturate((optics.sharp_from - away) * optics.near_slope) * optics.near_limit;
    vec4 radii = mix(optics.aperture * (focus_nearness - nearness), by_ramps, bvec4(optics.mode == MODE_ARTIST));
    radii = mix(radii, finite_or_zero(depth), bvec4(optics.mode == MODE_RADIUS_IMAGE));
    radii = clamp(radii, -FARTHEST, FARTHEST);
    return clamp(min(radii, 0) * optics.near_strength + max(radii, 0) * optics.far_strength, -optics.near_limit,
                 optics.far_limit);
}
