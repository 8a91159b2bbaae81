#version 450
#extension GL_GOOGLE_include_directive : require
// Lays the near stacks, the focus layer, the hole fill and the far stacks behind one another, and adds the lights. A
// work group takes a tile, and an invocation a quad.
#include "../data/marks.glsl"
#include "discs.glsl"
#include "focus_layer.glsl"
#include "output.glsl"
#include "sheet_layer.glsl"
#include "thin_fill.glsl"

layout(local_size_x = TILE_QUADS, local_size_y = TILE_QUADS) in;
layout(binding = FINE_STACKS) uniform texture2DArray fine_stacks_image;
layout(binding = MERGED_STACKS) uniform texture2DArray merged_stacks_image;
layout(binding = HOLE_FILL) uniform texture2DArray hole_fill_image;
layout(binding = STACK_DEPTHS) uniform texture2DArray stack_depths_image;

// Where the layers take less of the lens than this, the pixel's own colour stands in for them.
const float LEAST_TAKEN = 1e-3;
// The focus layer is not made up to less of the lens than this.
const float LEAST_VISIBLE = 1e-3;

Tile tile;
ivec2 quad;
Pixel pixels[4];

// The picture so far, from the front, in the caller's units.
vec4 light[4] = {vec4(0), vec4(0), vec4(0), vec4(0)};
float remaining[4] = {1, 1, 1, 1}; // The share of the lens that nothing has taken.
Occluders occluders;

// The focus layer as it is laid in.
struct Middle {
    vec4 light;
    float opacity;
    float visible;     // The share of the lens that it has been made up to.
    bool is_untouched; // The pixel is in focus, and has the layer to itself.
    float unknown;     // How far what lies behind it must be guessed, if a foreground hides that.
    float radius;      // Of its nearest part.
};

bool shows(int stack) {
    return (KIND != TILE_FAR || stack >= STACK_FAR_FINE) && (tile.stacks & (1 << stack)) != 0;
}

// Returns the share of the lens that it takes.
float lay_behind(int i, vec4 added, float opacity) {
    float share = remaining[i] * opacity;
    light[i] += added * remaining[i];
    remaining[i] -= share;
    return share;
}

// `shown` says how far each pixel sees the stack at all.
void add_stack(int stack, texture2DArray image, int slice, int level, vec2 texel, float shown[4]) {
    if (!shows(stack))
        return;
    vec4 to_callers = vec4(vec3(1 / (layer_gain() * u.light_scale)), 1);
    float opacities[4], shares[4];
    [[unroll]] for (int i = 0; i < 4; ++i) {
        vec2 place = within((vec2(corner_of(quad, i)) + 0.5) / float(1 << level), u.levels[level].size);
        Stack sampled = sample_stack(image, place, slice, texel);
        opacities[i] = saturate(sampled.opacity * shown[i]);
        shares[i] = lay_behind(i, sampled.light * (to_callers * shown[i]), opacities[i]);
    }
    if (IS_LIT) {
        vec2 place = within((vec2(quad) + 0.5) / 2, u.levels[CELL_LEVEL].size);
        note_stack(occluders, stack, as_vector(opacities), as_vector(shares),
                   sample_depth(stack_depths_image, place, stack, u.cell_texel));
    }
}

// Resampling gives the gaps in a foreground a faint skirt, through which a bright sky would swell. So where the
// foreground leaves less than SKIRT of the lens, it takes most of that too.
void trim_foreground() {
    [[unroll]] for (int i = 0; i < 4; ++i) {
        float taken = 1 - remaining[i];
        float more = SKIRT * taken * remaining[i] / (remaining[i] + SKIRT); // As a share of what it has taken.
        light[i] *= 1 + more;
        remaining[i] -= taken * more;
    }
}

// How far a pixel is a foreground, behind which the hole fill shows.
float share_hiding(Pixel pixel) {
    // Of a mixed pixel whose own part is in the focus layer, only the other part has anything behind that layer.
    const float LEAST_WEIGHT = 0.1; // Lets a small other part take over gradually.
    float other_share = pixel.mixture.other_share;
    float own_weight = (1 - other_share) * share_past_focus(abs(pixel.radius));
    return mix(share_past_focus(-pixel.radius), float(pixel.mixture.other_radius < 0),
               other_share / max(other_share + own_weight, LEAST_WEIGHT));
}

