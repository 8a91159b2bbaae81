// The sheet's share of the focus layer. Its coverage is its alpha, which nothing makes up.
#ifndef PHASOR_SHEET_LAYER_GLSL
#define PHASOR_SHEET_LAYER_GLSL
#include "../inputs/sheet.glsl"
#include "focus_layer.glsl"

struct SheetLayer {
    vec4 light;          // As it shows: what lies behind the frame's focus layer is dimmed by that already.
    float front, behind; // Opacities, before and behind the frame's focus layer.
    float peeled;        // At the pixel itself, the alpha of what lies behind the frame and is no foreground itself.
    float radius;        // Of the nearest thing that covers it in this layer.
};

// `remaining` is the share of the lens that the frame's focus layer leaves. This looks `ring` pixels past the quad.
SheetLayer[4] scatter_sheet(ivec2 quad, int ring, Pixel pixels[4], float remaining[4], inout Veil veil) {
    const SheetLayer NOTHING = SheetLayer(vec4(0), 0, 0, 0, MAX_RADIUS);
    SheetLayer layers[4] = {NOTHING, NOTHING, NOTHING, NOTHING};
    Lens lens = lens_at(2 * quad);
    [[dont_unroll]] for (int y = -ring; y <= 1 + ring; ++y)
        [[dont_unroll]] for (int x = -ring; x <= 1 + ring; ++x) {
            SheetPixel source = load_sheet(lens, ivec2(x, y));
            veil = add(veil, source, 1);
            Disc disc = disc_of(source.radius);
            // What the near layers have taken of the pixel dims this share again, so that is taken back.
            float near = share_past_focus(-source.radius);
            float share = (1 - share_past_focus(abs(source.radius))) / max(1 - source.colour.a * near, 1e-3);
            [[unroll]] for (int i = 0; i < 4; ++i) {
                ivec2 offset = ivec2(x, y) - corner(i);
                float tap = is_inside(abs(offset), ivec2(FOCUS_REACH + 1)) ? tap_of(disc, offset) * share : 0;
                // Where the frame has a foreground, its focus layer is only a guess, and the sheet knows better.
                float front = source.in_front ? saturate(2 - 2 * (source.radius - pixels[i].radius))
                                              : share_past_focus(-source.frame_radius);
                layers[i].light += source.colour * (tap * mix(remaining[i], 1, front));
                layers[i].front += tap * front * source.colour.a;
                layers[i].behind += tap * (1 - front) * source.colour.a;
                if (offset == ivec2(0) && !source.in_front)
                    layers[i].peeled = source.colour.a * (1 - near);
                if (tap * source.colour.a > 0)
                    layers[i].radius = min(layers[i].radius, source.radius);
            }
        }
    return layers;
}

#endif
