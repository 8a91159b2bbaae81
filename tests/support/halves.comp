#version 450
// Stores two numbers after packing them as halves.
layout(binding = 0, rgba32f) uniform writeonly image2D result;
layout(push_constant) uniform Numbers { vec2 numbers; };

void main() {
    imageStore(result, ivec2(0), vec4(unpackHalf2x16(packHalf2x16(numbers)), 0, 0));
}
