#version 450
#extension GL_GOOGLE_include_directive : require
// After TAA or MSAA, a pixel on a silhouette mixes two surfaces and has one depth: either's, or something between. This
// finds the two surfaces on each side of it, and from where its colour lies between theirs, how much it has of each.
// Multisampled depth tells the surfaces and their shares outright, and then only their colours are looked for. An
// invocation takes a pixel, and four neighbouring ones take a quad.
#include "../data/lists.glsl"
#include "../data/radii.glsl"
#include "evidence.glsl"
#include "finding.glsl"
#include "marking.glsl"
#include "strands.glsl"

const int INVOCATIONS = 4 * EDGES_PER_GROUP;
layout(local_size_x = INVOCATIONS) in;

// A step in the radius belongs to the silhouette if it is this share of the steepest one at the pixel.
const float STEP_SHARE = 0.2;
// How much the surfaces' own texture, and a colour that is no mix of theirs, count against their contrast. With less,
// the edges of an aliased frame are nibbled; with more, a textured silhouette keeps its ghost.
const float TEXTURE_WEIGHT = 16;
const float MISFIT_WEIGHT = 200;
// Likewise, how much that contrast counts against taking a colour beyond both for a line on the silhouette.
const float LINE_WEIGHT = 0.002;
// A rim light is at least this many times as bright as both surfaces.
const float RIM_LIGHT = 1.5;
// A depth that is this share of the way from one surface to the other may be that of a third.
const float THIRD_SURFACE_MARGIN = 0.125;

// A surface beside the pixel.
struct Side {
    float radius;
    ivec2 anchor; // The offset to a pixel that shows only this surface.
    bool is_thin; // It ends again at once, as a wire does.
};

// The step across the silhouette: whichever of the eight has a real change of radius, and is nearest to its gradient.
ivec2 find_direction(float radius, out float steepest) {
    const ivec2 STEPS[4] = {ivec2(1, 0), ivec2(0, 1), ivec2(1, 1), ivec2(1, -1)};
    float ahead[4], back[4];
    vec2 gradient = vec2(0);
    float largest_change = 0;
    [[unroll]] for (int i = 0; i < 4; ++i) {
        ahead[i] = load_radius(lens, STEPS[i], 0), back[i] = load_radius(lens, -STEPS[i], 0);
        gradient += (ahead[i] - back[i]) * vec2(STEPS[i]) / dot(vec2(STEPS[i]), vec2(STEPS[i]));
        largest_change = max(largest_change, abs(ahead[i] - back[i]));
    }
    ivec2 direction = ivec2(0);
    float best = -1;
    steepest = 0;
    [[unroll]] for (int i = 0; i < 4; ++i) {
        float change = ahead[i] - back[i];
        float alignment = abs(change) < largest_change / 2 ? 0 : abs(dot(gradient, normalize(vec2(STEPS[i]))));
        if (alignment > best) {
            best = alignment;
            direction = change < 0 ? -STEPS[i] : STEPS[i];
            steepest = max(abs(ahead[i] - radius), abs(back[i] - radius));
        }
    }
    return direction;
}

// Follows the silhouette from the pixel, for as long as the radius goes on the way of `sense`, to where it levels off.
// The pixel at which it does may be mixed too, so the one after that is taken if it lies on the same surface.
Side find_side(float radius, ivec2 direction, float sense, float steepest) {
    const int WIDEST_EDGE = 4;
    Side side = Side(radius, ivec2(0), false);
    [[unroll]] for (int steps = 1; steps <= WIDEST_EDGE; ++steps) {
        float next = load_radius(lens, steps * direction, 0);
        float change = (next - side.radius) * sense / (STEP_SHARE * steepest + 1e-6);
        side.is_thin = change < -1;
        if (!side.is_thin)
            side.anchor = steps * direction;
        if (change <= 1)
            break;
        side.radius = next;
    }
    // If the surface ends just past the anchor, that lies on its other silhouette, and the pixel before is purer.
    float beyond = (load_radius(lens, side.anchor + direction, 0) - side.radius) * sense;
    if (!side.is_thin && side.anchor != direction && beyond < -STEP_SHARE * steepest)
        side = Side(side.radius, side.anchor - direction, true);
    return side;
}

