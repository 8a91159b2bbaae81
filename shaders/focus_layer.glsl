// The layer round the focus, at full resolution. Its radii are a pixel or two, where one 2-D pass takes fewer fetches
// than two 1-D passes.

// One layer at the four pixels of a quad. Colour is premultiplied by coverage.
struct Quad {
    vec4 red, green, blue, alpha;
    vec4 coverage;
    float openness;
};

// A source's tap at distance d is saturate(edge - d). This edge gives the taps the variance of a disc, r² / 4, from
// nothing upwards: neighbours weigh r² / 8 at first, and the two branches meet at r = 1.54.
float disc_edge(float radius) {
    float square = max(radius * radius - SHARP * SHARP, 0);
    return 1 + mix(square * (1 + square) / 8, radius - 0.54, radius > 1.54);
}

// The sum of those taps: counted ring by ring while there are few, and as the volume of the cone's frustum after that.
float disc_sum(float edge) {
    float rings = 1 + 4 * (saturate(edge - 1) + saturate(edge - sqrt(2.0)) + saturate(edge - 2) +
                           2 * saturate(edge - sqrt(5.0)) + saturate(edge - sqrt(8.0)));
    float frustum = 3.1416 * (edge * (edge - 1) + 1.0 / 3.0);
    return mix(rings, frustum, saturate(4 * (edge - 3)));
}

Quad scatter_focus_layer(ivec2 quad, vec4 own_radii) {
    vec4 ramps = u.layers[FOCUS_LAYER].ramps;
    int reach = u.layout_.w;
    // Discs this small are drawn round, and then narrowed.
    float widest = max(u.aperture.x, u.aperture.y);
    vec2 stretch = widest / u.aperture.xy;
    // What lies behind the focus stays behind a sharper pixel. The factor leaves room for sloping surfaces.
    vec4 own = abs(own_radii);
    [[unroll]] for (int i = 0; i < 4; ++i)
        own[i] = mix(disc_edge(min(2 * own[i] * widest, 8)), 1, own[i] <= SHARP);
    uvec2 own_edges = to_halves(own);

    Quad sum = Quad(vec4(0), vec4(0), vec4(0), vec4(0), vec4(0), 0);
    float surroundings = 0;
    ivec2 offset = ivec2(-reach);
    do {
        vec4 radii = load_radii(quad + offset);
        int source = 0;
        [[dont_unroll]] do {
            float edge = min(disc_edge(min(abs(radii.x) * widest, 8)), float(2 * reach + 1));
            float scale = 1 / disc_sum(edge);
            vec4 taps;
            [[unroll]] for (int i = 0; i < 4; ++i) {
                float seen = mix(edge, min(edge, from_halves(own_edges)[i]), radii.x > 0);
                taps[i] = saturate(seen - length(vec2(quad_pixel(offset, source) - quad_pixel(ivec2(0), i)) * stretch));
            }
            float behind = share_behind(ramps, radii).x;
            float coverage = share_not_in_front(ramps, radii).x - behind;
            float all_taps = dot(taps, vec4(1)) * scale;
            surroundings += all_taps * (1 - coverage);
            sum.openness += all_taps * behind;
            taps *= coverage * scale;
            sum.coverage += taps;
            vec4 colour = positive_or_zero(load_colour(quad_pixel(quad + offset, source)));
            sum.red += taps * colour.r;
            sum.green += taps * colour.g;
            sum.blue += taps * colour.b;
            if (ALPHA)
                sum.alpha += taps * colour.a;
            radii = radii.yzwx;
        } while (++source < 4);
        offset = offset.x < reach ? offset + ivec2(1, 0) : ivec2(-reach, offset.y + 1);
    } while (offset.y <= reach);
    sum.openness /= max(surroundings, 1e-7);
    return sum;
}

// The same where every pixel is either `sharp` or in another layer.
Quad sharp_focus_layer(ivec2 quad, vec4 sharp) {
    mat4 pixels;
    [[unroll]] for (int i = 0; i < 4; ++i)
        pixels[i] = positive_or_zero(load_colour(quad_pixel(quad, i))) * sharp[i];
    mat4 channels = transpose(pixels);
    return Quad(channels[0], channels[1], channels[2], channels[3], sharp, 1);
}
