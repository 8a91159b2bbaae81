// RADII holds the signed radii of each quad's pixels. MIXTURES and MIXED_SHARES say how those on a silhouette divide.
//
// A mixed pixel has two parts. Its own part is the sharper surface, and has the pixel's radius. The blurrier one is the
// other part, which is always past the focus layer. A quad keeps one radius for all its other parts, and one contrast
// between the two surfaces, from which each pixel's two colours follow.
#ifndef PHASOR_RADII_GLSL
#define PHASOR_RADII_GLSL
#include "ladder.glsl"

layout(binding = RADII) uniform itexture2DArray radii_image;
layout(binding = MIXTURES) uniform texture2DArray mixtures_image;
layout(binding = MIXED_SHARES) uniform texture2DArray mixed_shares_image;
layout(binding = RADII, rgba16i) uniform restrict writeonly iimage2DArray radii_out;
layout(binding = MIXTURES, rgba16f) uniform restrict writeonly image2DArray mixtures_out;
layout(binding = MIXED_SHARES, rgba8) uniform restrict writeonly image2DArray mixed_shares_out;

struct Mixture {
    float other_share; // Zero for a pixel that is not mixed.
    float other_radius;
    vec4 contrast;     // The own part's colour less the other part's, in the caller's units.
};

struct Pixel {
    float radius;
    Mixture mixture;
};

// Shares are whole numbers of these steps, which a byte holds exactly.
const float SHARE_STEPS = 85;

// A radius is stored as twice its number of steps. The first pixel's spare bit says that the quad has a mixture.
const int IS_MIXED = 1;

int to_steps(float radius) {
    return int(round(min(radius, MAX_RADIUS - RADIUS_STEP) / RADIUS_STEP));
}

// A radius as later passes will find it.
float as_stored(float radius) {
    return float(to_steps(radius)) * RADIUS_STEP;
}

void store_radii(ivec2 quad, vec4 radii, bool is_mixed) {
    ivec4 steps = ivec4(to_steps(radii.x), to_steps(radii.y), to_steps(radii.z), to_steps(radii.w));
    store(radii_out, quad, 0, 2 * steps + ivec4(is_mixed ? IS_MIXED : 0, 0, 0, 0));
}

void store_mixture(ivec2 quad, vec4 other_shares, float other_radius, vec4 contrast) {
    const float LARGEST = FLOAT32 ? 1e30 : 65000;
    store(mixed_shares_out, quad, 0, other_shares);
    store(mixtures_out, quad, 0, vec4(clamp(contrast.rgb * u.light_scale, -LARGEST, LARGEST), other_radius));
    if (ALPHA)
        store(mixtures_out, quad, 1, contrast.aaaa);
}

// Off the viewport, the edge repeats.
ivec4 fetch_radii(ivec2 quad) {
    count_fetch(false);
    return texelFetch(radii_image, ivec3(clamp(quad, ivec2(0), grid_of(2) - 1), 0), 0);
}

vec4 radii_in(ivec4 stored) {
    return vec4(stored & ivec4(~IS_MIXED, -1, -1, -1)) * (RADIUS_STEP / 2);
}

vec4 load_radii(ivec2 quad) {
    return radii_in(fetch_radii(quad));
}

Pixel[4] load_quad(ivec2 quad) {
    quad = clamp(quad, ivec2(0), grid_of(2) - 1);
    ivec4 stored = fetch_radii(quad);
    vec4 radii = radii_in(stored);
    vec4 shares = vec4(0), contrast = vec4(0);
    float other = 0;
    if ((stored.x & IS_MIXED) != 0) {
        shares = fetch(mixed_shares_image, quad, 0);
        vec4 mixture = fetch(mixtures_image, quad, 0);
        other = mixture.a;
        contrast = vec4(mixture.rgb / u.light_scale, ALPHA ? fetch(mixtures_image, quad, 1).x : 0);
    }
    return Pixel[4](Pixel(radii.x, Mixture(shares.x, other, contrast)),
                    Pixel(radii.y, Mixture(shares.y, other, contrast)),
                    Pixel(radii.z, Mixture(shares.z, other, contrast)),
                    Pixel(radii.w, Mixture(shares.w, other, contrast)));
}

Pixel load_pixel(ivec2 place) {
    Pixel quad[4] = load_quad(place >> 1);
    bvec2 is_odd = bvec2(place & 1);
    return is_odd.y ? (is_odd.x ? quad[3] : quad[2]) : (is_odd.x ? quad[1] : quad[0]);
}

// The own part's colour times its share. The rest of the pixel's colour is the other part's. A doubtful pixel may get
// its contrast from a sure one, and then one part has all the light.
vec4 own_light(vec4 colour, Mixture mixture) {
    [[dont_flatten]] if (mixture.other_share > 0)
        return clamp((colour + mixture.other_share * mixture.contrast) * (1 - mixture.other_share), vec4(0), colour);
    return colour;
}

// The share of a pixel that lies in the focus layer, and that lies behind it.
float share_in_focus_layer(Pixel pixel) {
    return (1 - share_past_focus(abs(pixel.radius))) * (1 - pixel.mixture.other_share);
}

float share_behind_focus_layer(Pixel pixel) {
    return mix(share_past_focus(pixel.radius), float(pixel.mixture.other_radius > 0), pixel.mixture.other_share);
}

#endif
