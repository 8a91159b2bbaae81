#version 450
#extension GL_GOOGLE_include_directive : require
// After TAA or MSAA, a pixel on a silhouette mixes two surfaces and has one depth: either's, or something between. This
// finds the two surfaces on each side of it, and from where its colour lies between theirs, how much it has of each.
// Multisampled depth tells the surfaces and their shares outright, and then only their colours are looked for. An
// invocation takes a quad.
#define WRITES_RADII
#define APPENDS_REVISITS
#include "frame.glsl"
#include "colour.glsl"
#include "marking.glsl"
#include "optics.glsl"
#include "focused.glsl"
#include "places.glsl"
#include "edges.glsl"
#include "radii.glsl"
#include "revisits.glsl"

layout(local_size_x = PLACES_IN_GROUP) in;

// A step in the radius belongs to the silhouette if it is this share of the steepest one at the pixel.
const float STEP_SHARE = 0.2;
// How much the surfaces' own texture, and a colour that is no mix of theirs, count against their contrast. With less,
// the edges of an aliased frame are nibbled; with more, a textured silhouette keeps its ghost.
const float TEXTURE_WEIGHT = 16;
const float MISFIT_WEIGHT = 200;
// A depth that is this share of the way from one surface to the other may be that of a third.
const float THIRD_SURFACE_MARGIN = 0.125;
// A surface is taken to be at most this many times as bright at its edge as a pixel farther in.
const float BRIGHTEST_EDGE = 3;

// A surface beside the pixel.
struct Side {
    float radius;
    ivec2 anchor; // A pixel that shows only this surface.
};

// What a pixel is made of. If its strength is zero, it is left as it is.
struct Mix {
    float radius; // As its depth has it.
    float sharper, blurrier;
    float share;       // Of the blurrier surface, as depth alone has it.
    float strength;
    float trust;       // In its colour, rather than its depth.
    float headroom;    // How much brighter than the pixel its sharper part can plausibly be.
    vec4 above_darker; // Its colour less that of the darker surface.
};

// Colours are compared as the passes hold them, where alpha is as large as white.
vec4 comparable(vec4 colour) {
    return vec4(clamp(colour.rgb * u.light_scale, -1e15, 1e15), ALPHA ? colour.a * WORKING_WHITE : 0);
}

float square_of(vec4 v) {
    return dot(v, v);
}

// The step across the silhouette: whichever of the eight has a real change of radius, and is nearest to its gradient.
ivec2 find_direction(ivec2 pixel, float radius, out float steepest) {
    const ivec4 X = ivec4(1, 0, 1, 1), Y = ivec4(0, 1, 1, -1);
    vec4 ahead = load_radii_at(pixel.x + X, pixel.y + Y);
    vec4 back = load_radii_at(pixel.x - X, pixel.y - Y);
    vec4 change = ahead - back;
    vec2 gradient = 2 * change.xy + vec2(change.z + change.w, change.z - change.w);
    vec4 alignment = abs(gradient.x * vec4(X) + gradient.y * vec4(Y)) * vec4(1, 1, sqrt(0.5), sqrt(0.5));
    vec4 scores = alignment * step(0.5 * largest(abs(change)), abs(change));
    int best = findLSB(union_of(uvec4(equal(scores, vec4(largest(scores)))) << uvec4(0, 1, 2, 3))) & 3;
    steepest = max(abs(ahead[best] - radius), abs(back[best] - radius));
    return ivec2(X[best], Y[best]) * (change[best] < 0 ? -1 : 1);
}

// Follows the silhouette from the pixel, for as long as the radius goes on the way of `sense`, to where it levels off.
// The pixel at which it does may be mixed too, so the one after that is taken if it lies on the same surface.
Side find_side(ivec2 pixel, float radius, ivec2 direction, float sense, float steepest) {
    const ivec4 STEPS = ivec4(1, 2, 3, 4);
    vec4 radii = load_radii_at(pixel.x + STEPS * direction.x, pixel.y + STEPS * direction.y);
    vec4 changes = (radii - vec4(radius, radii.xyz)) * sense / (STEP_SHARE * steepest + 1e-6);
    int steps = 0;
    bool level = false;
    float found = radius;
    bool going = true;
    [[unroll]] for (int i = 0; i < 4; ++i) {
        bool stops_here = bool(uint(going) & uint(changes[i] <= 1));
        level = mix(level, changes[i] >= -1, stops_here);
        going = bool(uint(going) & uint(changes[i] > 1));
        steps += int(going);
        found = mix(found, radii[i], going);
    }
    return Side(found, pixel + (steps + int(level)) * direction);
}

