#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_samplerless_texture_functions : require
// Lays the canvas. Under MSAA all of a pixel's samples get one colour, and no compute shader can write to those.
#include "canvas.glsl"

layout(binding = 0) uniform texture2D opaque_image;
layout(location = 0) out vec4 canvas;

void main() {
    canvas = vec4(canvas_colour(texelFetch(opaque_image, ivec2(gl_FragCoord.xy), 0).rgb), CANVAS_ALPHA);
}
