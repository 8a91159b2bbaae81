#version 450
#extension GL_GOOGLE_include_directive : require
// Shows the radii, the layers or the tiles over a grey copy of the frame.
#include "frame.glsl"
#include "colour.glsl"
#include "radii.glsl"
#include "result.glsl"
#include "schedule.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;

vec3 hue(float turn) {
    vec3 colour = 0.55 + 0.45 * cos(2 * PI * (turn - vec3(0, 1, 2) / 3));
    return colour * colour;
}

vec3 radius_tint(float radius) {
    const vec3 ORANGE = vec3(1, 0.25, 0.02);
    const float SATURATED_OCTAVES = 5;
    return mix(vec3(1), radius < 0 ? ORANGE : ORANGE.bgr, saturate(log2(1 + abs(radius)) / SATURATED_OCTAVES));
}

vec3 rung_tint(float rung) {
    const float GOLDEN_TURN = 0.382; // Keeps any few neighbours apart.
    return rung == 0 ? vec3(1) : hue(GOLDEN_TURN * rung);
}

vec3 layer_tint(float radius) {
    float position = ladder_position(vec4(radius)).x;
    return mix(rung_tint(floor(position)), rung_tint(floor(position) + 1), fract(position));
}

// Dark where no layer reaches, then from blue to red.
vec3 tile_tint(ivec2 pixel) {
    const float BLUE = 0.72;
    const float MOST_LAYERS = 16;
    int layers = 0;
    for (int level = FINE_LEVEL; level <= MAX_LEVEL; ++level)
        for (int side = NEAR; side <= FAR; ++side)
            layers += bitCount(load_tile(level, side, (pixel >> level) / TILE_SIZE).reached);
    vec3 tint = layers == 0 ? vec3(0.05) : hue(BLUE * saturate(1 - float(layers) / MOST_LAYERS));
    return any(equal(pixel % (TILE_SIZE << FINE_LEVEL), ivec2(0))) ? tint * 0.4 : tint;
}

void run() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(pixel, u.size))
        return;
    float radius = load_pixel_radii(pixel).own.x;
    vec3 tint = u.debug_view == DEBUG_RADIUS   ? radius_tint(radius)
                : u.debug_view == DEBUG_LAYERS ? layer_tint(radius)
                                               : tile_tint(pixel);
    float grey = brightness(load_light(pixel).rgb) / WORKING_WHITE;
    store_pixel(pixel, vec4(tint * (0.2 + 0.8 * grey / (grey + 0.2)), 1));
}
