#version 450
#extension GL_GOOGLE_include_directive : require
// Copies Godot's colour, which cannot be the source of a transfer.
#include "filter.glsl"

layout(binding = 0) uniform texture2D source;
layout(binding = 1, rgba16f) uniform restrict writeonly image2D target;

void main() {
    if (is_inside(own_pixel(), imageSize(target)))
        imageStore(target, own_pixel(), load(source, own_pixel()));
}
