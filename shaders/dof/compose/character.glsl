// What a lens does to a light's disc beyond its aperture: spherical aberration, and swirl.
#ifndef PHASOR_CHARACTER_GLSL
#define PHASOR_CHARACTER_GLSL
#include "../data/frame.glsl"

// A disc's level is multiplied by 1 + bias rimness, which moves its light towards the rim or the centre.
float bias_at(float radius) {
    return u.character.bias * sign(radius) * saturate((abs(radius) - LEAST_BIASED) / (FULLY_BIASED - LEAST_BIASED));
}

// Those factors, by the squares of the distances from the centre, in radii.
vec4 biased_levels(vec4 squares, float bias) {
    return (1 - bias) + 2 * bias * min(squares, 1);
}

// Takes the swirl out of an offset from a light, in its radii. It shortens the offset round the frame's centre and
// lengthens it towards that, so it keeps areas. A light that is drawn pixel by pixel is too small to swirl.
mat2 unswirling(vec2 pixel, float radius) {
    const float SETTING_IN = 4; // Pixels of radius.
    vec2 offset = pixel - u.optics.frame_centre, place = offset * u.character.swirl_slope;
    float stretch =
        1 + u.character.swirl * min(dot(place, place), 1) * saturate((abs(radius) - FINEST_DISC) / SETTING_IN);
    vec2 outwards = normalize(offset / u.aperture_scale + vec2(1e-3, 0)), more = outwards * (stretch - 1 / stretch);
    return mat2(1 / stretch) + mat2(more * outwards.x, more * outwards.y);
}

#endif