// The largest squared change of colour from a side's anchor to the three pixels beyond, as far as they lie on it.
float find_roughness(Side side, vec4 colour, ivec2 direction, float steepest) {
    ivec2 across = ivec2(direction.y, -direction.x);
    float roughness = 0;
    [[unroll]] for (int i = -1; i <= 1; ++i) {
        ivec2 offset = side.anchor + clamp(direction + i * across, -1, 1);
        float change = squared_size(colour_at(offset) - colour);
        bool is_on_side = abs(load_radius(lens, offset, 0) - side.radius) <= 2 * STEP_SHARE * steepest;
        roughness = max(roughness, is_on_side ? change : 0);
    }
    return roughness;
}

// How surely a pixel that differs from the far surface by `excess` lies on a line along the silhouette, and is no lone
// spot. Such a line steps from the pixels on one side of the silhouette to those on the other.
float share_on_a_line(vec4 far_colour, vec4 excess, ivec2 to_far) {
    const float LEAST_ALIKE = 0.1, ALIKE = 0.3;
    ivec2 along = ivec2(to_far.y, -to_far.x);
    float most = 0;
    [[unroll]] for (int i = 0; i < 4; ++i) {
        ivec2 offset = (2 * corner(i).x - 1) * along - corner(i).y * to_far;
        most = max(most, dot(comparable(colour_at(offset) - far_colour), comparable(excess)));
    }
    return saturate((most / (squared_size(excess) + 1e-30) - LEAST_ALIKE) / (ALIKE - LEAST_ALIKE));
}

float share_as_rim_light(vec4 colour, vec4 near_colour, vec4 far_colour) {
    return saturate(brightness(colour.rgb) / (brightness(max(near_colour, far_colour).rgb) + 1e-30) - RIM_LIGHT);
}

Finding find_by_neighbours(float radius, Side near, Side far, ivec2 to_far, float steepest) {
    Finding pixel = between(radius, near.radius, far.radius);
    // On a slope, however steep, the radius changes little from one pixel to the next.
    pixel.strength *= saturate(steepest - 1);
    // A depth between two surfaces that are both out of focus, on one side, may well be a third. It is left alone.
    pixel.strength *= 1 - saturate(min(pixel.share, 1 - pixel.share) / THIRD_SURFACE_MARGIN) *
                              saturate(pixel.sharper * sign(pixel.blurrier) / 2 - 1);
    if (pixel.strength == 0)
        return pixel;

    bool near_is_sharper = pixel.sharper <= pixel.blurrier;
    vec4 near_colour = colour_at(near.anchor), far_colour = colour_at(far.anchor);
    bool is_near = near_is_sharper == (pixel.share < 0.5);
    pixel.contrast = near_is_sharper ? near_colour - far_colour : far_colour - near_colour;
    pixel.vouched = brightness(near_is_sharper ? near_colour.rgb : far_colour.rgb);
    vec4 line = darker_to_brighter(pixel.contrast);
    pixel.above_darker = colour_at(ivec2(0)) - (near_colour + far_colour - line) / 2;

    float roughness =
        find_roughness(is_near ? near : far, is_near ? near_colour : far_colour, is_near ? -to_far : to_far, steepest);
    float misfit = squared_size(pixel.above_darker - place_between(pixel, pixel.contrast) * line);
    float signal = squared_size(pixel.contrast);
    pixel.trust = signal / (signal + TEXTURE_WEIGHT * roughness + MISFIT_WEIGHT * misfit + 1e-30);

    // A line that neither surface explains is the near one's: a rim light, or a strand with no whole pixel of its own.
    float unexplained =
        saturate(2 * misfit / (misfit + TEXTURE_WEIGHT * roughness + LINE_WEIGHT * signal + 1e-30) - 0.5);
    vec4 colour = colour_at(ivec2(0));
    if (!near.is_thin) // A pixel with only a sliver of a rim light has the rest of it next door.
        unexplained *= share_as_rim_light(max(colour, colour_at(-to_far)), near_colour, far_colour);
    pixel.is_rim = near_is_sharper && unexplained > 0;
    if (!is_near && unexplained > 0) {
        float owned = unexplained * share_on_a_line(far_colour, colour - far_colour, to_far);
        pixel.share = mix(pixel.share, near_is_sharper ? 0 : 1, owned);
    }
    return pixel;
}

