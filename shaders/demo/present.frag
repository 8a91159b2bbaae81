#version 450
// Tone-maps the pictures for the screen, one on each side of the split.
layout(binding = 0) uniform sampler2D live_picture;
layout(binding = 1) uniform sampler2D pinned_picture;
layout(binding = 2) uniform sampler2D sharp_frame;
layout(binding = 3) uniform sampler2D overlay;

// These mirror screen.cpp.
const int LIVE = 0;
const int PINNED = 1;
const int SHARP_WITH_OVERLAY = 3;
const int REINHARD = 1;
const int FILMIC = 2;

struct Side {
    int source;
    float exposure;
    int curve;
};

layout(push_constant) uniform Present {
    vec4 placement; // Texture coordinate: pixel * xy + zw.
    Side left, right;
    float split;
};
layout(location = 0) out vec4 result;

vec3 load(int source, vec2 uv) {
    if (source == LIVE)
        return textureLod(live_picture, uv, 0).rgb;
    if (source == PINNED)
        return textureLod(pinned_picture, uv, 0).rgb;
    vec4 over = source == SHARP_WITH_OVERLAY ? textureLod(overlay, uv, 0) : vec4(0);
    return over.rgb + (1 - over.a) * textureLod(sharp_frame, uv, 0).rgb;
}

void main() {
    vec2 uv = gl_FragCoord.xy * placement.xy + placement.zw;
    Side side = uv.x < split ? left : right;
    vec3 c = clamp(load(side.source, uv) * side.exposure, 0, 1e6);
    if (side.curve == REINHARD)
        c /= 1 + c;
    if (side.curve == FILMIC)
        c = 0.6 * c * (1.506 * c + 0.03) / (0.6 * c * (1.458 * c + 0.59) + 0.14);
    if (uv != clamp(uv, 0, 1))
        c = vec3(0.01);
    // The target is UNORM, which is what Dear ImGui's colours expect.
    c = min(c, 1);
    result = vec4(mix(12.92 * c, 1.055 * pow(c, vec3(1 / 2.4)) - 0.055, greaterThan(c, vec3(0.0031308))), 1);
}
