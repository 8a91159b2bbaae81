#version 450
#extension GL_GOOGLE_include_directive : require
// The three steps that touch the whole picture: starting it, adding what is in focus with the guess at what the
// foreground hides, and finishing it.
#include "layers.glsl"
#include "../dof/colour.glsl"
#include "../dof/packet.glsl"
#include "../dof/result.glsl"
#include "../dof/stacks.glsl"
#include "picture.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = STACKS) uniform utexture2DArray stacks_image;

// Where the layers take less of the lens than this, the pixel's own colour stands in for them.
const float LEAST_TAKEN = 1e-3;
// A pixel's last share in the focus layer fades out under this, and is no longer made up.
const float LEAST_VISIBLE = 0.1;

Stack load_guess(ivec2 pixel) {
    vec2 place = (vec2(pixel) + 0.5) / CELL;
    vec3 across = spline_weights(fract(place.x) - 0.5);
    vec3 down = spline_weights(fract(place.y) - 0.5);
    ivec3 page = stack_page(STACK_GUESS);
    Stack sum = NO_STACK;
    [[unroll]] for (int y = 0; y < 3; ++y)
        [[unroll]] for (int x = 0; x < 3; ++x) {
            ivec2 cell = clamp(pixel / CELL + ivec2(x, y) - 1, ivec2(0), cell_count() - 1);
            sum = add(sum, unpack_stack(load_packet(stacks_image, page.xy + cell, page.z)), across[x] * down[y]);
        }
    return sum;
}

Picture add_focus(Picture picture, ivec2 pixel) {
    ExactLayer layer = exact.layers[exact.focus];
    Radii radii = load_pixel_radii(pixel);
    float coverage = share_in(layer, radii.own).x * (1 - radii.other_share.x);
    float behind = share_past(layer.out_of, radii).x;
    float opacity = coverage / max(coverage + behind, LEAST_VISIBLE);
    vec4 colour = own_colour(load_usable_colour(pixel), radii, radii.other_share.x);
    picture = add_behind(picture, colour * vec4(vec3(u.light_scale), 1) * opacity, opacity);
    // Only a foreground has been given a guess.
    float in_front = 1 - share_past(layer.into, radii).x;
    if (in_front > 1e-6) {
        Stack guess = add(NO_STACK, load_guess(pixel), in_front / (in_front + behind));
        picture = add_behind(picture, guess.light, guess.opacity);
    }
    return picture;
}

vec4 finish(Picture picture, ivec2 pixel) {
    vec4 own = finite_or_zero(load_colour(pixel));
    float taken = 1 - picture.remaining;
    float own_share = max(LEAST_TAKEN - taken, 0);
    vec4 colour = (vec4(picture.light.rgb / u.light_scale, picture.light.a) + own_share * own) / (taken + own_share);
    bool untouched =
        abs(load_pixel_radii(pixel).own.x) <= SHARP && picture.light == max(own, 0) * vec4(vec3(u.light_scale), 1);
    return untouched ? own : vec4(colour.rgb, ALPHA ? colour.a : own.a);
}

void run() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(pixel, u.size))
        return;
    if (VARIANT == PICTURE_START)
        store_picture(pixel, Picture(vec4(0), 1));
    else if (VARIANT == PICTURE_FOCUS)
        store_picture(pixel, add_focus(load_picture(pixel), pixel));
    else
        store_pixel(pixel, finish(load_picture(pixel), pixel));
}
