#version 450
#extension GL_GOOGLE_include_directive : require
// The one pass that reads the whole of the caller's colour and depth. An invocation takes a cell. It stores the radii,
// meters the light, lists the cells on silhouettes, and reduces the cell as if it had no light and no mixed pixel.
#include "../data/metering.glsl"
#include "../data/radii.glsl"
#include "../separate/listing.glsl"
#include "marking.glsl"
#include "reducing.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;

// A pixel has the radius of its nearest sample, so that nothing thin is lost.
float find_radius(Lens lens, ivec2 offset, inout bool samples_differ) {
    float nearest = load_radius(lens, offset, 0), farthest = nearest;
    for (int which = 1; which < DEPTH_SAMPLES; ++which) {
        float radius = load_radius(lens, offset, which);
        nearest = min(nearest, radius), farthest = max(farthest, radius);
    }
    samples_differ = samples_differ || (DEPTH_SAMPLES > 1 && silhouette_strength(nearest, farthest, 0) > 0);
    return as_stored(nearest);
}

void meter_cell(ivec2 cell, Sums sums, Surfaces surfaces, Peak peak) {
    float per_pixel = share_of_a_pixel(CELL_LEVEL);
    Surface parts[3] = {Surface(sums.focus_light * per_pixel, share_in_focus(surfaces), 0), surfaces.nearest,
                        surfaces.farthest};
    Metering metering = Metering(0), alpha = Metering(0);
    [[unroll]] for (int i = 0; i < 3; ++i) {
        metering += metering_of(parts[i].light.rgb, max(parts[i].coverage, 0), parts[i].position);
        alpha += metering_of(parts[i].light.aaa, max(parts[i].coverage, 0), parts[i].position);
    }
    float darkness = darkness_of(metering, ALPHA ? saturate(far_mean(alpha)) : 1);
    // The light of a cell that is all in focus does not keep a defocused one from standing out.
    if (sums.coverage == 0)
        metering.xz = vec2(0);
    store_metering(cell, FRAME_PLANE, metering, peak, darkness);
}

void run() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(cell, grid_of(CELL)))
        return;
    Lens lens = lens_at(cell * CELL);
    Sums cell_sums = NO_SUMS;
    Peak peak = NO_PEAK;
    Contents contents = NO_CONTENTS;
    vec3 brightest = vec3(0), darkest = vec3(LARGEST_FLOAT);
    uvec2 alpha_bits = uvec2(~0u, 0); // Those that every pixel's alpha has, and those that any has.
    bool samples_differ = false;
    [[dont_unroll]] for (int q = 0; q < 4; ++q) {
        ivec2 place = corner_of(cell, q);
        vec4 colours[4];
        float radii[4];
        [[unroll]] for (int i = 0; i < 4; ++i) {
            colours[i] = load_colour(corner_of(place, i));
            radii[i] = find_radius(lens, corner_of(corner(q), i), samples_differ);
        }
        Sums sums = NO_SUMS;
        [[unroll]] for (int i = 0; i < 4; ++i) {
            Part part = Part(to_working(positive_or_zero(colours[i])), 1, radii[i], ladder_position(radii[i]));
            sums = add(sums, part);
            add_to_peak(peak, part.colour.rgb, part.radius, part.position);
            add_radius(contents, part.radius);
            brightest = max(brightest, part.colour.rgb), darkest = min(darkest, part.colour.rgb);
            alpha_bits =
                uvec2(alpha_bits.x & floatBitsToUint(colours[i].a), alpha_bits.y | floatBitsToUint(colours[i].a));
        }
        finish_quad(sums, place);
        cell_sums = add(cell_sums, sums);
        if (sums.coverage > 0)
            add_layers(contents, sums.nearest), add_layers(contents, sums.farthest);
        store_radii(place, as_vector(radii));
    }
    Surfaces surfaces = finish_cell(cell_sums, cell);
    meter_cell(cell, cell_sums, surfaces, peak);
    float nearest =
        list_if_on_silhouette(cell, lens, samples_differ, largest(brightest - darkest) / (largest(darkest) + 1e-30));
    // The focus layer carries a sharp pixel a little way behind a foreground, which feathers the edge of the hole fill.
    if (contents.least < u.ladder.first_radius)
        contents.softest = max(contents.softest, -nearest);
    mark_cell(cell, contents,
              (alpha_bits != uvec2(floatBitsToUint(1.0)) ? ALPHA_NOT_ONE : 0) |
                  (alpha_bits.y != 0 ? ALPHA_NOT_ZERO : 0));
    mark_brightness(largest(brightest));
}
