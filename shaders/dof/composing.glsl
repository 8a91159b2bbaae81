// Lays the stacks and the focus layer over one another, and adds the lights. An invocation takes a quad,
// and VARIANT is the kind of screen tile and the style of its lights.
#include "frame.glsl"
#include "colour.glsl"
#include "lights.glsl"
#include "packet.glsl"
#include "quad.glsl"
#include "radii.glsl"
#include "result.glsl"
#include "stacks.glsl"
#include "tile_lists.glsl"
#include "view.glsl"
#include "aperture.glsl"
#include "discs.glsl"
#include "focus_layer.glsl"
#ifdef HAS_SHEET
#include "optics.glsl"
#include "focused.glsl"
#include "sheet.glsl"
#include "sheet_layer.glsl"
#endif

layout(local_size_x = SCREEN_TILE / 2, local_size_y = SCREEN_TILE / 2) in;
layout(binding = STACKS) uniform utexture2DArray stacks_image;

const int LIST = VARIANT % COMPOSE_KINDS;
const int STYLE = VARIANT / COMPOSE_KINDS;
const bool COPIES = LIST == COMPOSE_COPY;
const bool LIT = !COPIES && LIST >= COMPOSE_LIT;
const int KIND = LIST % COMPOSE_LIT;

// Where the layers take less of the lens than this, the pixel's own colour stands in for them.
const float LEAST_TAKEN = 1e-3;
// The focus layer is not made up to less of the lens than this: in the open, and behind a foreground. There its faint
// fringe is a poor guess, and gives way to the fill.
const float LEAST_VISIBLE = 1e-3;
const float LEAST_VISIBLE_HIDDEN = 0.45;

// The picture so far. It starts as the focus layer; the far stacks go behind it, and then the near ones in front.
Quad sum = BLACK_QUAD;
vec4 remaining = vec4(1); // The share of the lens that nothing has taken.
bvec4 untouched = bvec4(false); // In focus, and behind nothing.
Occluders occluders = Occluders(mat4(0), vec4(0), vec4(0));

// The weights of a texel for each of a quad's two pixels on one axis. The texel is -1, 0 or 1 from the quad's own.
vec2 stack_weights(int quad, int texel, bool fine) {
    // Where the two lie from the centre of that texel, in texels.
    vec2 in_cell = (float(2 * (quad & 1)) + vec2(0.5, 1.5)) / CELL - 0.5;
    vec2 offsets = mix(in_cell, vec2(-0.25, 0.25), bvec2(fine));
    vec2 away = abs(offsets - float(texel));
    // A tent for the fine level, and for cells the spline of spline_weights().
    vec2 spline = mix(0.5 * (1.5 - away) * (1.5 - away), 0.75 - away * away, bvec2(texel == 0));
    return mix(spline, saturate(1 - away), bvec2(fine));
}

// A stack at the quad's four pixels.
struct Enlarged {
    Quad light;
    vec4 opacity;
    vec2 moments; // Over the whole quad, and not multiplied by the opacity.
};

Enlarged enlarge(int index, ivec2 quad) {
    bool fine = is_fine(index);
    ivec3 page = stack_page(index);
    ivec2 middle = fine ? quad : quad >> 1;
    ivec2 last = u.levels[fine ? FINE_LEVEL : CELL_LEVEL].size - 1;
    Enlarged enlarged = Enlarged(BLACK_QUAD, vec4(0), vec2(0));
    int y = -1;
    [[dont_unroll]] do {
        Stack left = NO_STACK, right = NO_STACK;
        [[unroll]] for (int x = -1; x <= 1; ++x) {
            ivec2 texel = clamp(middle + ivec2(x, y), ivec2(0), last);
            Stack stack = unpack_stack(load_packet(stacks_image, page.xy + texel, page.z));
            vec2 across = stack_weights(quad.x, x, fine);
            left = add(left, stack, across.x);
            right = add(right, stack, across.y);
        }
        vec2 down = stack_weights(quad.y, y, fine);
        add_quad(enlarged.light, quad_of_columns(left.light, right.light), down.xxyy);
        enlarged.opacity += vec2(left.opacity, right.opacity).xyxy * down.xxyy;
        enlarged.moments += (left.moments + right.moments) * (down.x + down.y);
    } while (++y <= 1);
    enlarged.moments /= max(sum_of(enlarged.opacity), 1e-9);
    return enlarged;
}

// `shares` says how far each pixel sees the stack at all.
void add_stack(int index, ivec2 quad, vec4 shares) {
    Enlarged stack = enlarge(index, quad);
    bool in_front = index >= STACK_NEAR_FINE;
    vec4 opacity = saturate(stack.opacity * shares);
    vec4 kept = 1 - opacity * float(in_front);
    vec4 seen = max(remaining, float(in_front));
    scale_quad(sum, kept);
    add_quad(sum, stack.light, shares * seen);
    remaining *= 1 - opacity;
    untouched = mix(bvec4(false), untouched, equal(kept, vec4(1)));

    vec4 totals_before = vec4(1) * occluders.shares;
    occluders.shares = matrixCompMult(occluders.shares, outerProduct(kept, vec4(1)));
    vec4 fading = (vec4(1) * occluders.shares) / max(totals_before, 1e-9);
    int own_group = in_front ? GROUP_NEAR : index == STACK_FAR_COARSE ? GROUP_COARSE : GROUP_FINE;
    vec4 group = vec4(equal(ivec4(own_group), ivec4(0, 1, 2, 3)));
    occluders.shares += outerProduct(opacity * seen, group);
    group *= sum_of(opacity * seen);
    occluders.means = occluders.means * fading + group * stack.moments.x * (in_front ? -1 : 1);
    occluders.squares = occluders.squares * fading + group * stack.moments.y;
}

