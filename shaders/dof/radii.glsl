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

// The two colours of a pixel. Weighted by their shares, they add up to the pixel's. A doubtful pixel may
// get its contrast from a sure one, and then one colour reaches zero while the other has all the light.
vec4 own_colour(vec4 colour, Radii radii, float other_share) {
    return clamp(colour + other_share * radii.contrast, vec4(0), colour / (1 - other_share));
}

vec4 other_colour(vec4 colour, Radii radii, float other_share) {
    return clamp(colour - (1 - other_share) * radii.contrast, vec4(0), colour / max(other_share, 1.0 / SHARE_STEPS));
}

// A quad has two words, with 16 bits for each pixel: 13 for the root of its radius, and under those 3 bits of the other
// radius. That is zero unless some pixel is mixed, and only then does the quad use the next slice. There the two words
// hold the shares, the contrast's primaries and their exponent. Alpha's contrast is in a third slice.
const int RADIUS_SHIFT = 19;
const int OTHER_BITS = 3;
const int SHARE_BITS = 6;
const int CONTRAST_BITS = 11;
const int MIXED_SLICE = 1;
const int ALPHA_SLICE = 2;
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

// Each pixel's 16 bits, at the top of a whole number. These keys sort as the radii do.
ivec4 to_keys(uvec2 words) {
    return ivec4(words.xxyy << uvec4(16, 0, 16, 0));
}

vec4 radii_of_keys(ivec4 keys) {
    return from_radius_steps(keys >> RADIUS_SHIFT);
}

// The other radius has one bit fewer than a pixel's own.
uvec2 pack_radii(Radii radii) {
    int other = largest(radii.other_share) > 0 ? to_radius_steps(vec4(radii.other)).x / 2 : 0;
    ivec4 fields = to_radius_steps(radii.own) << OTHER_BITS | ivec4(other) >> OTHER_BITS * ivec4(0, 1, 2, 3) & 7;
    return uvec2(fields.xz & 0xffff | fields.yw << 16);
}

Radii unpack_radii(uvec2 words) {
    ivec4 keys = to_keys(words);
    ivec4 bits = (keys >> 16 & 7) << 32 - OTHER_BITS * ivec4(4, 3, 2, 1);
    int other = (bits.x | bits.y | bits.z | bits.w) >> 32 - 4 * OTHER_BITS;
    return Radii(radii_of_keys(keys), vec4(0), from_radius_steps(ivec4(2 * other)).x, vec4(0));
}

uvec2 pack_mixture(Radii radii) {
    float largest_contrast = largest(abs(radii.contrast.rgb)) * u.light_scale;
    int exponent = clamp((floatBitsToInt(largest_contrast) >> 23) - 127 - SMALLEST_CONTRAST_EXPONENT, 0, 63);
    ivec3 steps = ivec3(round(clamp(radii.contrast.rgb / contrast_step(exponent), -CONTRAST_STEPS, CONTRAST_STEPS))) &
                  (1 << CONTRAST_BITS) - 1;
    ivec4 shares = ivec4(round(radii.other_share * SHARE_STEPS)) << SHARE_BITS * ivec4(0, 1, 2, 3);
    // The last bit of blue is all that the second word has no room for.
    return uvec2(shares.x | shares.y | shares.z | shares.w | exponent << 4 * SHARE_BITS | steps.b << 31,
                 steps.r | steps.g << CONTRAST_BITS | steps.b >> 1 << 2 * CONTRAST_BITS);
}

void unpack_mixture(uvec2 words, inout Radii radii) {
    ivec3 steps = ivec3(words.y << 32 - CONTRAST_BITS, words.y << 32 - 2 * CONTRAST_BITS, words.y);
    steps = steps >> 32 - CONTRAST_BITS & ivec3(-1, -1, -2) | ivec3(0, 0, words.x >> 31);
    radii.other_share = vec4(ivec4(words.x) >> SHARE_BITS * ivec4(0, 1, 2, 3) & SHARE_STEPS) * (1.0 / SHARE_STEPS);
    radii.contrast.rgb = vec3(steps) * contrast_step(int(words.x >> 4 * SHARE_BITS) & 63);
}

#ifdef WRITES_RADII
layout(binding = RADII, rg32ui) uniform restrict writeonly uimage2DArray radii_image;

// Returns the radii as later passes will find them.
Radii store_radii(ivec2 quad, Radii radii) {
    uvec2 words = pack_radii(radii);
    count_store(false);
    imageStore(radii_image, ivec3(quad, 0), words.xyxy);
    if (largest(radii.other_share) > 0) {
        count_store(false);
        imageStore(radii_image, ivec3(quad, MIXED_SLICE), pack_mixture(radii).xyxy);
        if (ALPHA)
            imageStore(radii_image, ivec3(quad, ALPHA_SLICE), uvec4(floatBitsToUint(radii.contrast.a)));
    }
    Radii stored = unpack_radii(words);
    return Radii(stored.own, radii.other_share, stored.other, radii.contrast);
}
#else
layout(binding = RADII) uniform utexture2DArray radii_image;

// Off the viewport, the edge repeats.
uvec2 load_radii_words(ivec2 quad, int slice) {
    count_fetch(false);
    return texelFetch(radii_image, ivec3(clamp(quad, ivec2(0), u.levels[FINE_LEVEL].size - 1), slice), 0).xy;
}

ivec4 load_radius_keys(ivec2 quad) {
    return to_keys(load_radii_words(quad, 0));
}

Radii load_radii(ivec2 quad) {
    Radii radii = unpack_radii(load_radii_words(quad, 0));
    if (radii.other != 0) {
        unpack_mixture(load_radii_words(quad, MIXED_SLICE), radii);
        radii.contrast.a = ALPHA ? uintBitsToFloat(load_radii_words(quad, ALPHA_SLICE).x) : 0;
    }
    return radii;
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
