#version 450
// Tone-maps the frame for the screen. Left of the split it shows the frame without the effect.

layout(binding = 0) uniform sampler2D sharp_frame;
layout(binding = 1) uniform sampler2D blurred_frame;
layout(push_constant) uniform Present {
    vec4 placement; // Texture coordinate: pixel * xy + zw.
    float exposure;
    int curve; // io::ToneMap
    float split;
};
layout(location = 0) out vec4 result;

void main() {
    vec2 uv = gl_FragCoord.xy * placement.xy + placement.zw;
    vec3 c = gl_FragCoord.x < split ? textureLod(sharp_frame, uv, 0).rgb : textureLod(blurred_frame, uv, 0).rgb;
    c = clamp(c * exposure, 0, 1e6);
    if (curve == 1)
        c /= 1 + c;
    if (curve == 2)
        c = 0.6 * c * (1.506 * c + 0.03) / (0.6 * c * (1.458 * c + 0.59) + 0.14);
    if (uv != clamp(uv, 0, 1))
        c = vec3(0.01);
    // The target is UNORM, which is what Dear ImGui's colours expect.
    c = min(c, 1);
    result = vec4(mix(12.92 * c, 1.055 * pow(c, vec3(1 / 2.4)) - 0.055, greaterThan(c, vec3(0.0031308))), 1);
}