// How far a pixel hides the focus layer. It begins to just before its own share there ends, or that share would go with
// a pop.
float share_hidden(Pixel pixel) {
    const float EARLY = 0.3;
    return saturate(-pixel.radius - (u.ladder.first_radius - EARLY));
}

// Few pixels need this, so each invocation goes through a list of its own.
void fill_thin_gaps(inout Middle middle[4]) {
    int pending = 0;
    [[unroll]] for (int i = 0; i < 4; ++i)
        pending |= int(share_hidden(pixels[i]) > 0 && middle[i].opacity > LEAST_KNOWN) << i;
    for (; pending != 0; pending &= pending - 1) {
        int chosen = findLSB(pending);
        ThinFill fill = fill_thin_gap(corner(chosen));
        [[unroll]] for (int i = 0; i < 4; ++i) {
            float near_enough = saturate((middle[i].opacity - LEAST_KNOWN) / (KNOWN - LEAST_KNOWN));
            float share = i == chosen ? fill.strength * share_hidden(pixels[i]) * near_enough : 0;
            middle[i].light = mix(middle[i].light, fill.colour, share);
            middle[i].opacity = mix(middle[i].opacity, 1, share);
        }
    }
}

Middle[4] find_focus_layer() {
    FocusLayer layers[4];
    if (SCATTERS)
        layers = scatter_focus_layer(tile.place, tile.is_softer);
    pixels = load_quad(quad);
    Middle middle[4];
    [[unroll]] for (int i = 0; i < 4; ++i) {
        if (!SCATTERS)
            layers[i] = own_share(pixels[i], load_usable_colour(corner_of(quad, i)));
        // A slope that leaves the focus layer must not meet that limit at once.
        float hidden = saturate((-pixels[i].radius - u.ladder.first_radius) / 3);
        float visible = max(layers[i].coverage + layers[i].behind, mix(LEAST_VISIBLE, LEAST_VISIBLE_HIDDEN, hidden));
        middle[i] = Middle(layers[i].light / visible, layers[i].coverage / visible, visible,
                           abs(pixels[i].radius) <= SHARP && layers[i].coverage == 1, 1, pixels[i].radius);
    }
    if (SCATTERS && shows(STACK_HOLE_FILL))
        fill_thin_gaps(middle);
    return middle;
}

void add_sheet(inout Middle middle[4]) {
    float left[4];
    [[unroll]] for (int i = 0; i < 4; ++i)
        left[i] = saturate(1 - middle[i].opacity);
    Veil veil = NO_VEIL;
    int ring = tile.is_softer || shows(STACK_HOLE_FILL) ? FOCUS_REACH : 1;
    SheetLayer layers[4] = scatter_sheet(quad, ring, pixels, left, veil);
    [[unroll]] for (int i = 0; i < 4; ++i) {
        // The focus layer reaches a little way behind a foreground. Farther in, the hole fill has the veil.
        vec4 veiling = mean_of(veil) * share_hidden(pixels[i]);
        middle[i].light = middle[i].light * (1 - veiling.a) + veiling * middle[i].opacity;
        SheetLayer sheet = layers[i];
        // Discs of different sizes may overlap by more than the whole lens.
        float scale = 1 / max(sheet.front + sheet.behind, 1);
        middle[i] = Middle(middle[i].light * saturate(1 - sheet.front * scale) + sheet.light * scale,
                           1 - left[i] * saturate(1 - (sheet.front + sheet.behind) * scale), 1,
                           middle[i].is_untouched && sheet.front + brightness(sheet.light.rgb) == 0, 1 - sheet.peeled,
                           min(middle[i].radius, sheet.radius));
    }
}

