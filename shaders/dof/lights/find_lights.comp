#version 450
#extension GL_GOOGLE_include_directive : require
// Finds how bright a pixel of each cell must be to stand out, and ranks the cells that have one by how visible their
// disc would be. It adds up what drawing each rank would cost, so that the next pass can keep to the budget. An
// invocation takes a cell of the plane that its z names.
#include "../data/lights.glsl"
#include "../data/lists.glsl"
#include "../data/metering.glsl"
#include "../data/radii.glsl"
#include "../inputs/colour.glsl"
#include "joining.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = PYRAMID) uniform texture2DArray pyramid_image;

// A pixel leaves the layers as its brightness goes from this many times its surroundings' to twice as many. Lower
// values draw more lights, which takes time; higher ones leave the edges of a light behind, as a soft skirt.
const float STANDS_OUT = 3;
// A disc that adds less than this share to what is there already has no outline to see.
const float FAINTEST_CONTRAST = 1.0 / 256;
// The spline over texels of this many radii has about the area of the disc.
const float TEXELS_PER_RADIUS = 1.1;
// A light is drawn as its disc's radius goes from this many times its own side to one more. A disc that is any smaller
// has no outline of its own, and those of neighbouring cells would not join up.
const float LEAST_SIZE = 1.25;
// A layer's outline is about a texel too wide, which shows where a bright shape meets a dark ground. So a pixel also
// leaves the layers from this many times the harmonic mean round it. The higher the contrast, the farther into the
// shape that goes.
const float GLARES = 8;
// Such a light gains a rank for each octave past that, and stays under the most striking small ones.
const float HIGHEST_GLARE_RANK = 12;

vec4 sample_level(int level, vec2 pixel, int slice) {
    vec2 place = pixel / float(1 << level);
    vec4 sum = vec4(0);
    [[unroll]] for (int y = -1; y <= 1; ++y)
        [[unroll]] for (int x = -1; x <= 1; ++x) {
            ivec2 texel = clamp(ivec2(place) + ivec2(x, y), ivec2(0), pyramid_size(level) - 1);
            count_fetch(true);
            sum += texelFetch(pyramid_image, ivec3(pyramid_page(level) + texel, slice), 0) *
                   (spline_weight(fract(place) - 0.5, x).x * spline_weight(fract(place) - 0.5, y).y);
        }
    return sum;
}

// The pyramid's sums round a pixel, over about `size` pixels.
vec4 sums_round(vec2 pixel, float size, int slice) {
    float level = clamp(log2(size), PYRAMID_BASE, PYRAMID_TOP - 0.001);
    return mix(sample_level(int(level), pixel, slice), sample_level(int(level) + 1, pixel, slice), fract(level));
}

// Prepare has measured a cell by its depth alone. Where unmixing has since moved light, it is measured again.
Peak measure_unmixed(ivec2 cell, inout float energy) {
    Peak peak = NO_PEAK;
    float defocused = 0;
    [[dont_unroll]] for (int q = 0; q < 4; ++q) {
        Pixel pixels[4] = load_quad(corner_of(cell, q));
        [[unroll]] for (int i = 0; i < 4; ++i) {
            vec4 colour = load_usable_colour(corner_of(corner_of(cell, q), i));
            vec4 own = own_light(colour, pixels[i].mixture);
            float is_blurred = float(abs(pixels[i].radius) > u.ladder.fade_from);
            vec3 parts[2] = {to_working(own).rgb * is_blurred, to_working(colour - own).rgb};
            add_to_peak(peak, parts[0], pixels[i].radius, 1);
            add_to_peak(peak, parts[1], pixels[i].mixture.other_radius, 1);
            defocused += min(brightness(parts[0] + parts[1]), BRIGHTEST_METERED);
        }
    }
    energy = max(energy, defocused);
    return Peak(peak.brightness, peak.radius / max(peak.weight, 1e-30), 1);
}

