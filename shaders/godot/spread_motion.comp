#version 450
#extension GL_GOOGLE_include_directive : require
// Spreads the tiles' sums about as far as a blur does. An invocation takes a tile.
#include "filter.glsl"

layout(binding = 0) uniform texture2D tiles_image;
layout(binding = 1, rgba32f) uniform restrict writeonly image2D tiles_out;

// In tiles.
const int REACH = 6;

void main() {
    ivec2 tile = own_pixel();
    if (!is_inside(tile, imageSize(tiles_out)))
        return;
    // The weights fall steeply and have a long tail, so that the nearest light decides, however large its disc is.
    vec4 sum = vec4(0);
    for (int y = -REACH; y <= REACH; ++y)
        for (int x = -REACH; x <= REACH; ++x) {
            float squared = float(x * x + y * y);
            sum += load(tiles_image, tile + ivec2(x, y)) / (1 + squared * squared);
        }
    imageStore(tiles_out, tile, sum);
}
