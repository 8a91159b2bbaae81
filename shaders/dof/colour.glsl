// The caller's colour.

layout(binding = COLOUR) uniform texture2D colour_image;

vec4 load_colour(ivec2 pixel) {
    count_fetch(false);
    return texelFetch(colour_image, u.origin + clamp(pixel, ivec2(0), u.size - 1), 0);
}

// What is blurred of a pixel. NaN, infinity and negative numbers count as zero.
vec4 load_usable_colour(ivec2 pixel) {
    return positive_or_zero(load_colour(pixel));
}

// A colour as the passes work with it: scaled, boosted, and no brighter than `limit`.
vec4 to_light(vec4 colour, float limit) {
    float scale = u.light_scale * (1 + u.boost * saturate(largest(colour.rgb) * u.boost_slope + u.boost_offset));
    return vec4(min(colour.rgb * scale, limit), colour.a);
}

// Floats stop well short of their range, so that sums of them stay finite.
const float LARGEST_FLOAT = 1e30;
const float LARGEST_HALF = 65000;

vec4 to_light(vec4 colour) {
    return to_light(colour, FLOAT32 ? LARGEST_FLOAT : LARGEST_HALF);
}

vec4 load_light(ivec2 pixel) {
    return to_light(load_usable_colour(pixel));
}
