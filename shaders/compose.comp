#version 450
#extension GL_GOOGLE_include_directive : require
// Composes the layers front to back, a quad for each invocation. VARIANT is the kind of tile.
#define WRITES_OUTPUT
#include "dof.glsl"
#include "focus_layer.glsl"
#include "interpolate.glsl"

layout(local_size_x = SCREEN_TILE / 2, local_size_y = SCREEN_TILE / 2) in;

const int KIND = VARIANT % COMPOSE_KINDS;

// All of these are for the quad's four pixels.
vec4 red = vec4(0), green = vec4(0), blue = vec4(0), alpha = vec4(0);
vec4 remaining = vec4(1);        // The share of the lens that no layer has taken yet.
vec4 remaining_before = vec4(1); // The same before the last layer.
vec4 hidden;                     // Whether the frame shows a defocused foreground here.

// A layer takes the larger of two shares. One is its opacity among what is not hidden, of what remains. The other
// treats it and the layer before as parts of one surface, whose coverages add; that closes the seam between them.
//
// Where it takes more than it covers, it stands in for hidden parts of itself. Those get no highlights.
void add_layer(Quad layer, vec4 ceiling, float scale, bool follows_neighbour) {
    vec4 coverage = layer.coverage;
    vec4 visible = coverage + saturate(1 - coverage) * layer.openness;
    // Behind a foreground, a layer's faint fringe is a poor guess, and gives way to the fill.
    vec4 opacity = coverage / max(visible, mix(vec4(1e-3), vec4(0.8), hidden));
    vec4 taken = min(remaining, max(remaining * opacity, (follows_neighbour ? remaining_before : remaining) * coverage));
    vec4 inverse = 1 / max(coverage, 1e-9);
    vec4 plainness = min(3 * ceiling * coverage / max(layer.red + layer.green + layer.blue, 1e-12), 1);
    vec4 gain = (min(taken, coverage) + max(taken - coverage, 0) * plainness) * inverse * scale;
    red += layer.red * gain;
    green += layer.green * gain;
    blue += layer.blue * gain;
    if (ALPHA)
        alpha += layer.alpha * taken * inverse;
    remaining_before = remaining;
    remaining -= taken;
}

// Adds the layers of `pending`. Returns the last one.
int add_layers(uint pending, int previous, ivec2 quad, ivec2 tile, uvec4 masks) {
    if (pending != 0)
        do {
            int index = findLSB(pending);
            vec4 ceiling;
            Quad layer = interpolate_layer(index, quad, tile, masks, ceiling);
            if (index == FILL_LAYER) {
                layer.red *= hidden;
                layer.green *= hidden;
                layer.blue *= hidden;
                layer.alpha *= hidden;
                layer.coverage *= hidden;
            }
            add_layer(layer, ceiling, 1 / u.light.x, index == previous + 1 && index != FILL_LAYER);
            previous = index;
            pending &= pending - 1;
        } while (pending != 0);
    return previous;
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
    vec4 sharp = step(abs(radii), vec4(SHARP));
    hidden = 1 - share_not_in_front(u.layers[FOCUS_LAYER].ramps, radii);

    vec4 untouched = vec4(KIND == COMPOSE_SHARP);
    if (KIND == COMPOSE_DEFOCUSED) {
        add_layers(layers, -2, quad, job.tile, masks);
    } else if (KIND != COMPOSE_SHARP) {
        int previous = add_layers(layers & near, -2, quad, job.tile, masks);
        Quad focus = KIND == COMPOSE_SOFT ? scatter_focus_layer(quad, radii) : sharp_focus_layer(quad, sharp);
        untouched = sharp * vec4(equal(remaining, vec4(1))) * vec4(equal(focus.coverage, vec4(1)));
        add_layer(focus, vec4(NO_CEILING), 1, previous + 1 == FOCUS_LAYER);
        add_layers(layers & ~near, FOCUS_LAYER, quad, job.tile, masks);
    }

    // Whatever share is left goes to all layers alike, or failing any, to the pixel itself.
    [[unroll]] for (int i = 0; i < 4; ++i) {
        vec4 colour = finite_or_zero(load_colour(quad_pixel(quad, i)));
        float total = 1 - remaining[i];
        float own = max(0.05 - total, 0);
        vec4 composed = (vec4(red[i], green[i], blue[i], alpha[i]) + own * max(colour, 0)) / (total + own);
        if (untouched[i] == 0)
            colour = vec4(min(composed.rgb, u.aperture.w), ALPHA ? composed.a : colour.a);
        if (all(lessThan(quad_pixel(quad, i), u.viewport.zw)))
            imageStore(output_image, u.viewport.xy + quad_pixel(quad, i), colour);
        count(uvec4(0, 0, 1, 0));
    }
    report_traffic();
}
