#version 450
// Forward shading with point lights, into premultiplied HDR colour.
#extension GL_GOOGLE_include_directive : require
#include "scene.glsl"

layout(binding = 1) uniform sampler2D base_texture;
layout(binding = 2) uniform sampler2D emission_texture;
// With several samples, the centre of a pixel may lie off its triangle.
layout(location = 0) in vec3 world;
layout(location = 1) centroid in vec3 world_normal;
layout(location = 2) in vec2 texture_uv;
layout(location = 3) centroid in vec4 tint;
layout(location = 4) in vec2 emission_uv;
layout(location = 0) out vec4 result;

// Staggered stones: x is a stone's shade with its joints, and yz its lean. Both fade out before they alias.
vec3 masonry(vec2 at) {
    float detail = clamp(1.5 - 3 * length(fwidth(at)), 0, 1);
    at.x += 0.5 * floor(at.y);
    vec2 within = fract(at) - 0.5;
    vec3 random = fract(sin(dot(floor(at), vec2(12.99, 78.23))) * vec3(437.5, 225.7, 196.4));
    float stone = 1 - smoothstep(0.42, 0.5, max(abs(within.x), abs(within.y)));
    vec3 near = vec3((0.6 + 0.6 * random.x) * (0.2 + 0.8 * stone), 0.12 * (random.yz - 0.5) + 0.15 * within);
    return mix(vec3(0.75, 0, 0), near, detail);
}

void main() {
    vec4 base = base_colour * tint * texture(base_texture, texture_uv);
    vec3 light = emission.rgb * (finish.w > 0 ? tint.rgb : vec3(1)) * texture(emission_texture, emission_uv).rgb;
    vec3 to_eye = normalize(eye.xyz - world);
    vec3 facet = cross(dFdx(world), dFdy(world));
    vec3 normal = normalize(dot(world_normal, world_normal) > 0 ? world_normal : facet);
    normal = dot(normal, facet) * dot(facet, to_eye) < 0 ? -normal : normal;
    vec3 stones = masonry(finish.z == 1 ? world.xz * vec2(4, 6) : vec2(world.x + world.z, world.y) * vec2(3, 8));
    if (base.a < emission.w || (finish.z < 0 && to_eye.y < 0))
        discard;
    if (finish.z > 0)
        base.rgb *= stones.x;
    if (finish.z == 1)
        normal = normalize(normal + vec3(stones.y, 0, stones.z));

    float alpha = cover == OPAQUE ? 1 : base.a;
    if (cover == GLASS) {
        alpha = mix(alpha, 0.8, pow(1 - min(abs(dot(normal, to_eye)), 1.0), 3));
        base.rgb *= alpha;
        light *= alpha;
    }
    vec3 diffuse = base.rgb * (1 - 0.8 * finish.y);
    vec3 specular = mix(vec3(0.04 + 0.3 * pow(1 - min(abs(dot(normal, to_eye)), 1.0), 5)), base.rgb, finish.y);
    light += base.rgb * ambient.rgb * (1 + 0.5 * normal.y);
    for (int i = 0; i < MAX_LIGHTS; ++i) {
        vec3 to_light = light_positions[i].xyz - world;
        vec3 arriving = light_colours[i].rgb / (dot(to_light, to_light) + 1e-9);
        to_light = normalize(to_light);
        float lobe = pow(max(dot(normal, normalize(to_light + to_eye)), 1e-6), finish.x) * (finish.x + 8) / 8;
        light += arriving * max(dot(normal, to_light), 0) * (diffuse + specular * lobe);
    }
    float haze = 1 - exp(-eye.w * distance(eye.xyz, world));
    result = vec4(min(mix(light * (cover == GLASS ? 1 : alpha), 0.25 * ambient.rgb * alpha, haze), 6e4), alpha);
}
