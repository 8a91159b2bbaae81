#version 450
#extension GL_EXT_samplerless_texture_functions : require
// A plain temporal upscaler. Each pixel follows its surface back to the last frame, by the camera's motion alone, and
// blends in a little of this frame. What has moved by itself is held to the range of the colours now round it.
layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0) uniform texture2D colour;
layout(binding = 1) uniform texture2D depth;
layout(binding = 2) uniform sampler2D history;
layout(binding = 3, rgba16f) uniform restrict writeonly image2D result;

// Mirrors upscaler.cpp.
layout(push_constant) uniform Upscale {
    mat4 to_last; // From this frame's clip space to the last one's.
    vec2 jitter;  // How far the picture has moved, in its texels.
    float fresh_share;
};

void main() {
    const float FILTER_VARIANCE = 0.12; // In texels squared.
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, imageSize(result))))
        return;
    vec2 uv = (vec2(pixel) + 0.5) / vec2(imageSize(result)), place = uv * vec2(textureSize(colour, 0)) + jitter;
    vec4 sum = vec4(0);
    vec3 lowest = vec3(1e9), highest = vec3(0);
    float nearest = 0;
    for (int i = 0; i < 9; ++i) {
        ivec2 texel = clamp(ivec2(place) + ivec2(i % 3, i / 3) - 1, ivec2(0), textureSize(colour, 0) - 1);
        vec3 tap = texelFetch(colour, texel, 0).rgb;
        vec2 away = vec2(texel) + 0.5 - place;
        sum += vec4(tap, 1) * exp(-dot(away, away) / (2 * FILTER_VARIANCE));
        lowest = min(lowest, tap), highest = max(highest, tap);
        nearest = max(nearest, texelFetch(depth, texel, 0).x);
    }
    vec4 last = to_last * vec4(2 * uv - 1, nearest, 1);
    vec2 was = 0.5 * last.xy / last.w + 0.5;
    vec3 fresh = sum.rgb / sum.a;
    bool has_past = fresh_share < 1 && last.w > 0 && was == clamp(was, 0, 1);
    vec3 past = has_past ? clamp(textureLod(history, was, 0).rgb, lowest, highest) : fresh;
    imageStore(result, pixel, vec4(mix(past, fresh, fresh_share), 1));
}
