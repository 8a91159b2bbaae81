// Light that is wrongly blurred is hardly seen, but light that is wrongly sharp is a spark. So a sharp surface gets the
// bright part of a pixel only if another pixel nearby has both its depth and about that brightness.
#ifndef PHASOR_EVIDENCE_GLSL
#define PHASOR_EVIDENCE_GLSL
#include "finding.glsl"

// A surface is taken to be at most this many times as bright at its edge as it is nearby.
const float BRIGHTEST_EDGE = 3;
// Pixels from a pixel to the square that is searched. That is past the ends of the last sliver of a lamp.
const int RING = 6;
// A wire or a small lamp has no whole pixel to show its colour, so it needs no witness. It has under this many of the
// square's 48 pixels, where a wide surface has about half.
const int THIN = 10;

// `sharper_part` is the brightness that the sharper surface would get.
bool is_vouched_for(Finding pixel, float sharper_part, ivec2 to_far) {
    const int BOTH_HANDS = 3;
    float least = sharper_part / BRIGHTEST_EDGE, tolerance = abs(pixel.blurrier - pixel.sharper) / 4;
    int hands = pixel.vouched >= least ? BOTH_HANDS : 0, on_surface = 0;
    [[dont_unroll]] for (int along = -RING; along < RING && hands != BOTH_HANDS; ++along) {
        ivec2 offset = ivec2(along, RING);
        [[unroll]] for (int side = 0; side < 4; ++side) {
            offset = ivec2(offset.y, -offset.x);
            bool is_sharper = abs(load_radius(lens, offset, 0) - pixel.sharper) < tolerance;
            // The depth may miss a rim light for a long way, so for that it is enough that it goes on to both hands.
            int hand = pixel.is_rim ? 1 + int(offset.x * to_far.y > offset.y * to_far.x) : 0;
            hands |= brightness(colour_at(offset).rgb) < least ? 0 : is_sharper ? BOTH_HANDS : hand;
            on_surface += int(is_sharper);
        }
    }
    return hands == BOTH_HANDS || (on_surface < THIN && pixel.sharper < pixel.blurrier);
}

#endif
