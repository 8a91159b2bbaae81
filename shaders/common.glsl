// The caller's images, for every pass of the library.
#extension GL_EXT_samplerless_texture_functions : require
#extension GL_EXT_control_flow_attributes : require
#include "shared.h"

layout(constant_id = CONSTANT_VARIANT) const int VARIANT = 0;

layout(binding = BINDING_COLOUR) uniform texture2D colour_image;
#ifdef WRITES_OUTPUT
// The host replaces this format with that of the caller's image.
layout(binding = BINDING_OUTPUT, r11f_g11f_b10f) uniform restrict writeonly image2D output_image;
#endif

// Tests on the bits, since a compiler may assume that floats are finite.
const uint INFINITY_BITS = 0x7f800000u;

vec4 finite_or_zero(vec4 v) {
    return mix(vec4(0), v, lessThan(floatBitsToUint(v) & 0x7fffffffu, uvec4(INFINITY_BITS)));
}

vec4 positive_or_zero(vec4 v) {
    return mix(vec4(0), v, lessThan(floatBitsToUint(v), uvec4(INFINITY_BITS)));
}

#define saturate(x) clamp(x, 0.0, 1.0)
