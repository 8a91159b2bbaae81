// The complex passes of Olli Niemitalo's "Circularly symmetric convolution and lens blur" (2010), for a patch of one
// level. For each channel of each layer, the work group makes the horizontal pass into its shared memory, and then the
// vertical pass out of it. Layers are laid over one another as they are finished, front to back, so only their stack is
// stored.
#ifndef PHASOR_CONVOLVING_GLSL
#define PHASOR_CONVOLVING_GLSL
#include "../data/lists.glsl"
#include "../data/marks.glsl"
#include "../data/stacks.glsl"
#include "sources.glsl"

layout(constant_id = CONSTANT_HAS_SHEET) const bool HAS_SHEET = false;
layout(constant_id = CONSTANT_REACH) const int REACH = MAX_REACH;

const int RUN = 4;  // Texels of a row that an invocation makes in the horizontal pass,
const int DROP = 2; // and of a column in the vertical one.
const int ROWS = PATCH + 2 * REACH;
const int RUN_SOURCES = RUN + 2 * REACH;
const int MOST_SOURCES = RUN + 2 * MAX_REACH;

layout(local_size_x = PATCH * PATCH / DROP) in;
layout(binding = TAPS) uniform TapBlock { Taps taps; };
layout(push_constant) uniform ListBlock {
    int list_offset; // 0, or WIDE_GUIDE.
    int unused_0, unused_1, unused_2; // Some builds of Godot round the block up to this size, and some do not.
};

// The shader that includes this file says where sources come from, and where the stack goes.
void load_run(Job job, int layer, ivec2 first, int step, out Source sources[MOST_SOURCES]);
void store_stack(Job job, ivec2 texel, Stack stack);

// What the horizontal pass leaves for the vertical one. Neighbouring invocations write neighbouring rows, and with an
// odd pitch those fall in different banks.
const int PITCH = PATCH + 1;
shared vec4 real_parts[ROWS * PITCH];
shared vec4 imaginary_parts[ROWS * PITCH];

// This invocation's first output of the horizontal pass, among the rows; and of the vertical one, in the patch.
ivec2 run_start() {
    return ivec2(gl_LocalInvocationIndex / ROWS * RUN, gl_LocalInvocationIndex % ROWS);
}

ivec2 drop_start() {
    return ivec2(gl_LocalInvocationIndex % PATCH, gl_LocalInvocationIndex / PATCH * DROP);
}

bool has_run() {
    return run_start().x < PATCH;
}

int index_of(ivec2 texel) {
    return texel.y * PITCH + texel.x;
}

// In front of the focus the aperture is turned by half a turn. The patch is turned in its place, so the taps stay put.
ivec2 texel_at(Job job, ivec2 in_patch) {
    return job.place * PATCH + (job.side == FAR ? in_patch : PATCH - 1 - in_patch);
}

struct Table {
    int side, index;
};

// Taps count from the first that is in reach.
Tap channel_tap(Table table, int channel, int tap) {
    return taps.channels[table.side][table.index][channel][MAX_REACH - REACH + tap];
}

// A real signal in, a complex one out.
void horizontal_pass(Table table, int channel, vec4 signal[MOST_SOURCES]) {
    [[unroll]] for (int i = 0; i < RUN; ++i) {
        vec4 real = vec4(0), imaginary = vec4(0);
        [[unroll]] for (int tap = 0; tap <= 2 * REACH; ++tap) {
            vec2 weight = channel_tap(table, channel, tap).horizontal;
            real += signal[i + tap] * weight.x;
            imaginary += signal[i + tap] * weight.y;
        }
        real_parts[index_of(run_start()) + i] = real;
        imaginary_parts[index_of(run_start()) + i] = imaginary;
    }
}

// The component's weights are in the vertical taps, so only the real part of the products is needed.
void vertical_pass(Table table, int channel, inout vec4 sums[DROP]) {
    [[unroll]] for (int row = 0; row < DROP + 2 * REACH; ++row) {
        vec4 real = real_parts[index_of(drop_start() + ivec2(0, row))];
        vec4 imaginary = imaginary_parts[index_of(drop_start() + ivec2(0, row))];
        [[unroll]] for (int i = 0; i < DROP; ++i)
            if (row >= i && row - i <= 2 * REACH) {
                vec2 weight = channel_tap(table, channel, row - i).vertical;
                sums[i] += real * weight.x;
                sums[i] -= imaginary * weight.y;
            }
    }
}