// With the share known, one surface's colour gives the other's. The darker one's texture does the less harm, but a
// thin thing may have no pixel of its own to take a colour from.
Finding find_by_samples(Side near, Side far) {
    float nearest = MAX_RADIUS, farthest = -MAX_RADIUS, mean = 0;
    for (int i = 0; i < DEPTH_SAMPLES; ++i) {
        float radius = load_radius(lens, ivec2(0), i);
        nearest = min(nearest, radius), farthest = max(farthest, radius);
        mean += radius / float(DEPTH_SAMPLES);
    }
    Finding pixel = between(mean, nearest, farthest);
    pixel.radius = nearest;

    Side sharper = pixel.sharper <= pixel.blurrier ? near : far;
    Side blurrier = pixel.sharper <= pixel.blurrier ? far : near;
    vec4 colour = colour_at(ivec2(0));
    vec4 sharper_colour = colour_at(sharper.anchor), blurrier_colour = colour_at(blurrier.anchor);
    bool has_sharper = silhouette_strength(sharper.radius, pixel.sharper) == 0;
    bool has_blurrier = silhouette_strength(blurrier.radius, pixel.blurrier) == 0;
    pixel.trust = float(has_sharper || has_blurrier);
    pixel.vouched = has_sharper ? brightness(sharper_colour.rgb) : LARGEST_FLOAT;
    if (has_sharper && (!has_blurrier || brightness((sharper_colour - blurrier_colour).rgb) < 0))
        pixel.contrast = (sharper_colour - colour) / max(pixel.share, 1 / SHARE_STEPS);
    else
        pixel.contrast = (colour - blurrier_colour) / max(1 - pixel.share, 1 / SHARE_STEPS);
    return pixel;
}

Finding examine(out ivec2 to_far) {
    float radius = load_radius(lens, ivec2(0), 0);
    float steepest;
    to_far = find_direction(radius, steepest);
    Side near = find_side(radius, -to_far, -1, steepest), far = find_side(radius, to_far, 1, steepest);
    if (DEPTH_SAMPLES > 1)
        return find_by_samples(near, far);
    Finding pixel = find_by_neighbours(radius, near, far, to_far, steepest);
    if (is_near_a_dash(lens.centre / CELL) && silhouette_strength(radius, far.radius) == 0) {
        Finding strand = find_by_strand(radius);
        if (strand.trust * strand.strength > pixel.trust * pixel.strength)
            return strand;
    }
    return pixel;
}

// The blurrier surface's share of a pixel, if the two differ by `contrast`. It is measured from the darker one and
// rounded towards the brighter, so that no error leaves a little of a bright surface in a dark one.
float blurrier_share(Finding pixel, vec4 contrast) {
    bool sharper_is_brighter = brightness(contrast.rgb) > 0;
    float brighter = place_between(pixel, contrast);
    float share = mix(pixel.share, sharper_is_brighter ? 1 - brighter : brighter, DEPTH_SAMPLES > 1 ? 0 : pixel.trust);
    // As the silhouette weakens, the pixel goes back to the surface that its depth is nearest to.
    float steps = mix(round(share_by_depth(pixel)), share, pixel.strength) * SHARE_STEPS;
    const float SLACK = 0.07; // Leaves a pixel that is all but pure as it is.
    return (sharper_is_brighter ? floor(steps + SLACK) : ceil(steps - SLACK)) / SHARE_STEPS;
}

// What a pixel proposes for its quad's one contrast and one other radius. The most evenly mixed count the most.
struct Proposal {
    vec4 contrast;
    float blurrier;
    float weight;
};

