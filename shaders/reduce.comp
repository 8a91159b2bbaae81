#version 450
#extension GL_GOOGLE_include_directive : require
// Takes the coarsest layers from the staging level down to their own. A tent of tents is again a tent.
#include "dof.glsl"
#include "source.glsl"

layout(local_size_x = TILE, local_size_y = TILE) in;

void main() {
    Job job;
    bool wanted = take_job(LIST_REDUCE, group_index(), job);
    ivec4 page = u.layers[job.layer].page;
    ivec4 staging = u.layers[job.layer].staging;
    ivec2 texel = job.tile * TILE + ivec2(gl_LocalInvocationID.xy);
    if (!wanted || any(greaterThanEqual(texel, page_size(page.w))))
        return;

    int ratio = 1 << (page.w - STAGING_LEVEL);
    ivec2 centre = (texel - 1) * ratio + 1;
    Source sum = NO_SOURCE;
    ivec2 offset = ivec2(1 - ratio);
    do {
        vec2 tent = vec2(ratio - abs(offset)) / float(ratio * ratio);
        Cell cell = load_cell(staging, clamp(centre + offset, ivec2(0), page_size(STAGING_LEVEL) - 1));
        vec4 colour = cell.a * (tent.x * tent.y);
        sum.colour += colour;
        sum.extra += cell.b.xzw * (tent.x * tent.y);
        sum.weighted += vec2(cell.b.y, 1) * radius_weight(colour.rgb, colour.a);
        offset = offset.x + 1 < ratio ? offset + ivec2(1, 0) : ivec2(1 - ratio, offset.y + 1);
    } while (offset.y < ratio);
    store_source(page, texel, sum, mean_radius(sum));
    report_traffic();
}
