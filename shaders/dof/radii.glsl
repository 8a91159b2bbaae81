// RADII: for each quad, the signed nominal radii of its pixels, and how those on a silhouette divide.
//
// A mixed pixel has two parts. Its own part is the sharper surface, and has the pixel's radius. The blurrier one is the
// other part, which is always past the focus layer. A quad keeps one radius for all its other parts, and one contrast
// between the two surfaces, from which each pixel's two colours follow.

struct Radii {
    vec4 own;
    vec4 other_share; // Zero for a pixel that is not mixed.
    float other;
    vec4 contrast;    // The own parts' colour less the other parts', in the caller's units.
};

Radii unmixed(vec4 radii) {
    return Radii(radii, vec4(0), 0, vec4(0));
}

// The quad's numbers, with one pixel's in every element.
Radii pixel_of(Radii radii, int index) {
    vec4 chosen = vec4(equal(ivec4(index), ivec4(0, 1, 2, 3)));
    return Radii(vec4(dot(radii.own, chosen)), vec4(dot(radii.other_share, chosen)), radii.other, radii.contrast);
}

// The two colours of a pixel. Weighted by their shares, they add up to the pixel's.
vec4 own_colour(vec4 colour, Radii radii, float other_share) {
    return max(colour + other_share * radii.contrast, 0);
}

vec4 other_colour(vec4 colour, Radii radii, float other_share) {
    return max(colour - (1 - other_share) * radii.contrast, 0);
}

// Each pixel has a word: from the top, 13 bits for the root of its radius, 6 for its other share, and 13 for the quad.
// Of those, the first three words have a primary of the contrast in 11 bits and a third of their exponent, and the last
// has the other radius. Alpha's contrast is in a second slice.
const int RADIUS_SHIFT = 19;
const int SHARE_SHIFT = 13;
const float CONTRAST_STEPS = 1023;
const int SMALLEST_CONTRAST_EXPONENT = -40; // Of the contrast as the passes hold colour.

ivec4 to_radius_steps(vec4 radii) {
    return ivec4(round(sign(radii) * sqrt(abs(radii) / MAX_RADIUS) * RADIUS_STEPS));
}

vec4 from_radius_steps(ivec4 steps) {
    return vec4(steps) * abs(vec4(steps)) * (MAX_RADIUS / (RADIUS_STEPS * RADIUS_STEPS));
}

float contrast_step(int exponent) {
    return intBitsToFloat(exponent + SMALLEST_CONTRAST_EXPONENT + 128 << 23) / (CONTRAST_STEPS * u.light_scale);
}

uvec4 pack_radii(Radii radii) {
    float largest_contrast = largest(abs(radii.contrast.rgb)) * u.light_scale;
    int exponent = clamp((floatBitsToInt(largest_contrast) >> 23) - 127 - SMALLEST_CONTRAST_EXPONENT, 0, 63);
    ivec3 steps = ivec3(round(clamp(radii.contrast.rgb / contrast_step(exponent), -CONTRAST_STEPS, CONTRAST_STEPS)));
    ivec4 for_quad = ivec4(steps << 2 | ivec3(exponent) >> ivec3(0, 2, 4) & 3, to_radius_steps(vec4(radii.other)).x);
    return uvec4(to_radius_steps(radii.own) << RADIUS_SHIFT |
                 ivec4(round(radii.other_share * SHARE_STEPS)) << SHARE_SHIFT | for_quad & (1 << SHARE_SHIFT) - 1);
}

Radii unpack_radii(uvec4 words, float alpha_contrast) {
    ivec4 for_quad = ivec4(words) << 32 - SHARE_SHIFT >> 32 - SHARE_SHIFT;
    int exponent = for_quad.x & 3 | (for_quad.y & 3) << 2 | (for_quad.z & 3) << 4;
    return Radii(from_radius_steps(ivec4(words) >> RADIUS_SHIFT),
                 vec4(ivec4(words) >> SHARE_SHIFT & SHARE_STEPS) / SHARE_STEPS, from_radius_steps(for_quad).w,
                 vec4(vec3(for_quad.xyz >> 2) * contrast_step(exponent), alpha_contrast));
}

#ifdef WRITES_RADII
layout(binding = RADII, rgba32ui) uniform restrict writeonly uimage2DArray radii_image;

// Returns the radii as later passes will find them.
Radii store_radii(ivec2 quad, Radii radii) {
    uvec4 words = pack_radii(radii);
    count_store(true);
    imageStore(radii_image, ivec3(quad, 0), words);
    if (ALPHA)
        imageStore(radii_image, ivec3(quad, 1), uvec4(floatBitsToUint(radii.contrast.a)));
    return unpack_radii(words, radii.contrast.a);
}
#else
layout(binding = RADII) uniform utexture2DArray radii_image;

// Off the viewport, the edge repeats.
Radii load_radii(ivec2 quad) {
    quad = clamp(quad, ivec2(0), u.levels[FINE_LEVEL].size - 1);
    count_fetch(true);
    return unpack_radii(texelFetch(radii_image, ivec3(quad, 0), 0),
                        ALPHA ? uintBitsToFloat(texelFetch(radii_image, ivec3(quad, 1), 0).x) : 0);
}

Radii load_pixel_radii(ivec2 pixel) {
    return pixel_of(load_radii(pixel >> 1), (pixel.x & 1) + 2 * (pixel.y & 1));
}
#endif

// The share of each pixel that lies behind the focus layer, and that lies in it.
vec4 share_far(Radii radii) {
    return mix(share_past_focus(radii.own), vec4(radii.other > 0), radii.other_share);
}

vec4 share_in_focus_layer(Radii radii) {
    return (1 - share_past_focus(abs(radii.own))) * (1 - radii.other_share);
}
