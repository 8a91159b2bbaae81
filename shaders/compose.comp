#version 450
#extension GL_GOOGLE_include_directive : require
// Composes the layers front to back, a quad for each invocation. VARIANT is the kind of tile.
#define WRITES_OUTPUT
#include "dof.glsl"
#include "focus_layer.glsl"
#include "interpolate.glsl"

layout(local_size_x = SCREEN_TILE / 2, local_size_y = SCREEN_TILE / 2) in;

const int KIND = VARIANT % COMPOSE_KINDS;

// All of these are for the quad's four pixels. Some are packed: past 64 registers, RDNA 2 runs under half its waves.
vec4 red = vec4(0), green = vec4(0), blue = vec4(0), alpha = vec4(0);
vec4 remaining = vec4(1);    // The share of the lens that no layer has taken yet.
uvec2 last_taken = uvec2(0); // The share of the layer before, as halves.
uint hidden;                 // How far the frame shows a defocused foreground here, as bytes.

// A layer takes the larger of two shares. One is its opacity among what is not hidden, of what remains. The other
// treats it and the layer before as parts of one surface, whose coverages add; that closes the seam between them.
//
// Where it takes more than it covers, it stands in for hidden parts of itself. Those get no highlights.
void add_layer(Quad layer, float ceiling, float scale, bool follows_neighbour, bool is_fill) {
    vec4 before = from_halves(mix(uvec2(0), last_taken, bvec2(follows_neighbour)));
    vec4 taken;
    [[unroll]] for (int i = 0; i < 4; ++i) {
        float foreground = float(hidden & 255) / 255;
        hidden = hidden >> 8 | hidden << 24; // Rotated, so that no compiler keeps all four unpacked.
        float share = mix(1, foreground, is_fill);
        float coverage = layer.coverage[i] * share;
        float visible = coverage + saturate(1 - coverage) * layer.openness;
        // Behind a foreground, a layer's faint fringe is a poor guess, and gives way to the fill.
        float opacity = coverage / max(visible, mix(1e-3, 0.8, foreground));
        taken[i] = min(remaining[i], max(remaining[i] * opacity, (remaining[i] + before[i]) * coverage));
        float inverse = share / max(coverage, 1e-9);
        float light = brightness(vec3(layer.red[i], layer.green[i], layer.blue[i]));
        float plainness = min(ceiling * layer.coverage[i] / max(light, 1e-12), 1);
        float gain = (min(taken[i], coverage) + max(taken[i] - coverage, 0) * plainness) * inverse * scale;
        red[i] += layer.red[i] * gain;
        green[i] += layer.green[i] * gain;
        blue[i] += layer.blue[i] * gain;
        if (ALPHA)
            alpha[i] += layer.alpha[i] * taken[i] * inverse;
        remaining[i] -= taken[i];
    }
    last_taken = to_halves(taken);
}

// Adds the layers of `pending`. Returns the last one.
int add_layers(uint pending, int previous, ivec2 quad, ivec2 tile, uvec4 masks) {
    if (pending != 0)
        do {
            int index = findLSB(pending);
            float ceiling;
            Quad layer = interpolate_layer(index, quad, tile, masks, ceiling);
            bool is_fill = index == FILL_LAYER;
            add_layer(layer, ceiling, 1 / u.light.x, index == previous + 1 && !is_fill, is_fill);
            previous = index;
            pending &= pending - 1;
        } while (pending != 0);
    return previous;
}

// Stores the first of the four, and moves the others up. Whatever share is left goes to all layers alike, or failing
// any, to the pixel itself.
void store_pixel(ivec2 pixel, bool untouched) {
    vec4 colour = finite_or_zero(load_colour(pixel));
    float total = 1 - remaining.x;
    float own = max(0.05 - total, 0);
    vec4 composed = (vec4(red.x, green.x, blue.x, alpha.x) + own * max(colour, 0)) / (total + own);
    if (!untouched)
        colour = vec4(min(composed.rgb, u.aperture.w), ALPHA ? composed.a : colour.a);
    if (all(lessThan(pixel, u.viewport.zw)))
        imageStore(output_image, u.viewport.xy + pixel, colour);
    count(uvec4(0, 0, 1, 0));
    red = red.yzwx, green = green.yzwx, blue = blue.yzwx, alpha = alpha.yzwx, remaining = remaining.yzwx;
}

void main() {
    Job job;
    bool wanted = take_job(LIST_COMPOSE + KIND, group_index(), job);
    ivec2 quad = job.tile * (SCREEN_TILE / 2) + ivec2(gl_LocalInvocationID.xy);
    if (!wanted || any(greaterThanEqual(2 * quad, u.viewport.zw)))
        return;
    int word = screen_tile_word(job.tile) + 2;
    uvec4 masks = uvec4(work[word], work[word + 1], work[word + 2], work[word + 3]);
    uint layers = masks.x | masks.y | masks.z | masks.w;
    uint near = (1u << FOCUS_LAYER) - 1;
    vec4 radii = load_radii(quad);
    uvec2 packed_radii = to_halves(radii); // Exactly: the image holds halves.
    hidden = packUnorm4x8(1 - share_not_in_front(u.layers[FOCUS_LAYER].ramps, radii));

    uint untouched = 0; // A byte for each pixel.
    if (KIND == COMPOSE_DEFOCUSED) {
        add_layers(layers, -2, quad, job.tile, masks);
    } else if (KIND != COMPOSE_SHARP) {
        int previous = add_layers(layers & near, -2, quad, job.tile, masks);
        radii = from_halves(packed_radii);
        vec4 sharp = step(abs(radii), vec4(SHARP));
        Quad focus = KIND == COMPOSE_SOFT ? scatter_focus_layer(quad, radii) : sharp_focus_layer(quad, sharp);
        untouched = packUnorm4x8(sharp * vec4(equal(remaining, vec4(1))) * vec4(equal(focus.coverage, vec4(1))));
        add_layer(focus, NO_CEILING, 1, previous + 1 == FOCUS_LAYER, false);
        add_layers(layers & ~near, FOCUS_LAYER, quad, job.tile, masks);
    }

    if (KIND < COMPOSE_MIXED) {
        [[unroll]] for (int i = 0; i < 4; ++i)
            store_pixel(quad_pixel(quad, i), KIND == COMPOSE_SHARP);
    } else {
        // Unrolled, this would keep the focus layer's four colours in registers throughout.
        int i = 0;
        [[dont_unroll]] do {
            store_pixel(quad_pixel(quad, i), (untouched >> 8 * i & 1) != 0);
        } while (++i < 4);
    }
    report_traffic();
}
