#version 450
#extension GL_GOOGLE_include_directive : require
// One component's vertical pass, whose real result joins the weighted sum. If it is the last, it goes
// on to lay the finished layer behind those of its stack so far.
#include "batch.glsl"

layout(binding = REAL) uniform texture2DArray real_image;
layout(binding = IMAGINARY) uniform texture2DArray imaginary_image;
layout(binding = SHARES) uniform texture2DArray shares_image;
layout(binding = GUIDE_ROWS) uniform texture2DArray guide_rows_image;
layout(binding = LAYER_SUM, r32f) uniform restrict image2DArray sum_image;
layout(binding = EXACT_STACKS, r32f) uniform restrict image2DArray stacks_image;

layout(constant_id = CONSTANT_IS_LAST) const bool IS_LAST = false;

// A layer is not made up to less of the lens than this: in the open, and behind a foreground. There its rings are all
// that is left of it, and give way to the hole fill.
const float LEAST_VISIBLE = 1e-3;
const float LEAST_SEEN_HIDDEN = 0.25;

mat4 blur_column(ExactTaps taps, uint bits, bool is_guide) {
    mat4 sums = mat4(0);
    for (int away = -patches_in_reach(taps); away <= patches_in_reach(taps); ++away) {
        Stretch stretch = stretch_of(taps, DOWN, away, bits);
        for (int y = stretch.first; y <= stretch.last; ++y) {
            stretch.taps = slide(stretch.taps, load_tap(taps, DOWN, y));
            ivec2 texel = on_page(run_start(DOWN) + y * DOWN);
            if (is_guide)
                sums += for_each_output(fetch(guide_rows_image, texel, 0), stretch.taps.real);
            else
                add_real_parts(sums, fetch(real_image, texel, 0), fetch(imaginary_image, texel, 0), stretch.taps);
        }
    }
    return sums;
}

// Adds this component to the sum of those before, and keeps the result unless it is the last.
float add_to_sum(ivec2 texel, int slice, float value) {
    if (pass.component > 0)
        value += imageLoad(sum_image, ivec3(texel, slice)).x;
    if (!IS_LAST)
        store(sum_image, texel, slice, vec4(value));
    return value;
}

// A ring that dips below zero has an opacity below zero, and so shows as it was designed.
void lay_behind(ivec2 texel, vec4 sum, vec2 guide, bool is_first) {
    float hidden = fetch(shares_image, texel, 0).x;
    float visible = max(visible_share(abs(sum.a), guide.x, guide.y), mix(LEAST_VISIBLE, LEAST_SEEN_HIDDEN, hidden));
    float added[PLAIN_SLICES + 1] = {sum.r, sum.g, sum.b, sum.a,
        ALPHA ? imageLoad(sum_image, ivec3(texel, PLAIN_SLICES)).x : 0};
    float before[PLAIN_SLICES + 1] = {0, 0, 0, 0, 0};
    if (!is_first)
        [[unroll]] for (int i = 0; i < SLICES; ++i)
            before[i] = imageLoad(stacks_image, ivec3(texel, stack.image * SLICES + i)).x;
    float remaining = 1 - before[PLAIN_SLICES - 1];
    [[unroll]] for (int i = 0; i < SLICES; ++i)
        store(stacks_image, texel, stack.image * SLICES + i, vec4(before[i] + added[i] * remaining / visible));
}

void run() {
    if (!take_patch(group_index()))
        return;
    mat4 sums = blur_column(component_taps(), HAS_ROWS, false);
    mat4 guides = IS_LAST ? blur_column(layer.guide, IS_LISTED, true) : mat4(0);
    uint first_layer = patches[word_of(stack, stack.first_word, patch_start)];
    [[unroll]] for (int i = 0; i < OUTPUTS; ++i) {
        ivec2 texel = run_start(DOWN) + i * DOWN;
        if (!is_inside(texel, stack.size))
            continue;
        texel += stack.page;
        if (pass.is_alpha != 0) {
            add_to_sum(texel, PLAIN_SLICES, sums[i].x);
            continue;
        }
        vec4 sum =
            vec4(add_to_sum(texel, 0, sums[i].r), add_to_sum(texel, 1, sums[i].g), add_to_sum(texel, 2, sums[i].b),
                        add_to_sum(texel, 3, sums[i].a));
        if (IS_LAST)
            lay_behind(texel, sum, guides[i].xy, first_layer == MAX_EXACT_LAYERS - layer_index);
    }
}
