#version 450
#extension GL_GOOGLE_include_directive : require
// Keeps the nearest of each pixel's depths under MSAA, so that all of a small lamp has the lamp's own.
#include "filter.glsl"

layout(binding = 0) uniform texture2DMS source;
layout(binding = 1, r32f) uniform restrict writeonly image2D target;

void main() {
    if (!is_inside(own_pixel(), imageSize(target)))
        return;
    float nearest = 0;
    for (int i = 0; i < textureSamples(source); ++i)
        nearest = max(nearest, texelFetch(source, own_pixel(), i).r);
    imageStore(target, own_pixel(), vec4(nearest));
}