// Returns which pixels are in focus, and have the layer to themselves.
bvec4 start_with_focus_layer(ivec2 quad, int spread) {
    FocusLayer layer =
        KIND >= COMPOSE_SOFT ? scatter_focus_layer(quad, spread) : own_pixels(quad, load_radii(quad), vec4(1));
    vec4 radii = radii_of_keys(load_radius_keys(quad));
    // A pixel that still has a share in the focus layer does not hide it.
    vec4 hidden = saturate(-radii - u.ladder.first_radius);
    vec4 visible = max(visible_share(layer.coverage, layer.openness),
                       mix(vec4(LEAST_VISIBLE), vec4(LEAST_VISIBLE_HIDDEN), hidden));
    add_quad(sum, scaled_to_light(layer.light), 1 / visible);
    remaining = saturate(1 - layer.coverage / visible);
    occluders.shares[GROUP_FOCUS] = 1 - remaining;
    return bvec4(step(abs(radii), vec4(SHARP)) * vec4(equal(layer.coverage, vec4(1))));
}

#ifdef HAS_SHEET
// Returns how far the sheet replaces the guess at each pixel.
vec4 add_sheet_layer(ivec2 quad, int spread, vec4 radii) {
    SheetLayer layer = scatter_sheet(quad, spread, radii, remaining);
    // Discs of different sizes may overlap by more than the whole lens.
    vec4 scale = 1 / max(layer.front + layer.behind, 1);
    scale_quad(sum, saturate(1 - layer.front * scale));
    add_quad(sum, scaled_to_light(layer.light), scale);
    remaining *= saturate(1 - (layer.front + layer.behind) * scale);
    occluders.shares[GROUP_FOCUS] = 1 - remaining;
    untouched = mix(bvec4(false), untouched,
                    equal(layer.front + layer.light.red + layer.light.green + layer.light.blue, vec4(0)));
    return layer.peeled;
}
#endif

// How far what lies behind the focus layer is hidden by a foreground, and must be guessed.
vec4 share_hiding(Radii radii) {
    // Of a mixed pixel whose own part is in the focus layer, only the other part has anything behind that layer.
    const float LEAST_WEIGHT = 0.1; // Lets a small other part take over gradually.
    vec4 own_weight = (1 - radii.other_share) * share_past_focus(abs(radii.own));
    return mix(share_past_focus(-radii.own), vec4(radii.other < 0),
               radii.other_share / max(radii.other_share + own_weight, LEAST_WEIGHT));
}

void run() {
    Job job;
    bool wanted = take_job(LIST, job);
    ivec2 quad = job.place * (SCREEN_TILE / 2) + ivec2(gl_LocalInvocationID.xy);
    if (!wanted || !is_inside(2 * quad, u.size))
        return;
    if (COPIES) {
        [[unroll]] for (int i = 0; i < 4; ++i)
            store_pixel(corner_of(quad, i), finite_or_zero(load_colour(corner_of(quad, i))));
        return;
    }

    ScreenTile tile = load_screen_tile(job.place);
    if (KIND != COMPOSE_DEFOCUSED)
        untouched = start_with_focus_layer(quad, tile.spread);
    Radii radii = load_radii(quad);
    vec4 unknown = vec4(1);
#ifdef HAS_SHEET
    unknown -= add_sheet_layer(quad, tile.spread, radii.own);
#endif
    uint hiding = packUnorm4x8(share_hiding(radii) * unknown);
    float focus_radius = smallest(clamp(radii.own, -u.ladder.first_radius, u.ladder.first_radius));
    if (tile.stacks != 0)
        do {
            // The guess shows only where the frame has a foreground.
            int index = findLSB(tile.stacks);
            add_stack(index, quad, unpackUnorm4x8(index == STACK_GUESS ? hiding : ~0u));
            tile.stacks &= tile.stacks - 1;
        } while (tile.stacks != 0);

    // Whatever share is left goes to all that took one, alike.
    vec4 own_share = max(LEAST_TAKEN - (1 - remaining), 0);
    scale_quad(sum, 1 / (1 - remaining + own_share));
    if (LIT)
        untouched = mix(untouched, bvec4(false),
                        add_discs(sum, job.place, quad, occluders, focus_radius, STYLE));

    // The sum is in the caller's units from here.
    sum = Quad(sum.red / u.light_scale, sum.green / u.light_scale, sum.blue / u.light_scale, sum.alpha);
    // Unrolled, this would keep the focus layer's four colours in registers throughout.
    int i = 0;
    [[dont_unroll]] do {
        vec4 own = finite_or_zero(load_colour(corner_of(quad, i)));
        vec4 colour = vec4(sum.red.x, sum.green.x, sum.blue.x, sum.alpha.x) + own_share.x / LEAST_TAKEN * max(own, 0);
        colour.a = ALPHA ? colour.a : own.a;
        store_pixel(corner_of(quad, i), mix(colour, own, bvec4(untouched.x)));
        sum = Quad(sum.red.yzwx, sum.green.yzwx, sum.blue.yzwx, sum.alpha.yzwx);
        own_share = own_share.yzwx;
        untouched = untouched.yzwx;
    } while (++i < 4);
}
