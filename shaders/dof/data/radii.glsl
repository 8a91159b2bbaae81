// RADII holds the signed radii of each quad's pixels. MIXTURES and MIXED_SHARES say how those on a silhouette divide.
//
// A mixed pixel has two parts. Its own part is the sharper surface, and has the pixel's radius. The blurrier one is the
// other part, which is always past the focus layer. Each pixel has that part's share of its area and of its light. A
// quad keeps one radius for all its other parts, and one difference in hue.
#ifndef PHASOR_RADII_GLSL
#define PHASOR_RADII_GLSL
#include "ladder.glsl"

layout(binding = RADII) uniform itexture2DArray radii_image;
layout(binding = MIXTURES) uniform utexture2DArray mixtures_image;
layout(binding = MIXED_SHARES) uniform texture2DArray mixed_shares_image;
layout(binding = RADII, rgba16i) uniform restrict writeonly iimage2DArray radii_out;
layout(binding = MIXTURES, rgba16ui) uniform restrict writeonly uimage2DArray mixtures_out;
layout(binding = MIXED_SHARES, rgba8) uniform restrict writeonly image2DArray mixed_shares_out;

struct Mixture {
    float other_share; // Zero for a pixel that is not mixed.
    float other_radius;
    float other_light;
    vec4 bias; // Of each primary towards the own part, and of alpha. It is a half for no difference.
};

struct Pixel {
    float radius;
    Mixture mixture;
};

// A little of a lamp is much light, so a stored share has its finest steps near 0 and 1. It goes by the root of the
// odds.
vec4 encode_shares(vec4 shares) {
    return sqrt(shares) / (sqrt(shares) + sqrt(1 - shares));
}

vec4 decode_shares(vec4 stored) {
    return stored * stored / (stored * stored + (1 - stored) * (1 - stored));
}

const float BIAS_STEPS = 128;       // Seven bits, from 1.
const float OTHER_RADIUS_STEPS = 146; // In an octave, from 2 pixels. With a sign, they take eleven bits.

// A radius is stored as twice its number of steps. The first pixel's spare bit says that the quad has a mixture.
const int IS_MIXED = 1;

int to_steps(float radius) {
    return int(round(min(radius, MAX_RADIUS - RADIUS_STEP) / RADIUS_STEP));
}

// A radius as later passes will find it.
float as_stored(float radius) {
    return float(to_steps(radius)) * RADIUS_STEP;
}

void store_radii(ivec2 quad, vec4 radii) {
    store(radii_out, quad, 0, 2 * ivec4(to_steps(radii.x), to_steps(radii.y), to_steps(radii.z), to_steps(radii.w)));
}

// An other part's radius, as later passes will find it. It is at least a hair past the first layer.
float as_other_radius(float radius) {
    float octaves = log2(clamp(abs(radius), 1.01 * u.ladder.first_radius, MAX_RADIUS - 2));
    return sign(radius) * exp2(round(octaves * OTHER_RADIUS_STEPS) / OTHER_RADIUS_STEPS);
}

uvec4 bias_steps(Mixture mixture) {
    return uvec4(clamp(encode_shares(mixture.bias) * BIAS_STEPS + 0.5, 1, BIAS_STEPS - 1));
}

// What each pixel has of its own, and what a quad's pixels have in common.
uint pack_pixel(float radius, Mixture mixture) {
    vec2 shares = encode_shares(vec4(mixture.other_share, mixture.other_light, 0, 0)).xy;
    return packUnorm4x8(vec4(min(shares.x, 254.0 / 255), shares.y, 0, 0)) | uint(2 * to_steps(radius) << 16);
}

uint pack_common(Mixture mixture) {
    uvec3 bias = bias_steps(mixture).rgb << uvec3(0, 7, 14);
    uint radius = uint(log2(abs(mixture.other_radius) / 2 + 1e-9) * OTHER_RADIUS_STEPS + 0.5);
    return bias.r | bias.g | bias.b | (radius << 21) | (uint(mixture.other_radius < 0) << 31);
}

void store_alpha_bias(ivec2 quad, Mixture mixture) {
    store(mixtures_out, quad, 1, bias_steps(mixture).aaaa);
}

void store_quad(ivec2 quad, uvec4 pixels, uint in_common, bool is_mixed) {
    store(radii_out, quad, 0, (ivec4(pixels) >> 16) + ivec4(is_mixed ? IS_MIXED : 0, 0, 0, 0));
    if (!is_mixed)
        return;
    store(mixed_shares_out, quad, 0, vec4(pixels & 255u) / 255);
    store(mixtures_out, quad, 0,
          uvec4(((pixels.xz >> 8) & 255u) | (pixels.yw & 0xff00u), in_common & 0xffffu, in_common >> 16));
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
    vec4 shares = vec4(0), lights = vec4(0), bias = vec4(0.5);
    float other = 0;
    if ((stored.x & IS_MIXED) != 0) {
        uvec4 halves = fetch(mixtures_image, quad, 0);
        uvec2 words = halves.xz | (halves.yw << 16);
        shares = decode_shares(fetch(mixed_shares_image, quad, 0)), lights = decode_shares(unpackUnorm4x8(words.x));
        bias = decode_shares(
            vec4((words.yyy >> uvec3(0, 7, 14)) & 127u, ALPHA ? fetch(mixtures_image, quad, 1).x : 64) / BIAS_STEPS);
        other = exp2(float((words.y >> 21) & 1023u) / OTHER_RADIUS_STEPS) * (int(words.y) < 0 ? -2 : 2);
    }
    return Pixel[4](Pixel(radii.x, Mixture(shares.x, other, lights.x, bias)),
                    Pixel(radii.y, Mixture(shares.y, other, lights.y, bias)),
                    Pixel(radii.z, Mixture(shares.z, other, lights.z, bias)),
                    Pixel(radii.w, Mixture(shares.w, other, lights.w, bias)));
}

Pixel load_pixel(ivec2 place) {
    Pixel quad[4] = load_quad(place >> 1);
    bvec2 is_odd = bvec2(place & 1);
    return is_odd.y ? (is_odd.x ? quad[3] : quad[2]) : (is_odd.x ? quad[1] : quad[0]);
}

// The own part's colour times its share. The rest of the pixel's colour is the other part's.
vec4 own_light(vec4 colour, Mixture mixture) {
    [[dont_flatten]] if (mixture.other_share > 0) {
        vec4 other = vec4(vec3(mixture.other_light), mixture.other_share), own = (1 - other) * mixture.bias;
        return colour * (own / (own + other * (1 - mixture.bias)));
    }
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
