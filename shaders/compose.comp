#version 450
#extension GL_GOOGLE_include_directive : require
// Composes the layers front to back, a quad for each invocation. VARIANT 1 is for tiles near slightly defocused
// pixels; in the others the focus layer is the frame itself.
#define WRITES_OUTPUT
#include "dof.glsl"
#include "focus_layer.glsl"

layout(local_size_x = SCREEN_TILE / 2, local_size_y = SCREEN_TILE / 2) in;

// All of these are for the quad's four pixels.
vec4 red = vec4(0), green = vec4(0), blue = vec4(0), alpha = vec4(0);
vec4 remaining = vec4(1);        // The share of the lens that no layer has taken yet.
vec4 remaining_before = vec4(1); // The same before the last layer.
vec4 hidden;                     // Whether the frame shows a defocused foreground here.

// A layer takes the larger of two shares. One is its opacity among what is not hidden, of what remains. The other
// treats it and the layer before as parts of one surface, whose coverages add; that closes the seam between them.
//
// Where it takes more than it covers, it stands in for hidden parts of itself. Those get no highlights.
void add_layer(Quad layer, vec4 plainness, float scale, bool follows_neighbour) {
    vec4 coverage = layer.coverage;
    vec4 visible = coverage + saturate(1 - coverage) * layer.openness;
    // Behind a foreground, a layer's faint fringe is a poor guess, and gives way to the fill.
    vec4 opacity = coverage / max(visible, mix(vec4(1e-5), vec4(0.2), hidden));
    vec4 taken = min(remaining, max(remaining * opacity, (follows_neighbour ? remaining_before : remaining) * coverage));
    vec4 inverse = 1 / max(coverage, 1e-9);
    vec4 gain = (min(taken, coverage) + max(taken - coverage, 0) * plainness) * inverse * scale;
    red += layer.red * gain;
    green += layer.green * gain;
    blue += layer.blue * gain;
    if (ALPHA)
        alpha += layer.alpha * taken * inverse;
    remaining_before = remaining;
    remaining -= taken;
}

Quad interpolate_layer(int index, ivec2 quad, ivec2 tile, uvec4 masks, out vec4 plainness) {
    ivec4 page = u.layers[index].page;
    ivec2 first = (2 * quad >> page.w) + 1;
    ivec2 first_tile = (tile * SCREEN_TILE >> page.w) / TILE;
    vec4 fraction = (vec4((2 * quad & ((1 << page.w) - 1)).xxyy) + vec4(0.5, 1.5, 0.5, 1.5)) / float(1 << page.w);
    Quad layer = Quad(vec4(0), vec4(0), vec4(0), vec4(0), vec4(0), vec4(0));
    plainness = vec4(0);
    [[unroll]] for (int i = 0; i < 4; ++i) {
        ivec2 texel = first + ivec2(i & 1, i >> 1);
        bvec2 next = greaterThan(texel / TILE, first_tile);
        uvec2 row = next.y ? masks.zw : masks.xy;
        Cell cell = load_cell_if(((next.x ? row.y : row.x) >> index & 1) != 0, page, texel);
        vec4 weights = ((i & 1) != 0 ? fraction.xyxy : 1 - fraction.xyxy) * (i >= 2 ? fraction.zzww : 1 - fraction.zzww);
        layer.red += weights * cell.a.r;
        layer.green += weights * cell.a.g;
        layer.blue += weights * cell.a.b;
        layer.coverage += weights * cell.a.w;
        if (ALPHA)
            layer.alpha += weights * cell.b.x;
        // Both are kept as their complement, so that an absent cell is open and plain.
        layer.openness += weights * cell.b.y;
        plainness += weights * cell.b.z;
    }
    layer.openness = saturate(1 - layer.openness);
    plainness = 1 - plainness;
    return layer;
}

// Adds the layers of `pending`. Returns the last one.
int add_layers(uint pending, int previous, ivec2 quad, ivec2 tile, uvec4 masks) {
    if (pending != 0)
        do {
            int index = findLSB(pending);
            vec4 plainness;
            Quad layer = interpolate_layer(index, quad, tile, masks, plainness);
            if (index == FILL_LAYER) {
                layer.red *= hidden;
                layer.green *= hidden;
                layer.blue *= hidden;
                layer.alpha *= hidden;
                layer.coverage *= hidden;
            }
            add_layer(layer, plainness, 1 / u.light.x, index == previous + 1 && index != FILL_LAYER);
            previous = index;
            pending &= pending - 1;
        } while (pending != 0);
    return previous;
}

Quad load_quad(ivec2 quad) {
    Quad own;
    [[unroll]] for (int i = 0; i < 4; ++i) {
        vec4 colour = finite_or_zero(load_colour(quad_pixel(quad, i)));
        own.red[i] = colour.r;
        own.green[i] = colour.g;
        own.blue[i] = colour.b;
        own.alpha[i] = colour.a;
    }
    return own;
}

void main() {
    Job job;
    bool wanted = take_job(VARIANT == 1 ? LIST_COMPOSE_SOFT : LIST_COMPOSE, group_index(), job);
    ivec2 quad = job.tile * (SCREEN_TILE / 2) + ivec2(gl_LocalInvocationID.xy);
    if (!wanted || any(greaterThanEqual(2 * quad, u.viewport.zw)))
        return;
    int word = screen_tile_word(job.tile) + 2;
    uvec4 masks = uvec4(work[word], work[word + 1], work[word + 2], work[word + 3]);
    uint layers = masks.x | masks.y | masks.z | masks.w;
    uint near = (1u << FOCUS_LAYER) - 1;
    vec4 radii = load_radii(quad);
    vec4 sharp = step(abs(radii), vec4(SHARP));
    hidden = 1 - share_not_in_front(u.layers[FOCUS_LAYER].ramps, radii);

    int previous = add_layers(layers & near, -2, quad, job.tile, masks);

    Quad focus;
    if (VARIANT == 1) {
        focus = scatter_focus_layer(quad);
    } else {
        focus = load_quad(quad);
        focus = Quad(max(focus.red, 0) * sharp, max(focus.green, 0) * sharp, max(focus.blue, 0) * sharp,
                     focus.alpha * sharp, sharp, vec4(1));
    }
    vec4 untouched = sharp * vec4(equal(remaining, vec4(1))) * vec4(equal(focus.coverage, vec4(1)));
    add_layer(focus, vec4(1), 1, previous + 1 == FOCUS_LAYER);

    add_layers(layers & ~near, FOCUS_LAYER, quad, job.tile, masks);

    // Whatever share is left goes to all layers alike, or failing any, to the pixel itself.
    Quad own = load_quad(quad);
    [[unroll]] for (int i = 0; i < 4; ++i) {
        vec4 colour = vec4(own.red[i], own.green[i], own.blue[i], own.alpha[i]);
        float total = 1 - remaining[i];
        vec4 composed = total > 1e-4 ? vec4(red[i], green[i], blue[i], alpha[i]) / total : max(colour, 0);
        if (untouched[i] == 0)
            colour = vec4(min(composed.rgb, u.aperture.w), ALPHA ? composed.a : colour.a);
        if (all(lessThan(quad_pixel(quad, i), u.viewport.zw)))
            imageStore(output_image, u.viewport.xy + quad_pixel(quad, i), colour);
        count(uvec4(0, 0, 1, 0));
    }
    report_traffic();
}
