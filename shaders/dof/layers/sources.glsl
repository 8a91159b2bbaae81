// A source is a layer's share of a texel, before it is blurred. The fine layers take theirs from the surfaces as they
// go. SOURCES holds those of the coarse layers, with a page for each level.
#ifndef PHASOR_SOURCES_GLSL
#define PHASOR_SOURCES_GLSL
#include "../data/surfaces.glsl"

struct Source {
    vec4 light;   // Colour and alpha, times the coverage.
    float coverage;
    float behind; // The share that lies behind the layer. The rest lies in front.
};

const Source NO_SOURCE = Source(vec4(0), 0, 0);

Source add(Source sum, Source source, float weight) {
    return Source(sum.light + source.light * weight, sum.coverage + source.coverage * weight,
                  sum.behind + source.behind * weight);
}

// Past its border, the frame is taken to go on as in a mirror. Repeating the edge would make too much of a spot.
ivec2 mirrored(ivec2 texel, ivec2 size) {
    ivec2 past_start = max(texel, -1 - texel);
    return max(min(past_start, 2 * size - 1 - past_start), 0);
}

// A surface between two layers goes to both, with linear weights.
Source add(Source sum, Surface surface, float layer, float weight) {
    float own = weight * saturate(1 - abs(surface.position - layer));
    return Source(sum.light + surface.light * own, sum.coverage + surface.coverage * own,
                  sum.behind + weight * surface.coverage * saturate(surface.position - layer));
}

// Adds a texel of the frame.
Source add(Source sum, Surfaces frame, float layer, float weight) {
    sum.behind += layer < 0 ? weight * share_in_focus(frame) : 0;
    return add(add(sum, frame.nearest, layer, weight), frame.farthest, layer, weight);
}

// How far the sheet counts as lying behind a defocused surface of the frame: from one layer, and wholly at two.
float share_peeled(float position, float frame_position) {
    return saturate(position - frame_position - 1);
}

// What the sheet has behind the frame stands in for what the frame hides from the layer. What it has in front takes its
// share of the texel; but only from the layers near it, so that the rest see the frame whole.
Source source_of(Surfaces frame, Surfaces sheet, float layer) {
    Surface front = sheet.nearest, behind = sheet.farthest;
    float hidden = share_peeled(layer, frame.nearest.position) * frame.nearest.coverage +
                   share_peeled(layer, frame.farthest.position) * frame.farthest.coverage +
                   (layer > 0 ? share_in_focus(frame) : 0);
    Source source = add(add(NO_SOURCE, frame, layer, 1), behind, layer, saturate(hidden / max(behind.coverage, 1e-3)));
    return add(add(NO_SOURCE, front, layer, 1), source, 1 - front.coverage * saturate(2 - (layer - front.position)));
}

// Adds a texel of surfaces, which lies in the viewport, to the sources of up to three layers in a row. `fetched` is
// from fetch_surfaces(), and `first` is the first layer's position.
void add_texel(inout Source sums[COARSE_LAYERS], int layers, float first, uvec4 fetched, ivec2 texel, int level,
               float weight, bool has_sheet) {
    float step = sign(first);
    if (has_sheet) {
        Surfaces frame = unpack_surfaces(fetched, texel, level, FRAME_PLANE);
        Surfaces sheet = unpack_surfaces(fetch_surfaces(texel, level, SHEET_PLANE), texel, level, SHEET_PLANE);
        [[unroll]] for (int i = 0; i < layers; ++i)
            sums[i] = add(sums[i], source_of(frame, sheet, first + float(i) * step), weight);
        return;
    }
    // In a plain texel, what is in focus counts as a surface at position 0.
    Surface nearest = unpack_surface(fetched);
    nearest.coverage = 1;
    if (has_more(fetched)) {
        Surfaces frame = unpack_surfaces(fetched, texel, level, FRAME_PLANE);
        nearest = frame.nearest;
        [[unroll]] for (int i = 0; i < layers; ++i) {
            sums[i] = add(sums[i], frame.farthest, first + float(i) * step, weight);
            sums[i].behind += first < 0 ? weight * share_in_focus(frame) : 0;
        }
    }
    [[unroll]] for (int i = 0; i < layers; ++i)
        sums[i] = add(sums[i], nearest, first + float(i) * step, weight);
}

// SOURCES has these slices for each side: one for each layer's light and coverage, one with the three layers' shares
// behind, and one with their alphas.
const int BEHIND_SLICE = COARSE_LAYERS;
const int ALPHAS_SLICE = COARSE_LAYERS + 1;

int first_source_slice(int side) {
    return side * (ALPHA ? ALPHAS_SLICE + 1 : ALPHAS_SLICE);
}

// The `parts` of a job of splitting: it clears its square, or finds what lies behind the layers, or finds everything.
const int SPLIT_NOTHING = 0, SPLIT_BEHIND = 1, SPLIT_ALL = 2;

// Pixels on a side of the square that one work group splits. Each invocation reads 4x4 quads, or 4x4 cells.
int split_square(int level) {
    return level == CELL_LEVEL ? BLOCK : 2 * BLOCK;
}

#endif
