// What the host and the shaders of depth of field agree on. docs/pipeline.md defines the words, and shows the passes.
#ifndef PHASOR_SHADERS_DOF_SHARED_H
#define PHASOR_SHADERS_DOF_SHARED_H

#include "../shared.h"

#ifdef __cplusplus
namespace phasor::gpu {
#endif

// ---- Resources. The file of data/ that declares each one says what it holds. ----

const int CONSTANTS = FIRST_OWN_RESOURCE;
const int TAPS = CONSTANTS + 1;
const int APERTURE = CONSTANTS + 2;
const int APERTURE_PICTURE = CONSTANTS + 3;
const int FOCUS = CONSTANTS + 4;
const int FOCUS_HISTORY = CONSTANTS + 5;
const int RADII = CONSTANTS + 6;
const int MIXTURES = CONSTANTS + 7;
const int MIXED_SHARES = CONSTANTS + 8;
const int SURFACES = CONSTANTS + 9;
const int COVERAGES = CONSTANTS + 10;
const int CELLS = CONSTANTS + 11;
const int MARKS = CONSTANTS + 12;
const int PYRAMID = CONSTANTS + 13;
const int CANDIDATES = CONSTANTS + 14;
const int LIGHTS = CONSTANTS + 15;
const int LIGHT_INDEX = CONSTANTS + 16;
const int EDGES = CONSTANTS + 17;
const int REVISITS = CONSTANTS + 18;
const int JOBS = CONSTANTS + 19;
const int TILE_LISTS = CONSTANTS + 20;
const int SOURCES = CONSTANTS + 21;
const int COARSE_STACKS = CONSTANTS + 22;
const int COARSE_DEPTHS = CONSTANTS + 23;
const int FINE_STACKS = CONSTANTS + 24;
const int MERGED_STACKS = CONSTANTS + 25;
const int ROUGH_FILL = CONSTANTS + 26;
const int ROUGH_DEPTHS = CONSTANTS + 27;
const int HOLE_FILL = CONSTANTS + 28;
const int STACK_DEPTHS = CONSTANTS + 29;

// The slices that a plane has in CELLS. Only the frame's plane has the backdrop.
const int CELL_NEAREST = 0;
const int CELL_FARTHEST = 1;
const int CELL_SHARES = 2;
const int CELL_METERING = 3;
const int CELL_PEAK = 4;
const int CELL_BACKDROP = 5;
const int CELL_SLICES = 7;

// ---- Sizes ----

const int CELL = 4;   // Pixels on a side of a cell,
const int TILE = 16;  // of a tile of the screen,
const int BLOCK = 32; // and of a block, whose cells are one work group's.
const int MARK = 4;   // Texels of a level on a side of a mark,
const int PATCH = 16; // and of a patch, which one work group convolves.

const int FINE_LEVEL = 1; // A texel of level L is 2^L pixels on a side.
const int CELL_LEVEL = 2;
const int MAX_LEVEL = 6;
const int FINE_LAYERS = 6;     // At most, on each side of the focus: on the fine level,
const int COARSE_LAYERS = 3;   // on each of the others,
const int MAX_LAYERS = 21;     // and in all.
const int MAX_TAP_TABLES = 12; // One for each layer of the first three levels. Coarser ones use the third's.
const int MAX_CHANNELS = 3;    // Six real terms, which leave a layer's few taps no error worth a fourth channel.
const int MAX_REACH = 6;       // Texels from a layer's centre tap to its last.
const int FOCUS_REACH = 2;     // Pixels that the focus layer spreads over, at most.
const int PYRAMID_BASE = 3;    // The finest level of the pyramid of brightness,
const int PYRAMID_TOP = 8;     // and its coarsest.
const int PROFILE_STEPS = 128; // Of a light's profile, from its centre to its support.
const int RANKS = 16;          // Of lights by contrast, two an octave.
const int BLOCK_LIGHTS = 96;

const int FEWEST_BUDGET_TILES = 4096;

const int NEAR = 0; // The two sides of the focus.
const int FAR = 1;

const int FRAME_PLANE = 0; // The frame and the caller's second sheet each have their own metering, lights and surfaces.
const int SHEET_PLANE = 1;

const float SHARP = 0.125f; // Pixels. Smaller radii are in focus.
const float MAX_RADIUS = 256.0f;
const float RADIUS_STEP = 1.0f / 64; // RADII holds whole numbers of these.
const float WORKING_WHITE = 0.25f;   // An exposed colour of 1, as the passes hold it.

// The stacks that a tile is composed from, front to back. The focus layer lies between the near ones and the rest.
const int STACK_NEAR_COARSE = 0;
const int STACK_NEAR_FINE = 1;
const int STACK_HOLE_FILL = 2;
const int STACK_FAR_FINE = 3;
const int STACK_FAR_COARSE = 4;
const int STACKS = 5;

// ---- Lists of work, which one pass makes and a later one is dispatched from ----

// The lists of JOBS.
const int LIST_SPLIT_QUADS = 0;
const int LIST_SPLIT_CELLS = 1;
const int LIST_MERGE = 2;
const int LIST_FILL = 3;
const int LIST_SMOOTH_FILL = 4;
const int LIST_CONVOLVE_FINE = 5;
const int LIST_CONVOLVE_COARSE = 6;
const int WIDE_GUIDE = 2; // Added to those two for the patches whose guide needs the whole reach.
const int JOB_LISTS = 9;

// TILE_LISTS has a list for each kind of tile, and compose.comp has a variant for each.
const int TILE_UNCHANGED = 0; // All in focus, and reached by nothing.
const int TILE_DEFOCUSED = 1; // It has no share in the focus layer.
const int TILE_SHARP = 2;     // Its share in the focus layer is in focus.
const int TILE_SOFT = 3;      // The focus layer spreads in it.
const int TILE_SHEET = 4;     // The sheet has pixels in it.
const int TILE_FAR = 5;       // It is defocused, and shows only the far stacks.
const int TILE_LIT = 6;       // Added to those where a light's disc reaches the tile.
const int TILE_KINDS = 12;

// How lights are drawn.
const int STYLE_CLEAN = 0;
const int STYLE_PROFILE = 1; // Round, with the kernel's profile.
const int STYLE_SHAPED = 2;  // With blades, cat's eye or fringe.
const int STYLE_SHAPED_PROFILE = 3;
const int STYLE_PICTURE = 4;

// As phasor_mode and phasor_debug_view.
const int MODE_LENS = 0;
const int MODE_ARTIST = 1;
const int MODE_RADIUS_IMAGE = 2;
const int DEBUG_RADIUS = 1;
const int DEBUG_LAYERS = 2;
const int DEBUG_TILES = 3;
const int DEBUG_LIGHTS = 4;
const int DEBUG_FOREGROUND = 5;
const int DEBUG_FILL = 6;
const int DEBUG_BACKGROUND = 7;

// ---- CONSTANTS ----

// From depth to the signed radius. See phasor_dof.
struct Optics {
    vec4 depth_mapping;
    vec2 frame_centre; // In pixels of the viewport, as are the next three.
    vec2 frame_reach;  // From there to the frame's edges.
    vec2 tilt_slope;
    vec2 autofocus_pixel;
    int mode;
    int autofocus;
    int view;
    float autofocus_step; // The share of the way to its target that the focus goes in this frame.
    float sky_depth;
    float focus_nearness; // 1 / focus
    float aperture;       // The radius for each unit of nearness: focus times infinity_radius.
    float sharp_from;
    float sharp_to;
    float near_slope; // 1 / near_ramp
    float far_slope;
    float near_strength; // These four give nominal radii.
    float far_strength;
    float near_limit;
    float far_limit;
    float unused;
};

// Layers are evenly spaced in radius up to the knee, and in its logarithm from there. See ladder_position().
struct Ladder {
    float fade_from;  // Up to this radius, a pixel is wholly in the focus layer.
    float fade_slope; // 1 / (first_radius - fade_from)
    float first_radius;
    float linear_slope; // Layers for each pixel of radius, up to the knee.
    float knee_radius;
    float knee_layer;
    float layers_per_octave;
    float last_layer;
};

// The texel of the caller's depth whose sample lies nearest to pixel p is (first + p step) >> DEPTH_FRACTION_BITS.
const int DEPTH_FRACTION_BITS = 16;

struct DepthPlace {
    ivec2 origin, size;
    ivec2 first, step;
};

struct Level {
    ivec2 size; // In texels, for this viewport.
    ivec2 page; // Where a coarse level's texels start in SOURCES, COARSE_STACKS and COARSE_DEPTHS.
    int first_layer;
    int first_mark; // Its first word in MARKS.
    int marks_per_row;
    int first_table; // Of taps.
};

// Where a list's entries start in their buffer.
struct ListPlace {
    int first;
    int unused_0, unused_1, unused_2;
};

// An aperture that is not round, in units of the radius. Turns are a cosine and a sine.
struct Shape {
    vec2 blade_turn;    // From one blade's normal to the next.
    vec2 picture_turn;  // From the screen to the aperture's own axes.
    float first_normal; // Radians.
    float blade_angle;
    float straight_weight; // The outline is where this times the distance along a normal,
    float round_weight;    // and this times the distance from the centre, add up to 1.
    vec2 barrel_slope;     // Cat's eye: how far the barrel shifts for each pixel from the frame's centre.
    float barrel_radius;
    float fringe;       // The share by which green's disc is larger behind the focus, and red's and blue's smaller.
    float finest_texel; // Of the picture.
    float unused_0, unused_1, unused_2;
};

// What a lens does to discs, beyond their aperture.
struct Character {
    vec2 swirl_slope; // From a pixel's offset from the frame's centre to its place, which is 1 long in the corners.
    float swirl;      // A disc is longer by this share, times the square of its place's length.
    float bias;       // Of light towards the rim, behind the focus. core/kernel/aberration.h defines it.
};

// Aberration sets in between these radii. A smaller disc has too few pixels to show it.
const float LEAST_BIASED = 3.5f, FULLY_BIASED = 8.0f;

// A tap of the focus layer. Discs that small are drawn round, and then narrowed by the squeeze.
struct FocusTap {
    float least_edge; // Its distance from the centre as the round disc has it, less one pixel.
    float unused_0, unused_1, unused_2;
};

struct Constants {
    Optics optics;
    Ladder ladder;
    Shape shape;
    Character character;
    Level levels[MAX_LEVEL + 1];
    ListPlace job_lists[JOB_LISTS];
    ListPlace tile_lists[TILE_KINDS];
    FocusTap focus_taps[FOCUS_REACH + 1][FOCUS_REACH + 1]; // By the offset down, and across.
    DepthPlace depth;

