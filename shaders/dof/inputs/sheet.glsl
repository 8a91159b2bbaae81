// The caller's second sheet: premultiplied colour with a depth of its own, at any resolution.
#ifndef PHASOR_SHEET_GLSL
#define PHASOR_SHEET_GLSL
#include "../data/ladder.glsl"
#include "depth.glsl"

layout(binding = SHEET_COLOUR) uniform texture2D sheet_colour_image;
layout(binding = SHEET_DEPTH) uniform texture2D sheet_depth_image;

struct SheetPixel {
    vec4 colour;
    float radius;
    float frame_radius; // Of the frame's pixel there.
    bool in_front;      // Of that pixel.
};

vec4 load_sheet_texel(ivec2 texel) {
    count_fetch(false);
    vec4 colour =
        positive_or_zero(texelFetch(sheet_colour_image, u.sheet_origin + clamp(texel, ivec2(0), u.sheet_size - 1), 0));
    return vec4(colour.rgb, min(colour.a, 1));
}

// Where a pixel's centre lies among the sheet's texels, whose centres are whole numbers.
vec2 place_on_sheet(ivec2 pixel) {
    return u.sheet_size == u.size ? vec2(pixel) : (vec2(pixel) + 0.5) * vec2(u.sheet_size) / vec2(u.size) - 0.5;
}

bool sheet_holds_any(ivec2 cell) {
    ivec2 first = ivec2(floor(place_on_sheet(cell * CELL)));
    ivec2 last = ivec2(ceil(place_on_sheet(cell * CELL + CELL - 1)));
    vec4 sum = vec4(0);
    for (int y = first.y; y <= last.y; ++y)
        for (int x = first.x; x <= last.x; x += 2)
            sum += load_sheet_texel(ivec2(x, y)) + load_sheet_texel(ivec2(min(x + 1, last.x), y));
    return sum_of(sum) > 0;
}

// Colour is interpolated. Depth never is: it comes from the texel that adds the most.
SheetPixel load_sheet(Lens lens, ivec2 offset) {
    ivec2 pixel = clamp(lens.centre + offset, ivec2(0), u.size - 1);
    vec2 place = place_on_sheet(pixel);
    vec4 colour = vec4(0);
    ivec2 heaviest = ivec2(0);
    float most = -1;
    [[dont_unroll]] for (int i = 0; i < (u.sheet_size == u.size ? 1 : 4); ++i) {
        ivec2 texel = ivec2(floor(place)) + corner(i);
        vec2 tent = 1 - abs(place - vec2(texel));
        vec4 share = load_sheet_texel(texel) * (tent.x * tent.y);
        colour += share;
        heaviest = sum_of(share) > most ? texel : heaviest;
        most = max(most, sum_of(share));
    }

    count_fetch(false);
    float depth = texelFetch(sheet_depth_image, u.sheet_origin + clamp(heaviest, ivec2(0), u.sheet_size - 1), 0).r;
    float frame_depth = load_depth(pixel, ivec2(0), 0);
    float frame_radius = radius_of(frame_depth, lens, offset);
    // Of a pixel with no depth, it is known only that it lies before the frame. It stays as sharp as that allows.
    if (is_nan(depth))
        return SheetPixel(colour, min(frame_radius, 0), frame_radius, true);
    float radius = radius_of(depth, lens, offset);
    // Radii are capped, and are all zero through a pinhole, so they cannot tell the order. Two skies are no sheet.
    bool is_nearer = nearness_of(depth) >= max(nearness_of(frame_depth), 1 / FARTHEST);
    return SheetPixel(colour, radius, frame_radius,
                      u.optics.mode == MODE_RADIUS_IMAGE ? radius <= frame_radius : is_nearer);
}

// A veil is a sharp part of the sheet, as it is seen beside a foreground. An engine draws none of it behind that
// foreground, so it is taken to go on there, as the frame is. These are sums over the pixels that could show it.
struct Veil {
    vec4 light;
    float weight;
};

const Veil NO_VEIL = Veil(vec4(0), 0);

Veil add(Veil sum, SheetPixel pixel, float weight) {
    weight *= 1 - share_past_focus(-pixel.frame_radius);
    float sharp = pixel.in_front ? 1 - share_past_focus(abs(pixel.radius)) : 0;
    return Veil(sum.light + pixel.colour * (weight * sharp), sum.weight + weight);
}

vec4 mean_of(Veil veil) {
    return veil.light / max(veil.weight, 1e-3);
}

#endif
