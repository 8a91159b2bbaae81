#version 450
#extension GL_GOOGLE_include_directive : require
// The vertical complex pass, and the sum over channels. Each invocation slides down a column for four outputs, and
// skips the rows on which a channel's taps are zero.
//
// From the guide come two numbers for composing. Openness: of what the layer does not cover here, the share that is
// really behind it rather than hidden by nearer layers. The ceiling: how bright it can be, highlights apart.
#include "dof.glsl"

layout(local_size_x = TILE, local_size_y = TILE) in;
layout(push_constant) uniform Batch { int list; };

vec4 colours[OUTPUTS];
vec4 alphas = vec4(0);

// The real and the imaginary part of a channel's alpha.
vec2 load_alpha(int scratch, ivec4 taps, int channel, ivec2 texel) {
    Cell cell = load_cell(u.scratch[scratch + taps.z + channel / 4], texel);
    vec4 pair = (channel & 2) == 0 ? cell.a : cell.b;
    return (channel & 1) == 0 ? pair.xy : pair.zw;
}

void main() {
    const int ROWS = TILE / OUTPUTS;
    ivec2 local = ivec2(gl_LocalInvocationID.xy);
    Job job;
    bool wanted = take_job(list, group_index() * OUTPUTS + local.y / ROWS, job);
    ivec4 page = u.layers[job.layer].page;
    ivec4 taps = u.layers[job.layer].taps;
    int scratch = u.layers[job.layer].work.w;
    ivec2 texel = job.tile * TILE + ivec2(local.x, local.y % ROWS * OUTPUTS);
    ivec2 size = page_size(page.w);
    if (!wanted || any(greaterThanEqual(texel, size)))
        return;
    ivec2 span = valid_span(job, ivec2(0, 1));

    // A texel of taps holds one source row's real parts for the four outputs, then its negated imaginary parts.
    vec4 guides[OUTPUTS];
    [[unroll]] for (int i = 0; i < OUTPUTS; ++i)
        colours[i] = guides[i] = vec4(0);
    ivec4 from = u.scratch[scratch];
    int y = -taps.y;
    do {
        ivec2 at = ivec2(texel.x, clamp(texel.y + y, span.x, span.y));
        Cell cell = load_cell(from, at);
        Cell weights = unpack_cell(load_taps(y + taps.y, taps.w));
        [[unroll]] for (int i = 0; i < OUTPUTS; ++i) {
            guides[i] += cell.a * weights.a[i];
            colours[i] += cell.b * weights.b[i];
        }
        if (ALPHA)
            alphas += load_alpha(scratch, taps, 0, at).y * weights.b;
    } while (++y < taps.y + OUTPUTS);

    vec4 openness, ceiling;
    [[unroll]] for (int i = 0; i < OUTPUTS; ++i) {
        openness[i] = guides[i].y / max(guides[i].x + guides[i].y, 1e-7);
        // The squared mean root of brightness hardly notices a highlight. It is half the mean of black and white.
        float root = guides[i].z / max(guides[i].w, 1e-7);
        ceiling[i] = guides[i].w < 1e-5 ? 0 : 3 * root * root + 1e-7;
    }

    int channel = 1;
    do {
        from = u.scratch[scratch + channel];
        ivec2 band = ivec2(load_taps(TABLE_RADII - 1, taps.w + channel).xy); // First and last offset with a tap.
        y = -band.y;
        do {
            ivec2 at = ivec2(texel.x, clamp(texel.y + y, span.x, span.y));
            Cell cell = load_cell(from, at);
            Cell weights = unpack_cell(load_taps(y + taps.y, taps.w + channel));
            [[unroll]] for (int i = 0; i < OUTPUTS; ++i)
                colours[i] += cell.a * weights.a[i] + cell.b * weights.b[i];
            if (ALPHA) {
                vec2 alpha = load_alpha(scratch, taps, channel, at);
                alphas += alpha.x * weights.a + alpha.y * weights.b;
            }
            y = y + 1 == OUTPUTS - band.x ? max(y + 1, band.x) : y + 1;
        } while (y < band.y + OUTPUTS);
    } while (++channel < taps.z);

    float scale = u.layers[job.layer].table.z;
    [[unroll]] for (int i = 0; i < OUTPUTS; ++i) {
        vec4 colour = max(colours[i] * scale, 0);
        if (texel.y + i < size.y)
            store_cell(page, texel + ivec2(0, i), colour,
                       vec4(max(alphas[i] * scale, 0), 1 - openness[i], ceiling[i], 0));
    }
    report_traffic();
}