    ivec2 origin; // Of the viewport.
    ivec2 size;
    ivec2 output_origin;
    ivec2 sheet_origin; // Of the sheet's viewport.
    ivec2 sheet_size;
    vec2 aperture_scale; // True radius over nominal radius, across and down.
    // One texel, as a share of the whole image: of COARSE_STACKS, of FINE_STACKS, and of those with a texel for a cell.
    vec2 coarse_texel;
    vec2 fine_texel;
    vec2 cell_texel;
    vec2 fill_texel;       // And of HOLE_FILL.
    ivec2 light_gap_steps; // A light reaches a gap of this many steps of its radius for each pixel. See lights.glsl.

    float light_scale; // From the caller's colour to the working one.
    float boost;       // highlight_boost, and its ramp over the caller's colour.
    float boost_slope;
    float boost_offset;
    float focus_narrowing; // The area of the focus layer's discs, over that of round ones.
    int debug_view;
    int planes;         // 2 with a sheet.
    int reach;          // Texels from a layer's centre tap to its last.
    int fill_level;     // Of the backdrop and the hole fill: FINE_LEVEL or CELL_LEVEL.
    int backdrop_slice; // Its first, in the image of that level.
    int fill_rays;      // Pairs of rays along which the hole fill searches.

    int list_width;        // Vulkan guarantees only 65535 groups on an axis, so lists run in rows of this many.
    int first_edge;        // Where the list starts in EDGES,
    int first_peak;        // the peaks in REVISITS,
    int first_revisit;     // the list in REVISITS,
    int first_light_entry; // and the tiles' lists of lights in TILE_LISTS.
    int light_budget;      // Entries that those lists may have together. Zero takes no light out.
    int light_margin;      // Pixels by which a disc's rim may pass the discs of its cell's pixels.
    float light_support;   // Where a light's profile ends, over its radius.
    float light_area;      // The profile's integral, over that of the clean disc.
    float light_centre;    // The profile at the centre,
    float light_rimness;   // and its mean rimness.
    // That profile, integrated from its centre: the integral to each step, and its rise to the next.
    vec4 profile[PROFILE_STEPS];
};

// ---- TAPS: the coefficient buffer ----

const int TAP_COUNT = 2 * MAX_REACH + 1;

struct Tap {
    vec2 horizontal;
    vec2 vertical;
};

// Each of the ladder's first layers has a table. Together they just fit the smallest uniform buffer that Vulkan allows.
struct Taps {
    // Complex, and each side's own. They are for offsets from -MAX_REACH, with the aperture turned as behind the focus.
    Tap channels[2][MAX_TAP_TABLES][MAX_CHANNELS][TAP_COUNT];
    Tap guides[MAX_TAP_TABLES][MAX_REACH + 1]; // Real and mirrored, with a number for each side.
    int channel_counts;                        // Two bits for each table.
    int unused_0, unused_1, unused_2;
};

// ---- APERTURE: tables for apertures that are not round ----

const int PICTURE_SIDE = 128;     // Texels of the aperture's picture at its finest level.
const int PICTURE_LEVELS = 9;     // Two an octave.
const int PICTURE_TEXELS = 34180; // In all of them. APERTURE_PICTURE holds these, with ten bits for each primary.
const int BARREL_SHIFTS = 8;
const int BARREL_ANGLES = 24;            // In half a turn.
const float LARGEST_BARREL_SHIFT = 0.5f; // In its own radii.

struct PictureLevel {
    vec4 gains; // For each primary, 1 / the sum of its texels.
    float texels_per_radius;
    int side;
    int first_texel;
    int unused;
};

// What the barrel leaves of the aperture, for each primary.
struct Opening {
    vec4 share;
    vec4 rimness; // Summed over that share.
};

struct ApertureTables {
    Opening openings[BARREL_ANGLES][BARREL_SHIFTS];
    PictureLevel levels[PICTURE_LEVELS];
};

// FOCUS_HISTORY holds one for each view, from frame to frame.
struct ViewFocus {
    vec2 point;     // Where it looked, from -1 to 1 over the frame,
    float chosen;   // the nearness of the surface that it chose there,
    float nearness; // and how far the focus has come.
    int is_set;
    int unused;
};
const int MAX_VIEWS = 16;

#ifdef __cplusplus
} // namespace phasor::gpu
#endif

#endif
