// Takes a layer's results up to full resolution. A quad's four pixels always lie between the same four texels.

// The cubic of Mitchell and Netravali with B + 2 C = 1, which keeps centroids. Its variance is B / 3.
vec2 cubic_tap(vec2 x) {
    const float B = CUBIC_B, C = (1 - B) / 2;
    x = abs(x);
    vec2 inner = ((12 - 9 * B - 6 * C) * x + (12 * B + 6 * C - 18)) * x * x + (6 - 2 * B);
    vec2 outer = (((-B - 6 * C) * x + (6 * B + 30 * C)) * x - (12 * B + 48 * C)) * x + (8 * B + 24 * C);
    return mix(outer, inner, lessThan(x, vec2(1))) / 6;
}

void accumulate(inout Quad quad, Cell cell, vec4 weights) {
    quad.red += weights * cell.a.r;
    quad.green += weights * cell.a.g;
    quad.blue += weights * cell.a.b;
    quad.coverage += weights * cell.a.w;
    if (ALPHA)
        quad.alpha += weights * cell.b.x;
}

Quad interpolate_layer(int index, ivec2 quad, ivec2 tile, uvec4 masks, out vec4 plainness) {
    const bool CUBIC = (VARIANT & COMPOSE_CUBIC) != 0;
    ivec4 page = u.layers[index].page;
    ivec2 first = (2 * quad >> page.w) + 1;
    vec4 fraction = (vec4((2 * quad & ((1 << page.w) - 1)).xxyy) + vec4(0.5, 1.5, 0.5, 1.5)) / float(1 << page.w);
    Quad layer = Quad(vec4(0), vec4(0), vec4(0), vec4(0), vec4(0), vec4(0));
    plainness = vec4(0);
    vec4 low = vec4(1e38), high = vec4(0);
    vec2 alpha_range = vec2(1e38, 0);
    [[unroll]] for (int i = 0; i < 4; ++i) {
        ivec2 corner = ivec2(i & 1, i >> 1);
        Cell cell = load_result(index, page, first + corner, tile, masks);
        vec4 weights = (1 - abs(fraction.xyxy - corner.x)) * (1 - abs(fraction.zzww - corner.y));
        layer.openness += weights * cell.b.y;
        plainness += weights * cell.b.z;
        if (CUBIC)
            weights = cubic_tap(fraction.xy - corner.x).xyxy * cubic_tap(fraction.zw - corner.y).xxyy;
        accumulate(layer, cell, weights);
        low = min(low, cell.a);
        high = max(high, cell.a);
        alpha_range = vec2(min(alpha_range.x, cell.b.x), max(alpha_range.y, cell.b.x));
    }
    // Both are stored as their complement, so that an absent cell is open and plain.
    layer.openness = saturate(1 - layer.openness);
    plainness = 1 - plainness;
    if (!CUBIC)
        return layer;

    [[unroll]] for (int i = 0; i < 16; ++i) {
        ivec2 at = ivec2(i & 3, i >> 2) - 1;
        if (at != clamp(at, 0, 1))
            accumulate(layer, load_result(index, page, first + at, tile, masks),
                       cubic_tap(fraction.xy - at.x).xyxy * cubic_tap(fraction.zw - at.y).xxyy);
    }
    // The cubic's negative lobes steepen a disc's rim. Staying within the four nearest texels keeps them from ringing.
    layer.red = clamp(layer.red, low.r, high.r);
    layer.green = clamp(layer.green, low.g, high.g);
    layer.blue = clamp(layer.blue, low.b, high.b);
    layer.coverage = clamp(layer.coverage, low.w, high.w);
    layer.alpha = clamp(layer.alpha, alpha_range.x, alpha_range.y);
    return layer;
}
