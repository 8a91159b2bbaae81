// What unmix.comp finds out about a pixel, and how it compares colours.
#ifndef PHASOR_FINDING_GLSL
#define PHASOR_FINDING_GLSL
#include "../data/ladder.glsl"
#include "../inputs/colour.glsl"
#include "../inputs/depth.glsl"

Lens lens; // Its centre is this invocation's pixel.

// What a pixel is made of. If its strength is zero, it is left as it is.
struct Finding {
    float radius;      // As its depth has it.
    float sharper, blurrier;
    float share;       // Of the blurrier surface, as depth alone has it.
    float strength;
    float trust;       // In its colour, rather than its depth.
    float vouched;     // The brightness of a pixel nearby that shows the sharper surface.
    bool is_rim;       // It outshines both surfaces.
    vec4 above_darker; // Its colour less that of the darker surface.
    vec4 contrast;     // The sharper surface's colour less the blurrier one's.
};

// Colours are compared as the passes hold them, where alpha is as large as white.
vec4 comparable(vec4 colour) {
    return vec4(clamp(colour.rgb * u.light_scale, -1e15, 1e15), ALPHA ? colour.a * WORKING_WHITE : 0);
}

float squared_size(vec4 colour) {
    return dot(comparable(colour), comparable(colour));
}

vec4 colour_at(ivec2 offset) {
    return load_usable_colour(lens.centre + offset);
}

vec4 darker_to_brighter(vec4 contrast) {
    return brightness(contrast.rgb) > 0 ? contrast : -contrast;
}

// How far a pixel lies on the way from the darker surface to the brighter, from 0 to 1.
float place_between(Finding pixel, vec4 contrast) {
    vec4 line = comparable(darker_to_brighter(contrast));
    return saturate(dot(comparable(pixel.above_darker), line) / max(dot(line, line), 1e-30));
}

float share_by_depth(Finding pixel) {
    float gap = pixel.blurrier - pixel.sharper;
    return saturate((pixel.radius - pixel.sharper) * gap / max(gap * gap, 1e-9));
}

Finding between(float radius, float near, float far) {
    bool near_is_sharper = abs(near) <= abs(far);
    Finding pixel = Finding(radius, near_is_sharper ? near : far, near_is_sharper ? far : near, 0,
                            silhouette_strength(near, far), 0, 0, false, vec4(0), vec4(0));
    pixel.share = share_by_depth(pixel);
    return pixel;
}

#endif
