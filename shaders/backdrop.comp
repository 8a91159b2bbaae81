#version 450
#extension GL_GOOGLE_include_directive : require
// A small copy of the frame for the fill to search. Where a texel straddles a silhouette, it takes the colour of what
// is behind. A cell is (colour, alpha) and (radius of that backdrop, radius of the nearest pixel, on the viewport),
// with radii in front of the focus positive.
#include "dof.glsl"

layout(local_size_x = TILE, local_size_y = TILE) in;

void main() {
    ivec4 page = u.layers[FILL_LAYER].staging;
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(texel, page_size(page.w))))
        return;

    // At level 1 a texel stands between four quads; at level 2 they are its own box.
    ivec2 first_quad = (texel - 1) * (1 << (page.w - 1)) - 1;
    vec4 colour = vec4(0);
    vec3 weights = vec3(0); // For the colour; by depth alone; a count.
    float nearest = 0;
    [[unroll]] for (int q = 0; q < 4; ++q) {
        ivec2 quad = first_quad + ivec2(q & 1, q >> 1);
        vec4 radii = load_radii(quad);
        [[unroll]] for (int i = 0; i < 4; ++i) {
            float inside = radii[i] > OUTSIDE / 2 ? 1.0 : 0.0;
            float near = max(-radii[i], 1.0) * inside;
            float backness = inside / max(near * near * near * near, 1.0);
            vec4 light = load_light(quad_pixel(quad, i));
            float weight = backness * unless_highlight(light.rgb);
            colour += light * weight;
            weights += vec3(weight, backness, inside);
            nearest = max(nearest, near);
        }
    }
    float backdrop = sqrt(sqrt(max(weights.z, 1.0) / max(weights.y, 1e-12)));
    store_cell(page, texel, colour / max(weights.x, 1e-30), vec4(backdrop, nearest, min(weights.z, 1.0), 0));
    report_traffic();
}
