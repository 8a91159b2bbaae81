#version 450
#extension GL_GOOGLE_include_directive : require
// The horizontal complex pass. Each source texel picks its taps by its own radius, so light is scattered, not gathered.
//
// A channel's real and imaginary part fill a cell. One fetch brings the taps of four channels. The first channel's
// real part carries no colour but the guide: what surrounds the layer, under a fixed window.
#include "dof.glsl"

layout(local_size_x = TILE, local_size_y = TILE) in;
layout(push_constant) uniform Batch { int list; };

void main() {
    Job job;
    bool wanted = take_job(list, group_index(), job);
    ivec4 page = u.layers[job.layer].page;
    ivec4 taps = u.layers[job.layer].taps;
    int scratch = u.layers[job.layer].work.w;
    ivec2 texel = job.tile * TILE + ivec2(gl_LocalInvocationID.xy);
    if (!wanted || any(greaterThanEqual(texel, page_size(page.w))))
        return;
    ivec2 span = valid_span(job, ivec2(1, 0));

    int group = 0;
    do {
        vec4 sums[8];
        [[unroll]] for (int j = 0; j < 8; ++j)
            sums[j] = vec4(0);
        Cell alpha = Cell(vec4(0), vec4(0));
        int row = taps.w + taps.z + group * (taps.x + 1);
        int x = -taps.x;
        do {
            Cell source = load_cell(page, ivec2(clamp(texel.x + x, span.x, span.y), texel.y));
            Cell weights = unpack_cell(load_taps(int(source.b.y + 0.5), row + abs(x)));
            vec4 guide = vec4(source.b.zw, sqrt(brightness(source.a.rgb) * source.a.w), source.a.w);
            sums[0] += (group == 0 ? guide : source.a) * weights.a[0];
            [[unroll]] for (int j = 1; j < 8; ++j)
                sums[j] += source.a * (j < 4 ? weights.a[j & 3] : weights.b[j & 3]);
            if (ALPHA) {
                alpha.a += source.b.x * weights.a;
                alpha.b += source.b.x * weights.b;
            }
        } while (++x <= taps.x);

        [[unroll]] for (int c = 0; c < 4; ++c)
            if (4 * group + c < taps.z)
                store_cell(u.scratch[scratch + 4 * group + c], texel, sums[2 * c], sums[2 * c + 1]);
        if (ALPHA)
            store_cell(u.scratch[scratch + taps.z + group], texel, alpha.a, alpha.b);
    } while (4 * ++group < taps.z);
    report_traffic();
}
