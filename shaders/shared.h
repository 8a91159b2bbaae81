// What the host and the library's shaders must agree on. This file compiles as C++ and as GLSL.
// Structs hold only 16-byte members, so that std140 and C++ lay them out alike.
#ifndef PHASOR_SHADERS_SHARED_H
#define PHASOR_SHADERS_SHARED_H

#ifdef __cplusplus
#include <cstdint>

namespace phasor::gpu {

template <typename T>
struct Vector4 {
    T x, y, z, w;
};
using vec4 = Vector4<float>;
using ivec4 = Vector4<int32_t>;
using uvec4 = Vector4<uint32_t>;
#endif

// Bindings of the one descriptor set.
const int BINDING_UNIFORMS = 0;
const int BINDING_COLOUR = 1;
const int BINDING_DEPTH = 2;
const int BINDING_OUTPUT = 3;
const int BINDING_ATLAS = 4;
const int BINDING_ATLAS_OUT = 5;
const int BINDING_RADII = 6;
const int BINDING_RADII_OUT = 7;
const int BINDING_TAPS = 8;
const int BINDING_WORK = 9;
const int BINDING_AUTOFOCUS = 10;
// The uniform blur has a set of its own, with the same colour and output.
const int BINDING_BLUR_TAPS = 0;
const int BINDING_BLUR_IMAGES = 4;
const int BINDING_BLUR_IMAGES_OUT = 5;

// Specialisation constants.
const int CONSTANT_ALPHA = 0;
const int CONSTANT_FLOAT32 = 1;
const int CONSTANT_COUNTERS = 2;
const int CONSTANT_VARIANT = 3;

const int TILE = 8;           // Texels of a layer, on a side. One group's work.
const int SCREEN_TILE = 16;   // Pixels on a side.
const int STAGING_LEVEL = 2;  // Coarser layers are split at this level and then reduced.
const int MAX_LAYERS = 31;    // With the focus and the fill. Masks have a bit for each.
const int MAX_PAGES = 320;    // Of the horizontal pass's results.
const int TABLE_RADII = 192;  // Width of the tap image; each column is for one radius.
const int OUTPUTS = 4;        // For each invocation of a sliding pass.
const float SHARP = 0.125f;   // Pixels. Smaller radii are in focus.
const float OUTSIDE = -6e4f;  // The radius of pixels off the viewport: in front of every layer, and part of none.

// Kinds of screen tile. Each has a list and a variant of compose.comp.
const int COMPOSE_SHARP = 0;     // In focus, and reached by no layer.
const int COMPOSE_DEFOCUSED = 1; // No part of the focus layer.
const int COMPOSE_MIXED = 2;     // Layers, and pixels in focus.
const int COMPOSE_SOFT = 3;      // Near pixels of the focus layer that are not quite in focus.
const int COMPOSE_KINDS = 4;
const int COMPOSE_CUBIC = 4; // Added to the variant.

// The work buffer starts with a header for each list of tiles, and these words follow.
const int LIST_SPLIT = 0;
const int LIST_REDUCE = 1;
const int LIST_BACKDROP = 2; // Has no tiles; it runs over the whole frame or not at all.
const int LIST_FILL = 3;
const int LIST_COMPOSE = 4;
const int LIST_BATCHES = LIST_COMPOSE + COMPOSE_KINDS;
const int MAX_LISTS = 30;
// A header: VkDispatchIndirectCommand for a tile a group, the count, the same for OUTPUTS tiles a group, the start.
const int HEADER_WORDS = 8;
const int HEADER_COUNT = 3;
const int HEADER_PACKED = 4;
const int HEADER_START = 7;
const int WORD_COUNTERS = MAX_LISTS * HEADER_WORDS;
const int WORD_FOCUS = WORD_COUNTERS + 4;
const int WORD_SCREEN_TILES = WORD_COUNTERS + 8;
// For each screen tile: the bins of radius that it holds, near and far; then masks of the layers that reach it.
const int SCREEN_TILE_WORDS = 6;

// A page is a rectangle of the atlas: x, y and slice. Texel i of a page of level L stands at pixel (i - 1) 2^L.
struct Layer {
    ivec4 page;    // Sources, later results. w: level.
    ivec4 staging; // Where it is split; the same page up to STAGING_LEVEL. w: level.
    ivec4 work;    // x, y: first flag of `page` and of `staging`. z: its batch's list. w: first scratch page.
    ivec4 taps;    // x, y: reach in texels. z: channels. w: first row of the tap image.
    uvec4 bins;    // x, y: near and far bins that it draws on.
    vec4 ramps;    // Share of a pixel not in front of it: r x + y. Share behind it: r z + w. Both clamped.
    vec4 table;    // Column of the tap image: log2(|r|) x + y. z: scale of the vertical taps.
    vec4 cubic;    // The cubic that enlarges it; see layer_plan.h.
};

struct Uniforms {
    ivec4 viewport;     // x, y, width, height
    ivec4 layout_;      // x: index of the focus layer. y: of the fill, which is last. z: slices. w: quads that the
                        // focus layer reaches.
    ivec4 modes;        // x: phasor_mode. y: autofocus. z: view. w: phasor_debug_view.
    vec4 depth_mapping; // As in phasor_dof.
    vec4 lens;          // x: 1 / focus. y: focus * infinity_radius. z: sky depth. w: autofocus's step.
    vec4 points;        // xy: tilt. zw: autofocus point.
    vec4 artist;        // Sharp from, sharp to, 1 / near ramp, 1 / far ramp.
    vec4 sides;         // Near and far strength, near and far limit; all in nominal radii.
    vec4 light;         // x: storage scale. y: highlight boost. Its ramp: colour z + w.
    vec4 aperture;      // xy: true radius on each axis over nominal radius. z: support over nominal radius.
                        // w: the largest colour that the output holds.
    Layer layers[MAX_LAYERS]; // Front to back.
    ivec4 scratch[MAX_PAGES];
};

// Push constants of the uniform blur.
struct BlurPass {
    ivec4 viewport;
    ivec4 size;   // xy: of what is read. zw: of what is written.
    ivec4 images; // x: slice to read. y: slice to write. z: whether to add to the sum. w: reduction.
    ivec4 taps;   // x: first tap. y: reach. zw: the axis of a resampling pass.
    vec4 cubic;   // As in Layer.
};
const int BLUR_MARGIN = 2;       // Texels round a reduced image; the outermost holds only the frame's edge.
const int RESAMPLED = 8;         // Texels that an invocation reduces to.
const int BLUR_REAL = 0;         // Slices of the blur's images.
const int BLUR_IMAGINARY = 1;
const int BLUR_SUM = 2;
const int BLUR_SOURCE = 3;
const int BLUR_SLICES = 4;
const int BLUR_FROM_COLOUR = 1;  // Bits of CONSTANT_VARIANT.
const int BLUR_TO_OUTPUT = 2;

#ifdef __cplusplus
} // namespace phasor::gpu
#endif

#endif