// The largest squared change of colour from a side's anchor to the three pixels beyond, as far as they lie on it.
float find_roughness(Side side, vec4 colour, ivec2 direction, float steepest) {
    ivec2 left = sign(direction + ivec2(direction.y, -direction.x));
    ivec2 right = sign(direction - ivec2(direction.y, -direction.x));
    ivec4 x = side.anchor.x + ivec4(direction.x, left.x, right.x, direction.x);
    ivec4 y = side.anchor.y + ivec4(direction.y, left.y, right.y, direction.y);
    vec4 changes = vec4(0);
    [[unroll]] for (int i = 0; i < 3; ++i)
        changes[i] = square_of(comparable(load_usable_colour(ivec2(x[i], y[i]))) - comparable(colour));
    return largest(changes * step(abs(load_radii_at(x, y) - side.radius), vec4(2 * STEP_SHARE * steepest)));
}

// How far a pixel lies on the way from the darker surface to the brighter; 0 to 1 between them.
float place_between(Mix pixel, vec4 contrast) {
    vec4 line = comparable(brightness(contrast.rgb) > 0 ? contrast : -contrast);
    return dot(comparable(pixel.above_darker), line) / max(square_of(line), 1e-30);
}

float share_by_depth(Mix pixel) {
    float gap = pixel.blurrier - pixel.sharper;
    return saturate((pixel.radius - pixel.sharper) * gap / max(gap * gap, 1e-9));
}

Mix between(float radius, float near, float far) {
    bool near_is_sharper = abs(near) <= abs(far);
    return Mix(radius, near_is_sharper ? near : far, near_is_sharper ? far : near, 0, silhouette_strength(near, far), 0,
               LARGEST_FLOAT, vec4(0));
}

Mix mix_by_neighbours(float radius, Side near, Side far, float steepest) {
    Mix pixel = between(radius, near.radius, far.radius);
    pixel.share = share_by_depth(pixel);
    // On a slope, however steep, the radius changes little from one pixel to the next.
    pixel.strength *= saturate(steepest - 1);
    // A depth between two surfaces that are both out of focus, on one side, may well be a third. It is left alone.
    pixel.strength *= 1 - saturate(min(pixel.share, 1 - pixel.share) / THIRD_SURFACE_MARGIN) *
                              saturate(pixel.sharper * sign(pixel.blurrier) / 2 - 1);
    return pixel;
}

// `nearest` is the radius of the pixel's nearest sample.
Mix mix_by_samples(ivec2 place, float nearest) {
    float farthest = nearest, mean = 0;
    for (int i = 0; i < DEPTH_SAMPLES; ++i) {
        float radius = load_radii_at(place.xxxx, place.yyyy, i).x;
        farthest = max(farthest, radius);
        mean += radius / float(DEPTH_SAMPLES);
    }
    Mix pixel = between(mean, nearest, farthest);
    pixel.share = share_by_depth(pixel);
    pixel.radius = nearest;
    return pixel;
}

// With the share known, one surface's colour gives the other's. The darker one's texture does the less harm, but a
// thin thing may have no pixel of its own to take a colour from.
vec4 contrast_by_samples(inout Mix pixel, vec4 colour, Side sharper, Side blurrier) {
    vec4 sharper_colour = load_usable_colour(sharper.anchor);
    vec4 blurrier_colour = load_usable_colour(blurrier.anchor);
    bool has_sharper = silhouette_strength(min(sharper.radius, pixel.sharper), max(sharper.radius, pixel.sharper)) == 0;
    bool has_blurrier =
        silhouette_strength(min(blurrier.radius, pixel.blurrier), max(blurrier.radius, pixel.blurrier)) == 0;
    pixel.trust = float(has_sharper || has_blurrier);
    if (has_sharper)
        pixel.headroom = BRIGHTEST_EDGE * brightness(sharper_colour.rgb) - brightness(colour.rgb);
    if (has_sharper && (!has_blurrier || brightness((sharper_colour - blurrier_colour).rgb) < 0))
        return (sharper_colour - colour) / max(pixel.share, 1.0 / SHARE_STEPS);
    return (colour - blurrier_colour) / max(1 - pixel.share, 1.0 / SHARE_STEPS);
}

// `contrast` is the sharper surface's colour less the blurrier one's.
Mix examine(ivec2 place, float radius, out vec4 contrast) {
    float first_sample = DEPTH_SAMPLES > 1 ? load_radii_at(place.xxxx, place.yyyy).x : radius;
    float steepest;
    ivec2 to_far = find_direction(place, first_sample, steepest);
    Side near = find_side(place, first_sample, -to_far, -1, steepest);
    Side far = find_side(place, first_sample, to_far, 1, steepest);
    Mix pixel = DEPTH_SAMPLES > 1 ? mix_by_samples(place, radius) : mix_by_neighbours(radius, near, far, steepest);
    bool near_is_sharper = pixel.sharper <= pixel.blurrier;
    if (DEPTH_SAMPLES > 1) {
        contrast = contrast_by_samples(pixel, load_usable_colour(place), near_is_sharper ? near : far,
                                       near_is_sharper ? far : near);
        return pixel;
    }

    vec4 near_colour = load_usable_colour(near.anchor);
    vec4 far_colour = load_usable_colour(far.anchor);
    contrast = near_is_sharper ? near_colour - far_colour : far_colour - near_colour;
    vec4 line = brightness(contrast.rgb) > 0 ? contrast : -contrast;
    pixel.above_darker = load_usable_colour(place) - (near_colour + far_colour - line) / 2;

    bool is_near = near_is_sharper == (pixel.share < 0.5);
    float roughness =
        find_roughness(is_near ? near : far, is_near ? near_colour : far_colour, is_near ? -to_far : to_far, steepest);
    float misfit = square_of(comparable(pixel.above_darker - saturate(place_between(pixel, contrast)) * line));
    float signal = square_of(comparable(contrast));
    pixel.trust = signal / (signal + TEXTURE_WEIGHT * roughness + MISFIT_WEIGHT * misfit + 1e-30);
    return pixel;
}