void add_focus_layer(inout Middle middle[4]) {
    float opacities[4], shares[4], nearest = MAX_RADIUS;
    [[unroll]] for (int i = 0; i < 4; ++i) {
        middle[i].is_untouched = middle[i].is_untouched && remaining[i] == 1 && light[i].rgb == vec3(0);
        // A surface on its way to the near layers keeps only its own share of what those leave. The lens sees round it.
        float leaving =
            saturate(4 * share_past_focus(-pixels[i].radius)) * saturate(u.ladder.first_radius + 1 + pixels[i].radius);
        float kept = min(middle[i].visible / (remaining[i] * leaving + 1e-6), 1);
        opacities[i] = saturate(middle[i].opacity * kept);
        shares[i] = lay_behind(i, middle[i].light * kept, opacities[i]);
        nearest = min(nearest, middle[i].radius);
    }
    note_focus_layer(occluders, as_vector(opacities), as_vector(shares), nearest);
}

// Whatever share of the lens is left goes to all that took one, alike. The caller's colour is read only if it is
// needed.
vec4 finish(int i, bool is_untouched) {
    float taken = 1 - remaining[i];
    vec4 colour = light[i] / max(taken, LEAST_TAKEN);
    if (!ALPHA)
        colour.a = float(tile.alpha);
    if (is_untouched || taken < LEAST_TAKEN || (!ALPHA && tile.alpha == ALPHA_VARIES)) {
        vec4 own = finite_or_zero(load_colour(corner_of(quad, i)));
        colour += saturate(1 - taken / LEAST_TAKEN) * max(own, 0);
        colour = is_untouched ? own : vec4(colour.rgb, ALPHA ? colour.a : own.a);
    }
    return colour;
}

void run() {
    if (group_index() >= tile_lists[LIST].count)
        return;
    tile = unpack_tile(own_tile_word(LIST, 0));
    quad = tile.place * TILE_QUADS + ivec2(gl_LocalInvocationID.xy);
    vec4 colours[4];
    if (KIND == TILE_UNCHANGED) {
        [[unroll]] for (int i = 0; i < 4; ++i)
            colours[i] = finite_or_zero(load_colour(corner_of(quad, i)));
    } else {
        const Middle NOTHING = Middle(vec4(0), 0, 1, false, 1, MAX_RADIUS);
        Middle middle[4] = {NOTHING, NOTHING, NOTHING, NOTHING};
        if (HAS_FOCUS_LAYER)
            middle = find_focus_layer();
        else if (shows(STACK_HOLE_FILL))
            pixels = load_quad(quad);
        if (KIND == TILE_SHEET)
            add_sheet(middle);

        const float EVERYWHERE[4] = {1, 1, 1, 1};
        clear(occluders);
        add_stack(STACK_NEAR_COARSE, merged_stacks_image, NEAR, CELL_LEVEL, u.cell_texel, EVERYWHERE);
        add_stack(STACK_NEAR_FINE, fine_stacks_image, NEAR, FINE_LEVEL, u.fine_texel, EVERYWHERE);
        if (shows(STACK_NEAR_COARSE) || shows(STACK_NEAR_FINE))
            trim_foreground();
        if (HAS_FOCUS_LAYER)
            add_focus_layer(middle);
        if (shows(STACK_HOLE_FILL)) {
            float holes[4];
            [[unroll]] for (int i = 0; i < 4; ++i)
                holes[i] = share_hiding(pixels[i]) * middle[i].unknown;
            add_stack(STACK_HOLE_FILL, hole_fill_image, 0, u.fill_level, u.fill_texel, holes);
        }
        add_stack(STACK_FAR_FINE, fine_stacks_image, FAR, FINE_LEVEL, u.fine_texel, EVERYWHERE);
        add_stack(STACK_FAR_COARSE, merged_stacks_image, FAR, CELL_LEVEL, u.cell_texel, EVERYWHERE);

        [[unroll]] for (int i = 0; i < 4; ++i)
            colours[i] = finish(i, middle[i].is_untouched);
        if (IS_LIT) {
            TileLights lights = own_lights(LIST);
            occluders.nearest = max(occluders.nearest, float(lights.nearest_layer));
            add_discs(colours, tile.place, lights, occluders);
        }
    }
    [[unroll]] for (int i = 0; i < 4; ++i)
        store_pixel(corner_of(quad, i), colours[i]);
}
