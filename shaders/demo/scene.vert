#version 450
#extension GL_GOOGLE_include_directive : require
#include "scene.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 3) in vec4 colour;
layout(location = 4) in vec2 second_uv;
layout(location = 0) out vec3 world;
layout(location = 1) out vec3 world_normal;
layout(location = 2) out vec2 texture_uv;
layout(location = 3) out vec4 tint;
layout(location = 4) out vec2 emission_uv;

void main() {
    world = (model * vec4(position, 1)).xyz;
    world_normal = mat3(model) * normal;
    texture_uv = uv;
    tint = colour;
    emission_uv = second_uv;
    gl_Position = view_projection * vec4(world, 1);
}
