// The sheet's share of the focus layer. Its coverage is its alpha, which nothing makes up.

struct SheetLayer {
    Quad light;        // As it shows: what lies behind the frame's focus layer is dimmed by that already.
    vec4 front, behind; // Opacities, before and behind the frame's focus layer.
    vec4 peeled;       // At each pixel itself, the alpha of what lies behind the frame and is no foreground itself.
};

// `remaining` is the share of the lens that the frame's focus layer leaves.
SheetLayer scatter_sheet(ivec2 quad, int spread, vec4 own_radii, vec4 remaining) {
    float widest = max(u.aperture_scale.x, u.aperture_scale.y);
    vec2 stretch = widest / u.aperture_scale;
    SheetLayer layer = SheetLayer(BLACK_QUAD, vec4(0), vec4(0), vec4(0));
    ivec2 offset = ivec2(-spread);
    [[dont_unroll]] do {
        SheetPixel source = load_sheet(2 * quad + offset);
        float edge = min(disc_edge(abs(source.radius) * widest), float(u.focus_reach + 1));
        vec4 distances = distances_to(offset, stretch);
        // What the near layers have taken of the pixel dims this share again, so that is taken back.
        vec2 gone = share_past_focus(vec4(-source.radius, source.radius, 0, 0)).xy;
        float share = (1 - gone.x - gone.y) / max(1 - source.colour.a * gone.x, 1e-3);
        vec4 taps = saturate(edge - distances) * (share / disc_sum(edge, stretch));
        // Where the frame has a foreground, its focus layer is only a guess, and the sheet knows better.
        vec4 front = source.in_front ? saturate(2 - 2 * (source.radius - own_radii))
                                     : share_past_focus(vec4(-source.frame_radius));
        add_colour(layer.light, source.colour, taps * mix(remaining, vec4(1), front));
        layer.front += taps * front * source.colour.a;
        layer.behind += taps * (1 - front) * source.colour.a;
        layer.peeled += (1 - sign(distances)) * (source.in_front ? 0 : source.colour.a * (1 - gone.x));
        offset = offset.x <= spread ? offset + ivec2(1, 0) : ivec2(-spread, offset.y + 1);
    } while (offset.y <= spread + 1);
    return layer;
}
