#version 450
#extension GL_GOOGLE_include_directive : require
// Takes a layer's share of the frame down to its resolution. The filter is a tent, which keeps the energy and the
// centroid of a light wherever it falls.
#include "dof.glsl"
#include "source.glsl"

layout(local_size_x = TILE, local_size_y = TILE) in;

void main() {
    Job job;
    bool wanted = take_job(LIST_SPLIT, group_index(), job);
    ivec4 page = u.layers[job.layer].staging;
    vec4 ramps = u.layers[job.layer].ramps;
    ivec2 texel = job.tile * TILE + ivec2(gl_LocalInvocationID.xy);
    if (!wanted || any(greaterThanEqual(texel, page_size(page.w))))
        return;

    int side = 1 << page.w; // The tent covers this many quads on a side.
    float step = 1.0 / float(side);
    ivec2 first_quad = (texel - 1) * (side / 2) - side / 2;
    Source sum = NO_SOURCE;
    // Where the layer has no pixels, all that matters is what lies in front and behind, and one quad tells that.
    bool occupied = (work[flag_word(u.layers[job.layer].work.y, page.w, job.tile)] & TILE_OCCUPIED) != 0;
    int q = occupied ? 0 : (side + 1) * side / 2;
    do {
        ivec2 offset = ivec2(q & (side - 1), q >> page.w);
        vec4 tent = step * (1 - abs((vec4(2 * offset.xxyy) + vec4(0.5, 1.5, 0.5, 1.5)) * step - 1));
        vec4 weights = occupied ? tent.xyxy * tent.zzww : vec4(0.25);
        vec4 radii = load_radii(first_quad + offset);
        vec4 not_in_front = share_not_in_front(ramps, radii);
        vec4 behind = share_behind(ramps, radii);
        vec4 coverage = weights * (not_in_front - behind);
        sum.extra.yz += vec2(dot(weights, 1 - not_in_front), dot(weights, behind));
        [[unroll]] for (int i = 0; i < 4; ++i) {
            vec4 light = load_light(quad_pixel(first_quad + offset, i)) * coverage[i];
            sum.colour += vec4(light.rgb, coverage[i]);
            if (ALPHA)
                sum.extra.x += light.a;
            sum.weighted += vec2(abs(radii[i]), 1) * radius_weight(light.rgb, coverage[i]);
        }
    } while (occupied && ++q < side * side);

    vec4 table = u.layers[job.layer].table;
    store_source(page, texel, sum, log2(max(mean_radius(sum), 1.0)) * table.x + table.y);
    report_traffic();
}
