// Takes a layer's results up to full resolution. A quad's four pixels always lie between the same four texels.
//
// The filter is linear, plus what a cubic adds to that along each axis: twelve texels, where a bicubic reads sixteen.
// Loops keep few of them in flight at once, so that composing fits in 64 registers.

const bool CUBIC = (VARIANT & COMPOSE_CUBIC) != 0;
const float NO_CEILING = 1e20;

void accumulate(inout Quad quad, Cell cell, int pixel, float weight) {
    quad.red[pixel] += weight * cell.a.r;
    quad.green[pixel] += weight * cell.a.g;
    quad.blue[pixel] += weight * cell.a.b;
    quad.coverage[pixel] += weight * cell.a.w;
    if (ALPHA)
        quad.alpha[pixel] += weight * cell.b.x;
}

// One of the four texels round a quad.
struct Corner {
    ivec2 texel;
    vec2 linear;   // Its weight on each axis, for the quad's first pixel.
    ivec2 outward; // 1 or -1.
};

// Its weights for the quad's two columns, then its two rows. `pitch` is the bits of a float: a pixel's width in
// texels. Setting its sign bit keeps it in a scalar register, which a multiplication would not.
vec4 linear_weights(Corner corner, int pitch) {
    return vec4(corner.linear, corner.linear + intBitsToFloat(pitch | (corner.outward - 1) << 30)).xzyw;
}

// Goes round the four, and back to the first.
void turn(inout Corner corner, int step) {
    bvec2 moves = equal(ivec2(step & 1), ivec2(0, 1));
    corner.texel -= corner.outward * ivec2(moves);
    corner.linear = mix(corner.linear, 1 - corner.linear, moves);
    corner.outward = mix(corner.outward, -corner.outward, moves);
}

// What the four texels round a quad say, beside their sum. Colours are not premultiplied.
struct Surroundings {
    vec4 low, high;
    vec2 coverages; // The least and the most.
    float ceiling;
};

void add_corner(inout Quad layer, inout Surroundings near, Cell cell, vec4 linear, vec4 cubic) {
    near.coverages = vec2(min(near.coverages.x, cell.a.w), max(near.coverages.y, cell.a.w));
    float inverse = 1 / max(cell.a.w, 1e-9);
    [[unroll]] for (int c = 0; c < 4; ++c) {
        float plain = (c < 3 ? cell.a[c] : ALPHA ? cell.b.x : 0) * inverse;
        near.low[c] = mix(near.low[c], min(near.low[c], plain), cell.a.w > 0);
        near.high[c] = max(near.high[c], plain);
    }
    // These two vary slowly, and the quad's centre stands for all of it.
    float centre = (linear.x + linear.y) * (linear.z + linear.w) / 4;
    layer.openness += centre * cell.b.y;
    near.ceiling += centre * mix(NO_CEILING, cell.b.z, all(bvec2(cell.b.z > 0, cell.b.z < 65504)));

    // Each axis takes half of the linear weight.
    vec4 inner = (cubic.z * linear + cubic.w) * linear * linear + cubic.x + cubic.y;
    [[unroll]] for (int i = 0; i < 4; ++i) {
        int x = i & 1, y = 2 + (i >> 1);
        accumulate(layer, cell, i, CUBIC ? inner[x] * linear[y] + linear[x] * inner[y] : linear[x] * linear[y]);
    }
}

Quad interpolate_layer(int index, ivec2 quad, ivec2 tile, uvec4 masks, out float ceiling) {
    ivec4 page = u.layers[index].page;
    vec4 cubic = u.layers[index].cubic;
    int pitch = (127 - page.w) << 23;
    vec2 fraction = (vec2(2 * quad & ((1 << page.w) - 1)) + 0.5) * intBitsToFloat(pitch);
    Corner corner = Corner((2 * quad >> page.w) + 1, 1 - fraction, ivec2(-1));
    Quad layer = Quad(vec4(0), vec4(0), vec4(0), vec4(0), vec4(0), 0);
    Surroundings near = Surroundings(vec4(1e38), vec4(0), vec2(1e38, 0), 0);

    if (CUBIC) {
        int step = 0;
        [[dont_unroll]] do {
            Cell beside = load_result(index, page, corner.texel + ivec2(corner.outward.x, 0), tile, masks);
            Cell above = load_result(index, page, corner.texel + ivec2(0, corner.outward.y), tile, masks);
            vec4 linear = linear_weights(corner, pitch);
            vec4 outer = (cubic.x * linear + cubic.y) * linear * linear;
            [[unroll]] for (int i = 0; i < 4; ++i) {
                int x = i & 1, y = 2 + (i >> 1);
                accumulate(layer, beside, i, outer[x] * linear[y]);
                accumulate(layer, above, i, linear[x] * outer[y]);
            }
            turn(corner, step);
        } while (++step < 4);
        [[dont_unroll]] do {
            Cell cell = load_result(index, page, corner.texel, tile, masks);
            add_corner(layer, near, cell, linear_weights(corner, pitch), cubic);
            turn(corner, step);
        } while (++step < 8);

        // The cubic's negative lobes steepen a disc's rim. Staying within the four nearest texels keeps them from
        // ringing. Colour is bounded apart from coverage, or a rim would darken where coverage slopes.
        layer.coverage = clamp(layer.coverage, near.coverages.x, near.coverages.y);
        vec4 low = min(near.low, near.high);
        layer.red = clamp(layer.red, low.r * layer.coverage, near.high.r * layer.coverage);
        layer.green = clamp(layer.green, low.g * layer.coverage, near.high.g * layer.coverage);
        layer.blue = clamp(layer.blue, low.b * layer.coverage, near.high.b * layer.coverage);
        layer.alpha = clamp(layer.alpha, low.a * layer.coverage, near.high.a * layer.coverage);
    } else {
        [[unroll]] for (int step = 0; step < 4; ++step) {
            Cell cell = load_result(index, page, corner.texel, tile, masks);
            add_corner(layer, near, cell, linear_weights(corner, pitch), cubic);
            turn(corner, step);
        }
    }
    ceiling = near.ceiling;
    // It is stored as its complement, so that an absent cell is open.
    layer.openness = saturate(1 - layer.openness);
    return layer;
}
