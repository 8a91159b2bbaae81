#version 450
#extension GL_GOOGLE_include_directive : require
// Replaces what is to stay sharp, such as a weapon, by the scene beside it. Its colour then gets into no blur, and it
// leaves no hole in one. finish.comp puts it back.
#include "filter.glsl"

layout(binding = 0) uniform texture2D colour_image;
layout(binding = 1) uniform texture2D depth_image;
layout(binding = 2, rgba16f) uniform restrict writeonly image2D colour_out;
layout(binding = 3, r32f) uniform restrict writeonly image2D depth_out;
layout(push_constant) uniform Constants { vec4 sharp_depth; }; // In its first number.

const int FARTHEST_SEARCH = 1024;
// Of three pixels this far apart, the middle one in brightness is taken, so that no small lamp is copied.
const int SPACING = 8;

bool is_scene(ivec2 pixel) {
    return is_inside(pixel, imageSize(colour_out)) && load(depth_image, pixel).r < sharp_depth.x;
}

ivec2 median_along(ivec2 first, ivec2 direction) {
    ivec2 places[3];
    float levels[3];
    for (int i = 0; i < 3; ++i) {
        places[i] = is_scene(first + i * SPACING * direction) ? first + i * SPACING * direction : first;
        levels[i] = largest(load(colour_image, places[i]).rgb);
    }
    return (levels[0] - levels[1]) * (levels[0] - levels[2]) <= 0   ? places[0]
           : (levels[1] - levels[0]) * (levels[1] - levels[2]) <= 0 ? places[1]
                                                                    : places[2];
}

ivec2 stand_in_for(ivec2 pixel) {
    const ivec2 DIRECTIONS[4] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    for (int away = 1; away <= FARTHEST_SEARCH; away *= 2)
        for (int i = 0; i < 4; ++i)
            if (is_scene(pixel + away * DIRECTIONS[i]))
                return median_along(pixel + away * DIRECTIONS[i], DIRECTIONS[i]);
    return pixel;
}

void main() {
    ivec2 pixel = own_pixel();
    if (!is_inside(pixel, imageSize(colour_out)))
        return;
    ivec2 source = is_scene(pixel) ? pixel : stand_in_for(pixel);
    imageStore(colour_out, pixel, load(colour_image, source));
    imageStore(depth_out, pixel, load(depth_image, source));
}
