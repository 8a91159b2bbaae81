// Takes a layer's results up to full resolution. A quad's four pixels always lie between the same four texels.

const float NO_CEILING = 1e20;

// The cubic of Mitchell and Netravali with B + 2 C = 1, which keeps centroids. Its variance is B / 3.
vec2 cubic_tap(float B, vec2 x) {
    float C = (1 - B) / 2;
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

Quad interpolate_layer(int index, ivec2 quad, ivec2 tile, uvec4 masks, out vec4 ceiling) {
    const bool CUBIC = (VARIANT & COMPOSE_CUBIC) != 0;
    ivec4 page = u.layers[index].page;
    float B = u.layers[index].table.w;
    ivec2 first = (2 * quad >> page.w) + 1;
    vec4 fraction = (vec4((2 * quad & ((1 << page.w) - 1)).xxyy) + vec4(0.5, 1.5, 0.5, 1.5)) / float(1 << page.w);
    Quad layer = Quad(vec4(0), vec4(0), vec4(0), vec4(0), vec4(0), vec4(0));
    ceiling = vec4(0);
    vec4 low = vec4(1e38), high = vec4(0);
    vec2 covered = vec2(1e38, 0);
    [[unroll]] for (int i = 0; i < 4; ++i) {
        ivec2 corner = ivec2(i & 1, i >> 1);
        Cell cell = load_result(index, page, first + corner, tile, masks);
        vec4 weights = (1 - abs(fraction.xyxy - corner.x)) * (1 - abs(fraction.zzww - corner.y));
        layer.openness += weights * cell.b.y;
        ceiling += weights * mix(NO_CEILING, cell.b.z, all(bvec2(cell.b.z > 0, cell.b.z < 65504)));
        if (CUBIC)
            weights = cubic_tap(B, fraction.xy - corner.x).xyxy * cubic_tap(B, fraction.zw - corner.y).xxyy;
        accumulate(layer, cell, weights);
        vec4 plain = vec4(cell.a.rgb, ALPHA ? cell.b.x : 0) / max(cell.a.w, 1e-9);
        low = mix(low, min(low, plain), bvec4(cell.a.w > 0));
        high = max(high, plain);
        covered = vec2(min(covered.x, cell.a.w), max(covered.y, cell.a.w));
    }
    // It is stored as its complement, so that an absent cell is open.
    layer.openness = saturate(1 - layer.openness);
    if (!CUBIC)
        return layer;

    // The twelve texels round those four, above and then below. All at once, they would not fit in registers.
    int side = 0;
    [[dont_unroll]] do {
        int outer = 3 * side - 1;
        [[unroll]] for (int i = 0; i < 6; ++i) {
            ivec2 at = i < 4 ? ivec2(i - 1, outer) : ivec2(3 * (i - 4) - 1, side);
            accumulate(layer, load_result(index, page, first + at, tile, masks),
                       cubic_tap(B, fraction.xy - at.x).xyxy * cubic_tap(B, fraction.zw - at.y).xxyy);
        }
    } while (++side < 2);
    // The cubic's negative lobes steepen a disc's rim. Staying within the four nearest texels keeps them from ringing.
    // Colour is bounded apart from coverage, or a rim would darken where coverage slopes.
    layer.coverage = clamp(layer.coverage, covered.x, covered.y);
    low = min(low, high);
    layer.red = clamp(layer.red, low.r * layer.coverage, high.r * layer.coverage);
    layer.green = clamp(layer.green, low.g * layer.coverage, high.g * layer.coverage);
    layer.blue = clamp(layer.blue, low.b * layer.coverage, high.b * layer.coverage);
    layer.alpha = clamp(layer.alpha, low.a * layer.coverage, high.a * layer.coverage);
    return layer;
}
