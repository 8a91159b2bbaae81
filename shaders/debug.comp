#version 450
#extension GL_GOOGLE_include_directive : require
// Shows the radii, the layers or the tiles over a grey copy of the frame.
#define WRITES_OUTPUT
#include "dof.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

vec3 hue(float turn) {
    vec3 colour = 0.55 + 0.45 * cos(6.2832 * (turn - vec3(0, 1, 2) / 3));
    return colour * colour;
}

vec3 radius_tint(float radius) {
    vec3 side = radius < 0 ? vec3(1, 0.25, 0.02) : vec3(0.02, 0.25, 1);
    return mix(vec3(1), side, saturate(log2(1 + abs(radius)) / 5));
}

vec3 layer_tint(float radius) {
    vec3 tint = vec3(0);
    for (int layer = 0; layer < FILL_LAYER; ++layer) {
        vec4 ramps = u.layers[layer].ramps;
        float share = share_not_in_front(ramps, vec4(radius)).x - share_behind(ramps, vec4(radius)).x;
        tint += share * (layer == FOCUS_LAYER ? vec3(1) : hue(0.382 * float(layer - FOCUS_LAYER)));
    }
    return tint;
}

// Dark for no layer, then from blue to red.
vec3 tile_tint(ivec2 pixel) {
    int word = screen_tile_word(pixel / SCREEN_TILE) + 2;
    int layers = bitCount(work[word] | work[word + 1] | work[word + 2] | work[word + 3]);
    vec3 tint = layers == 0 ? vec3(0.05) : hue(max(0.78 - 0.12 * float(layers), 0.0));
    return any(equal(pixel % SCREEN_TILE, ivec2(0))) ? tint * 0.4 : tint;
}

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, u.viewport.zw)))
        return;
    float radius = load_radii(pixel / 2)[(pixel.x & 1) + 2 * (pixel.y & 1)];
    vec3 tint = u.modes.w == 1 ? radius_tint(radius) : u.modes.w == 2 ? layer_tint(radius) : tile_tint(pixel);
    float grey = 4 * brightness(load_light(pixel).rgb);
    imageStore(output_image, u.viewport.xy + pixel, vec4(tint * (0.2 + 0.8 * grey / (grey + 0.2)), 1));
}
