// What every shader of the library starts from. docs/building.md lists the rules that keep the shaders portable.
#ifndef PHASOR_COMMON_GLSL
#define PHASOR_COMMON_GLSL
#extension GL_EXT_samplerless_texture_functions : require
#extension GL_EXT_control_flow_attributes : require
#include "shared.h"

layout(constant_id = CONSTANT_ALPHA) const bool ALPHA = false;
// With this, the host also widens every rgba16f and rgba16ui image to 32 bits a channel.
layout(constant_id = CONSTANT_FLOAT32) const bool FLOAT32 = false;
layout(constant_id = CONSTANT_COUNTERS) const bool COUNTERS = false;

#define saturate(x) clamp(x, 0.0, 1.0)

const float PI = 3.14159265;

// These test the bits, since a compiler may assume that floats are finite.
const uint INFINITY_BITS = 0x7f800000u;

bool is_finite(float x) {
    return floatBitsToUint(abs(x)) < INFINITY_BITS;
}

bool is_nan(float x) {
    return (floatBitsToUint(x) & 0x7fffffffu) > INFINITY_BITS;
}

vec4 finite_or_zero(vec4 v) {
    return mix(vec4(0), v, lessThan(floatBitsToUint(v) & 0x7fffffffu, uvec4(INFINITY_BITS)));
}

vec4 positive_or_zero(vec4 v) {
    return mix(vec4(0), v, lessThan(floatBitsToUint(v), uvec4(INFINITY_BITS)));
}

float largest(vec3 v) {
    return max(v.x, max(v.y, v.z));
}

float largest(vec4 v) {
    return max(max(v.x, v.y), max(v.z, v.w));
}

float sum_of(vec4 v) {
    return (v.x + v.y) + (v.z + v.w);
}

// No vector is indexed by a variable, so a loop over a quad's pixels takes arrays. Once it is unrolled they cost
// nothing.
float[4] as_array(vec4 v) {
    return float[4](v.x, v.y, v.z, v.w);
}

vec4 as_vector(float values[4]) {
    return vec4(values[0], values[1], values[2], values[3]);
}

float square(float x) {
    return x * x;
}

bool is_inside(ivec2 point, ivec2 size) {
    return all(lessThan(uvec2(point), uvec2(size)));
}

// Right, down, left and up.
const ivec2 WAYS[4] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

// Corner i of a 2x2 block, in reading order: a pixel of a quad, or a quad of a cell.
ivec2 corner(int i) {
    return ivec2(i & 1, i >> 1);
}

ivec2 corner_of(ivec2 block, int i) {
    return 2 * block + corner(i);
}

// The weight of texel -1, 0 or 1 on each axis, for a point `offset` from the centre of texel 0. This quadratic B-spline
// has no crease, keeps energy and centroid, and has a variance of 1/4 wherever the point lies.
vec2 spline_weight(vec2 offset, int texel) {
    vec2 towards = 0.5 + float(texel) * offset;
    return texel == 0 ? 0.75 - offset * offset : 0.5 * towards * towards;
}

#endif