Candidate judge(ivec2 cell, Peak peak, float energy, out Body body) {
    // The focus layer keeps the rest of a light that is on its way to the first layer.
    float size = max(abs(peak.radius), u.ladder.first_radius);
    vec2 half_axes = size * u.aperture_scale;
    float radius = max(sqrt(half_axes.x * half_axes.y), 1);
    vec2 centre = vec2(cell * CELL) + CELL / 2;
    Metering sums = sums_round(centre, radius * TEXELS_PER_RADIUS, 0);
    // A bright sky seen through a gap in dark leaves is no light, since it goes on behind them. So the farthest things
    // round a pixel count too, however little shows of them.
    float mean = max(max(plain_mean(sums), far_mean(sums)), 1e-20);
    float glaring = GLARES * DARKEST; // It is never less.
    if (peak.brightness > glaring)
        glaring = GLARES * sums.w / max(sums_round(centre, radius * TEXELS_PER_RADIUS, 1).x, 1e-30);

    float side = sqrt(max(energy / peak.brightness, 1));
    float large_enough = saturate(min(half_axes.x, half_axes.y) / side - LEAST_SIZE);
    float threshold = max(min(STANDS_OUT * mean, glaring), peak.brightness * (1 - large_enough));

    float contrast = energy / (mean * PI * radius * radius);
    float rank = max(2 * log2(max(contrast * share_standing_out(peak.brightness, threshold) / FAINTEST_CONTRAST, 1)),
                     min(log2(peak.brightness / glaring), HIGHEST_GLARE_RANK) * large_enough);
    body = Body(energy / (CELL * CELL), peak.brightness, mean);
    return Candidate(threshold, int(round(sign(peak.radius) * size / RADIUS_STEP)),
                     floor(min(rank, RANKS - 1) * RANK_STEPS) / RANK_STEPS, 1, 0);
}

// How surely a cell's light is part of a shape that reaches the border along an axis. A small lamp there is not.
float share_going_on(ivec2 cell, int plane, ivec2 axis) {
    const int LEAST_LENGTH = 2; // Cells, inwards.
    ivec2 last = grid_of(CELL) - 1, is_at_end = is_past_middle(cell);
    ivec2 to_border = axis * (is_at_end * last - cell);
    ivec2 inwards = clamp(cell + axis * (1 - 2 * is_at_end) * LEAST_LENGTH, ivec2(0), last);
    float least = min(min(load_metering(cell + to_border, plane).x, load_metering(cell + to_border / 2, plane).x),
                      load_metering(inwards, plane).x);
    return saturate(2 * least / max(load_metering(cell, plane).x, 1e-30) - 1);
}

void add_to_index(ivec2 cell, int plane, Candidate candidate) {
    int block = block_index(cell / BLOCK_CELLS, plane);
    int bit = index_in_block(cell);
    atomicOr(light_blocks_out[block].cells[bit >> 5], 1 << (bit & 31));
    if ((cell & (candidate.joined - 1)) != ivec2(0))
        return;
    atomicOr(light_blocks_out[block].listed[bit >> 5], 1 << (bit & 31));
    atomicMax(light_blocks_out[block].largest_radius, abs(candidate.radius));
    ivec2 reach = disc_reach(candidate.radius);
    ivec2 last_pixel = (cell + candidate.joined) * CELL - 1;
    ivec2 tiles = square_at(last_pixel + reach, TILE) - square_at(cell * CELL - reach, TILE) + 1;
    atomicAdd(light_totals_out.cost_of_rank[int(ceil(candidate.rank))], tiles.x * tiles.y);
    if (light_totals_out.largest_radius < abs(candidate.radius))
        atomicMax(light_totals_out.largest_radius, abs(candidate.radius));
}

void run() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    int plane = int(gl_GlobalInvocationID.z);
    Peak peak = NO_PEAK;
    float energy = 0;
    if (is_inside(cell, grid_of(CELL))) {
        peak = load_peak(cell, plane);
        energy = load_metering(cell, plane).x * (CELL * CELL);
        if (plane == FRAME_PLANE && is_revisited(cell))
            peak = measure_unmixed(cell, energy);
    }
    Candidate candidate = NO_CANDIDATE;
    Body body = Body(0, 0, 0);
    if (peak.brightness >= 1e-30)
        candidate = judge(cell, peak, energy, body);
    candidate = join_with_neighbours(candidate, body);
    if (candidate.rank == 0)
        return;
    ivec2 gap = min(cell * CELL, u.size - (cell + candidate.joined) * CELL);
    if (any(lessThan(gap, disc_reach(candidate.radius))))
        candidate.going_on =
            pack_going_on(vec2(share_going_on(cell, plane, ivec2(1, 0)), share_going_on(cell, plane, ivec2(0, 1))));
    store_candidate(cell, plane, candidate);
    add_to_index(cell, plane, candidate);
    if (plane == FRAME_PLANE)
        add_revisit(cell);
}
