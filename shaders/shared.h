// What the host and every shader of the library must agree on. This file compiles as C++ and as GLSL, and so do the
// shared.h of each folder. Their structs are laid out so that std140 and C++ agree.
#ifndef PHASOR_SHADERS_SHARED_H
#define PHASOR_SHADERS_SHARED_H

#ifdef __cplusplus
#include <cstdint>

namespace phasor::gpu {

template <typename T>
struct alignas(8) Vector2 {
    T x, y;
};
template <typename T>
struct alignas(16) Vector4 {
    T x, y, z, w;
};
using vec2 = Vector2<float>;
using ivec2 = Vector2<int32_t>;
using vec4 = Vector4<float>;
using ivec4 = Vector4<int32_t>;
#endif

// Every image and buffer has a number, which is also its binding. The first five are the caller's; each effect adds its
// own.
const int COLOUR = 0;
const int DEPTH = 1;
const int OUTPUT = 2;
const int SHEET_COLOUR = 3;
const int SHEET_DEPTH = 4;
const int TRAFFIC = 5; // The four counters of PHASOR_FEATURE_COUNTERS.
const int LINEAR_SAMPLER = 6;
const int FIRST_OWN_RESOURCE = 7;

// Specialisation constants. The host writes their values into the module, so they may size an array.
const int CONSTANT_ALPHA = 0;
const int CONSTANT_FLOAT32 = 1;
const int CONSTANT_COUNTERS = 2;
const int CONSTANT_DEPTH_SAMPLES = 3;
const int CONSTANT_LARGEST_OUTPUT = 4; // These three describe the image that a shader's OUTPUT_FORMAT stands for.
const int CONSTANT_OUTPUT_IS_SRGB = 5;
const int CONSTANT_OUTPUT_IS_BGR = 6;
const int CONSTANT_LEVEL = 7; // From here on, they are the members of spirv::Variant.
const int CONSTANT_REACH = 8;
const int CONSTANT_TILES = 9;
const int CONSTANT_IS_LIT = 10;
const int CONSTANT_STYLE = 11;
const int CONSTANT_HAS_SHEET = 12;
const int CONSTANT_IS_LAST = 13;
const int SPECIALISATION_CONSTANTS = 14;

const int GROUP = 8;   // Invocations on a side of a work group, unless its shader says otherwise.
const int OUTPUTS = 4; // Texels that one invocation of a complex pass makes, as its taps slide over them.

// A list of work that one pass makes, and a later one is dispatched from.
// The first three words are the counts of an indirect dispatch.
struct ListHeader {
    int groups_across;
    int groups_down;
    int groups_deep;
    int count;
};

#ifdef __cplusplus
} // namespace phasor::gpu
#endif

#endif