// The weighted sum of the channels.
vec4[DROP] convolve(Table table, vec4 signal[MOST_SOURCES]) {
    vec4 sums[DROP] = {vec4(0), vec4(0)};
    int channel = 0;
    [[dont_unroll]] do {
        if (has_run())
            horizontal_pass(table, channel, signal);
        barrier();
        vertical_pass(table, channel, sums);
        barrier();
    } while (++channel < ((taps.channel_counts >> (2 * table.index)) & 3));
    return sums;
}

// Across, and down.
vec2 guide_weight(Table table, int tap) {
    Tap both = taps.guides[table.index][abs(tap - REACH)];
    return table.side == NEAR ? vec2(both.horizontal.x, both.vertical.x) : vec2(both.horizontal.y, both.vertical.y);
}

// The guide is a plain, real blur of what lies in front of the layer and what lies behind it.
vec2[DROP] blur_guide(Table table, Source sources[MOST_SOURCES]) {
    if (has_run())
        [[unroll]] for (int i = 0; i < RUN; ++i) {
            vec2 sum = vec2(0);
            [[unroll]] for (int tap = 0; tap <= 2 * REACH; ++tap) {
                Source source = sources[i + tap];
                float in_front = saturate(1 - source.coverage - source.behind);
                sum += vec2(in_front, source.behind) * guide_weight(table, tap).x;
            }
            real_parts[index_of(run_start()) + i].xy = sum;
        }
    barrier();
    vec2 sums[DROP] = {vec2(0), vec2(0)};
    [[unroll]] for (int i = 0; i < DROP; ++i)
        [[unroll]] for (int tap = 0; tap <= 2 * REACH; ++tap)
            sums[i] += real_parts[index_of(drop_start() + ivec2(0, i + tap))].xy * guide_weight(table, tap).y;
    barrier();
    return sums;
}

// Where less of the lens than this can see a layer, the layer is not made up to it, or its rounding errors would show.
const float LEAST_VISIBLE = 0.02;

void load_own_run(Job job, int layer, out Source sources[MOST_SOURCES]) {
    if (has_run())
        load_run(job, layer, texel_at(job, run_start() - REACH), job.side == FAR ? 1 : -1, sources);
    else // Left unset, the last layer's sources would keep their registers while these are loaded.
        [[unroll]] for (int i = 0; i < RUN_SOURCES; ++i)
            sources[i] = NO_SOURCE;
}

void add_layer(Job job, int layer, inout Stack stacks[DROP]) {
    Table table = Table(job.side, u.levels[job.level].first_table + layer);
    Source sources[MOST_SOURCES];
    load_own_run(job, layer, sources);
    vec2 guides[DROP] = blur_guide(table, sources);

    vec4 signal[MOST_SOURCES];
    [[unroll]] for (int i = 0; i < RUN_SOURCES; ++i)
        signal[i] = vec4(sources[i].light.rgb, sources[i].coverage);
    vec4 colours[DROP] = convolve(table, signal), alphas[DROP] = colours;
    if (ALPHA) {
        if (REACH == MAX_REACH) // There are too few registers to have kept so many alphas.
            load_own_run(job, layer, sources);
        [[unroll]] for (int i = 0; i < RUN_SOURCES; ++i)
            signal[i] = sources[i].light.aaaa;
        alphas = convolve(table, signal);
    }

    float depth = abs(position_of(job.level, job.side, layer));
    [[unroll]] for (int i = 0; i < DROP; ++i) {
        float coverage = max(colours[i].a, 0);
        Stack blurred =
            Stack(max(vec4(colours[i].rgb, alphas[i].x), 0), coverage, coverage * vec2(depth, depth * depth));
        float visible = max(visible_share(coverage, guides[i].x, guides[i].y), LEAST_VISIBLE);
        stacks[i] = add(stacks[i], blurred, (1 - stacks[i].opacity) / visible);
    }
}

// The job has at least one. This loop and that over the channels test at their end, since lavapipe runs the body of any
// other loop once too often, which would nearly double its time here.
void add_layers(Job job, inout Stack stacks[DROP]) {
    int pending = job.parts;
    do {
        int frontmost = job.side == FAR ? findLSB(pending) : findMSB(pending);
        add_layer(job, frontmost, stacks);
        pending &= ~(1 << frontmost);
    } while (pending != 0);
}

void convolve_patch(int narrow_list) {
    int list = narrow_list + list_offset;
    if (!has_job(list))
        return;
    Job job = own_job(list);
    Stack stacks[DROP] = {NO_STACK, NO_STACK};
    if (job.parts != 0)
        add_layers(job, stacks);
    [[unroll]] for (int i = 0; i < DROP; ++i) {
        ivec2 texel = texel_at(job, drop_start() + ivec2(0, i));
        if (is_inside(texel, u.levels[job.level].size))
            store_stack(job, texel, stacks[i]);
    }
}

#endif