struct Division {
    float radius;
    float other_share;
    bool has_changed;
};

shared Proposal proposals[INVOCATIONS];
shared Division divisions[INVOCATIONS];

Proposal agree(int first) {
    Proposal agreed = Proposal(vec4(0), 0, 0);
    float heaviest = 0;
    [[unroll]] for (int i = 0; i < 4; ++i) {
        Proposal own = proposals[first + i];
        agreed = Proposal(agreed.contrast + own.weight * own.contrast,
                          own.weight > heaviest ? own.blurrier : agreed.blurrier,
                          agreed.weight + own.weight);
        heaviest = max(heaviest, own.weight);
    }
    agreed.contrast /= max(agreed.weight, 1e-9);
    return agreed;
}

// `alone` is the share that the pixel's own contrast gave it.
Division divide(Finding pixel, float alone, Proposal agreed, ivec2 to_far) {
    float share = alone > 0 && alone < 1 && agreed.contrast != vec4(0) ? blurrier_share(pixel, agreed.contrast) : alone;
    // A pixel whose blurrier surface is not the quad's goes wholly to the one that it has more of.
    if (silhouette_strength(agreed.blurrier, pixel.blurrier) > 0 || agreed.blurrier == 0)
        share = round(share);
    if (share < 1 && pixel.strength > 0 && abs(pixel.sharper) < u.ladder.first_radius &&
        !is_vouched_for(pixel, brightness((colour_at(ivec2(0)) + share * agreed.contrast).rgb), to_far))
        share = 1;
    bool wholly_blurrier = share == 1;
    bool changes_surface = wholly_blurrier != (share_by_depth(pixel) > 0.5);
    float radius = mix(pixel.radius, wholly_blurrier ? pixel.blurrier : pixel.sharper,
                       changes_surface ? ceil(pixel.strength) : pixel.strength);
    share = wholly_blurrier ? 0 : share;
    return Division(as_stored(radius), share, share > 0 || to_steps(radius) != to_steps(pixel.radius));
}

void store_quad(ivec2 quad, int first, Proposal agreed) {
    Division a = divisions[first], b = divisions[first + 1], c = divisions[first + 2], d = divisions[first + 3];
    if (!any(bvec4(a.has_changed, b.has_changed, c.has_changed, d.has_changed)))
        return;
    vec4 shares = vec4(a.other_share, b.other_share, c.other_share, d.other_share);
    store_radii(quad, vec4(a.radius, b.radius, c.radius, d.radius), largest(shares) > 0);
    Contents contents = NO_CONTENTS;
    [[unroll]] for (int i = 0; i < 4; ++i) {
        add_layers(contents, ladder_position(divisions[first + i].radius));
        add_radius(contents, divisions[first + i].radius);
    }
    if (largest(shares) > 0) {
        // The other radius is at least a hair past the first layer, which rounding must not undo.
        float other = sign(agreed.blurrier) * max(abs(agreed.blurrier), 1.01 * u.ladder.first_radius);
        store_mixture(quad, shares, other, agreed.contrast);
        add_layers(contents, ladder_position(other));
    }
    mark_cell(quad >> 1, contents, 0);
    add_revisit(quad >> 1);
}

void run() {
    int own = int(gl_LocalInvocationIndex), first = own & ~3;
    int entry = group_index() * EDGES_PER_GROUP + (own >> 2);
    ivec2 quad = unpack_place(edges[u.first_edge + min(entry, edge_list.count - 1)]);
    lens = lens_at(min(corner_of(quad, own & 3), u.size - 1));

    ivec2 to_far;
    Finding pixel = examine(to_far);
    float share = blurrier_share(pixel, pixel.contrast);
    proposals[own] = Proposal(pixel.trust * pixel.contrast, pixel.blurrier, share * (1 - share));
    barrier();
    Proposal agreed = agree(first);
    divisions[own] = divide(pixel, share, agreed, to_far);
    barrier();
    if (own == first && entry < edge_list.count)
        store_quad(quad, first, agreed);
}
