// What every pass of depth of field starts from: its constants, the ladder, and the counters of traffic.
#include "../common.glsl"
#include "shared.h"

layout(binding = CONSTANTS) uniform ConstantBlock { Constants u; };

// ---- Counting traffic ----

// Fetches, how many of them were of 16 bytes, stores, and how many of them were.
layout(binding = TRAFFIC) restrict buffer TrafficBlock { uint traffic_totals[4]; };
uvec4 traffic = uvec4(0);

void count_fetch(bool wide) {
    if (COUNTERS)
        traffic += uvec4(1, wide, 0, 0);
}

void count_store(bool wide) {
    if (COUNTERS)
        traffic += uvec4(0, 0, 1, wide);
}

// Each shader defines run(), and may return from it early.
void run();

void main() {
    run();
    if (COUNTERS)
        for (int i = 0; i < 4; ++i)
            atomicAdd(traffic_totals[i], traffic[i]);
}

// ---- Grids ----

ivec2 cell_count() {
    return u.levels[CELL_LEVEL].size;
}

ivec2 screen_tile_count() {
    return (u.size + SCREEN_TILE - 1) / SCREEN_TILE;
}

int screen_tile_index(ivec2 tile) {
    return tile.y * screen_tile_count().x + tile.x;
}

ivec2 tile_count(int level) {
    return (u.levels[level].size + ivec2(TILE_WIDTH, TILE_HEIGHT) - 1) / ivec2(TILE_WIDTH, TILE_HEIGHT);
}

// Lists of cells or quads have a word for each.
uint pack_place(ivec2 cell) {
    return uint(cell.x | cell.y << 16);
}

ivec2 unpack_place(uint word) {
    return ivec2(word & 0xffff, word >> 16);
}

// 1 for each pixel of the quad that lies in the viewport.
vec4 pixels_inside(ivec2 quad) {
    vec4 axes = vec4(lessThan(uvec4(2 * quad.xxyy + ivec4(0, 1, 0, 1)), uvec4(u.size.xxyy)));
    return axes.xyxy * axes.zzww;
}

// ---- The ladder ----

// Where signed radii stand on the ladder: 0 in the focus layer, and k at rung k, which is negative in front.
vec4 ladder_position(vec4 radii) {
    vec4 size = abs(radii);
    vec4 fade = saturate((size - u.ladder.fade_from) * u.ladder.fade_slope);
    vec4 linear = fade + max(size - u.ladder.first_radius, 0) * u.ladder.linear_slope;
    vec4 geometric = u.ladder.knee_rung + u.ladder.rungs_per_octave * log2(max(size / u.ladder.knee_radius, 1));
    vec4 position = min(mix(linear, geometric, greaterThan(size, vec4(u.ladder.knee_radius))), u.ladder.last_rung);
    return mix(position, -position, lessThan(radii, vec4(0)));
}

// The share of each pixel that lies beyond the focus layer, on the side that `radii` counts as positive.
vec4 share_past_focus(vec4 radii) {
    return saturate((radii - u.ladder.fade_from) * u.ladder.fade_slope);
}

// How many pixels from its source the focus layer's light goes at this radius; 1 or more. See disc_edge().
int focus_spread(float radius) {
    return clamp(int(radius + 0.47), 1, u.focus_reach);
}

// A layer's coverage is divided by the share of the lens in which the layer could be seen at all: itself, and whatever
// is really behind it. So a background reaches right up to a sharp edge, and a surface on two rungs has no seam.
// `openness` is the share of the rest that lies behind the layer, and not in front of it.
vec4 visible_share(vec4 coverage, vec4 openness) {
    return coverage + saturate(1 - coverage) * openness;
}

// ---- Cat's eye ----

// How far the barrel lies to either side of the aperture as seen from a pixel, in its own radii. Past the frame it
// closes no further.
vec2 barrel_shift(vec2 pixel) {
    return clamp(pixel - u.optics.frame_centre, -u.optics.frame_reach, u.optics.frame_reach) * u.shape.barrel_slope;
}

// Layers cannot change their shape over the frame, so their radii shrink by the root of the area that the barrel
// leaves. This parabola is within 1 % of that.
float barrel_shrinkage(vec2 shift) {
    return 1 - 0.62 * length(shift) - 0.26 * dot(shift, shift);
}

// All three primaries count alike: a blue light must keep its radius as a green one does.
float brightness(vec3 colour) {
    return (colour.r + colour.g + colour.b) * (1.0 / 3.0);
}