// The blurrier surface's share of a pixel, if the two differ by `contrast`. It is measured from the darker one and
// rounded towards the brighter, so that no error leaves a little of a bright surface in a dark one.
float blurrier_share(Mix pixel, vec4 contrast) {
    bool sharper_is_brighter = brightness(contrast.rgb) > 0;
    float brighter = saturate(place_between(pixel, contrast));
    float share = mix(pixel.share, sharper_is_brighter ? 1 - brighter : brighter, DEPTH_SAMPLES > 1 ? 0 : pixel.trust);
    // As the silhouette weakens, the pixel goes back to the surface that its depth is nearest to.
    float steps = mix(round(share_by_depth(pixel)), share, pixel.strength) * SHARE_STEPS;
    const float SLACK = 0.05; // Leaves a pixel that is all but pure as it is.
    return (sharper_is_brighter ? floor(steps + SLACK) : ceil(steps - SLACK)) / SHARE_STEPS;
}

// Adds a pixel's radius and other share to the end of the quad's. `alone` is the share that its own contrast gave it.
void divide(inout Radii radii, Mix pixel, float alone, float other) {
    float share = alone > 0 && alone < 1 && radii.contrast != vec4(0) ? blurrier_share(pixel, radii.contrast) : alone;
    // A sliver of a light behind the edge would otherwise stay there, as a sharp spark.
    if (DEPTH_SAMPLES > 1 && share > 0 && share * brightness(radii.contrast.rgb) > pixel.headroom)
        share = 1;
    // A pixel whose blurrier surface is not the quad's goes wholly to the one that it has more of.
    if (silhouette_strength(min(other, pixel.blurrier), max(other, pixel.blurrier)) > 0 || other == 0)
        share = round(share);
    bool wholly_blurrier = share == 1;
    float surface = wholly_blurrier ? pixel.blurrier : pixel.sharper;
    bool changes_surface = wholly_blurrier != (share_by_depth(pixel) > 0.5);
    float radius = mix(pixel.radius, surface, changes_surface ? ceil(pixel.strength) : pixel.strength);
    radii.own = vec4(radii.own.yzw, radius);
    radii.other_share = vec4(radii.other_share.yzw, wholly_blurrier ? 0 : share);
}

void run() {
    if (place_index() >= edge_count)
        return;
    ivec2 quad = unpack_place(edges[place_index()]);
    vec4 by_depth = load_quad_radii(quad);

    // The quad's one contrast and one other radius come from its most evenly mixed pixels.
    Mix pixels[4];
    vec4 shares = vec4(0);
    vec4 contrasts = vec4(0);
    float total = 0, heaviest = 0, other = 0;
    int i = 0;
    [[dont_unroll]] do {
        vec4 contrast;
        Mix pixel = examine(min(corner_of(quad, i), u.size - 1), by_depth.x, contrast);
        float share = blurrier_share(pixel, contrast);
        float weight = share * (1 - share);
        contrasts += weight * pixel.trust * contrast;
        total += weight;
        other = weight > heaviest ? pixel.blurrier : other;
        heaviest = max(heaviest, weight);
        // These rotate, since a GPU indexes its registers slowly.
        pixels = Mix[4](pixels[1], pixels[2], pixels[3], pixel);
        shares = vec4(shares.yzw, share);
        by_depth = by_depth.yzwx;
    } while (++i < 4);

    // The other radius is at least a hair past the first rung, which rounding must not undo.
    Radii radii = Radii(vec4(0), vec4(0), sign(other) * max(abs(other), 1.01 * u.ladder.first_radius),
                        contrasts / max(total, 1e-9));
    [[dont_unroll]] do {
        divide(radii, pixels[0], shares.x, other);
        pixels = Mix[4](pixels[1], pixels[2], pixels[3], pixels[0]);
        shares = shares.yzwx;
    } while (--i > 0);
    // The radii by depth have gone all the way round.
    if (largest(radii.other_share) == 0 && to_radius_steps(radii.own) == to_radius_steps(by_depth))
        return;
    revisit(quad >> 1, FOR_EDGE);
    radii = store_radii(quad, radii);
    Contents contents = with_pixels(NO_CONTENTS, radii.own);
    mark_cell(quad >> 1, largest(radii.other_share) > 0 ? with_pixels(contents, vec4(radii.other)) : contents);
}
