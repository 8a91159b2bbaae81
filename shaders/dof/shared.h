// Depth of field's data. docs/pipeline.md defines the words, and says which pass reads and writes what.
#ifndef PHASOR_SHADERS_DOF_SHARED_H
#define PHASOR_SHADERS_DOF_SHARED_H

#include "../shared.h"

#ifdef __cplusplus
namespace phasor::gpu {
#endif

// ---- Resources ----

const int CONSTANTS = FIRST_OWN_RESOURCE;
const int TAPS = CONSTANTS + 1;
const int FOCUS = CONSTANTS + 2;
const int RADII = CONSTANTS + 3;
const int MARKS = CONSTANTS + 4;
const int CELLS = CONSTANTS + 5;
const int PYRAMID = CONSTANTS + 6;
const int THRESHOLDS = CONSTANTS + 7;
const int RANKING = CONSTANTS + 8;
const int LIGHTS = CONSTANTS + 9;
const int LIGHT_BLOCKS = CONSTANTS + 10;
const int LIGHT_LISTS = CONSTANTS + 11;
const int SURFACES = CONSTANTS + 12;
const int BACKDROP = CONSTANTS + 13;
const int SOURCES = CONSTANTS + 14;
const int REVISITS = CONSTANTS + 15;
const int REVISIT_GROUPS = CONSTANTS + 16;
const int COARSE = CONSTANTS + 17;
const int STACKS = CONSTANTS + 18;
const int SCHEDULE = CONSTANTS + 19;
const int SCHEDULE_GROUPS = CONSTANTS + 20;
const int TILE_LISTS = CONSTANTS + 21;
const int TILE_GROUPS = CONSTANTS + 22;
const int SHOWN = CONSTANTS + 23;
const int LIGHT_RANGES = CONSTANTS + 24;
const int EDGES = CONSTANTS + 25;
const int EDGE_GROUPS = CONSTANTS + 26;
const int APERTURE = CONSTANTS + 27;
const int APERTURE_PICTURE = CONSTANTS + 28;
const int GATE_GROUPS = CONSTANTS + 29;
const int WASHES = CONSTANTS + 30;
const int FOCUS_HISTORY = CONSTANTS + 31;

// ---- Sizes ----

const int CELL = 4;         // Pixels on a side of a cell.
const int SCREEN_TILE = 16; // Pixels on a side of a screen tile.
const int LIGHT_BLOCK = 8;  // Cells on a side of a block, which has a bit for each cell's light.
const int MARK = 4;         // Texels of a level on a side of a mark.
const int TILE_WIDTH = 16;  // Texels of a level in a tile, which is one work group's job.
const int TILE_HEIGHT = 8;

const int FINE_LEVEL = 1; // A texel of level L is 2^L pixels on a side.
const int CELL_LEVEL = 2;
const int MAX_LEVEL = 6;
const int COARSE_RUNGS = 3;     // At most, in a level above the fine one.
const int FINE_RUNGS = 6;       // At most.
const int MAX_RUNGS = 21;       // On each side of the focus.
const int MAX_TAP_TABLES = 12;  // One for each rung of the first three levels. Coarser ones use the third's.
const int MAX_CHANNELS = 3;     // Six real terms, which leave a layer's few taps no error worth a fourth channel.
const int SHORT_REACH = 4;      // Texels from a layer's centre tap to its last,
const int MAX_REACH = 6;        // and at high quality.
const int TEAM_LEVEL = 4;       // From this level on, a team of invocations splits each texel.
const int PYRAMID_BASE = 3;     // The pyramid's finest level,
const int PYRAMID_TOP = 8;      // and its coarsest.
const int PROFILE_STEPS = 128;  // Of a light's profile, from its centre to its support.
const int MAX_WASHES = 4;       // In a screen tile. WASHES has a block of 2x2 texels for each tile.
const int RANKS = 16;           // Of lights by contrast, two an octave.

const int NEAR = 0; // The two sides of the focus.
const int FAR = 1;

const int FRAME_PLANE = 0; // The frame and the caller's second sheet each have their own cells, lights and surfaces.
const int SHEET_PLANE = 1;
// The sheet counts as lying behind a defocused pixel of the frame from this many rungs, and wholly at one more.
const float LEAST_PEELED_RUNGS = 1.0f;

const float SHARP = 0.125f;       // Pixels. Smaller radii are in focus.
const float MAX_RADIUS = 256.0f;
const float WORKING_WHITE =
    0.25f; // An exposed colour of 1, as the passes hold it. Halves then hold four times their range.
const float RADIUS_STEPS = 4095.0f; // RADII stores the root of a radius in this many,
const int SHARE_STEPS = 63;          // and the share of a mixed pixel's other part in this many.

// Slices of STACKS. The fine level has one for each side, the stacks of cells share the third, and a guess at the fine
// level has a fourth.
const int CELL_STACKS = 2;
const int FINE_GUESS = 3;

// ---- Lists of jobs ----

// A list's words in a buffer of group counts: a VkDispatchIndirectCommand.
const int GROUP_COUNT_WORDS = 3;

const int REASONS_IN_WORD = 16; // Of REVISITS.

// Lists of the schedule.
const int LIST_MERGE = 0;
const int LIST_FILL = 1;
const int LIST_LAYERS = 2; // One for each stage.
const int LIST_SPLIT = 4;  // One for each variant of splitting.
const int MAX_LISTS = 8;

// Passes over the whole frame, which have no groups unless some pixel is out of focus.
const int GATE_CELLS = 0;
const int GATE_PYRAMID = 1;
const int GATE_SCHEDULE = 2;
const int GATE_SCREEN_TILES = 3;
const int GATES = 4;

// Kinds of screen tile. Each has a list, and is a variant of compose.comp.
const int COMPOSE_DEFOCUSED = 0; // No part of the focus layer.
const int COMPOSE_MIXED = 1;     // Stacks, and pixels in focus.
const int COMPOSE_SOFT = 2;      // Near pixels of the focus layer that are not quite in focus.
const int COMPOSE_SHEET = 3;     // Near pixels of the second sheet.
const int COMPOSE_LIT = 4;       // Added to those where a light reaches the tile. A mixed one then counts as soft.
const int COMPOSE_COPY = COMPOSE_LIT + COMPOSE_MIXED; // In focus, and reached by nothing.
const int COMPOSE_KINDS = 8;

// How lights are drawn. The variant of a lit kind has this many times COMPOSE_KINDS added.
const int STYLE_CLEAN = 0;
const int STYLE_PROFILE = 1; // Round, with the kernel's profile.
const int STYLE_SHAPED = 2;  // With blades, cat's eye or fringe.
const int STYLE_SHAPED_PROFILE = 3;
const int STYLE_PICTURE = 4;
const int STYLES = 5;

// Variants of the layers' passes.
const int STAGE_FINE = 0;
const int STAGE_COARSE = 1;
const int SPLIT_ALONE = 0;
const int SPLIT_IN_TEAMS = 1;
const int WITH_SHEET = 2; // Added to any of those.

// As phasor_mode and phasor_debug_view.
const int MODE_ARTIST = 1;
const int MODE_RADIUS_IMAGE = 2;
const int DEBUG_RADIUS = 1;
const int DEBUG_LAYERS = 2;

// ---- The uniform buffers ----

// From depth to the signed radius. See phasor_dof.
struct Optics {
    vec4 depth_mapping;
    vec2 frame_centre;    // In pixels of the viewport, as are the next three.
    vec2 frame_reach;     // From there to the frame's edges.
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
    float near_slope;     // 1 / near_ramp
    float far_slope;
    float near_strength;  // These four give nominal radii.
    float far_strength;
    float near_limit;
    float far_limit;
    float unused;
};

// Rungs are evenly spaced in radius up to the knee, and in its logarithm from there. See ladder_position().
struct Ladder {
    float fade_from;   // Up to this radius, a pixel is wholly in the focus layer.
    float fade_slope;  // 1 / (first_radius - fade_from)
    float first_radius;
    float linear_slope; // Rungs for each pixel of radius, up to the knee.
    float knee_radius;
    float knee_rung;
    float rungs_per_octave;
    float last_rung;
};

struct Level {
    ivec2 size;     // In texels, for this viewport.
    ivec2 page;     // Where its texels start in COARSE.
    ivec2 pitch;    // From one layer's texels to the next one's, in SOURCES.
    int first_rung;
    int rung_count;
    int first_mark; // Its first word in MARKS,
    int marks_per_row;
    int first_tile; // and in the schedule's records.
    int tiles_per_row;
    int first_table; // Of taps.
    int unused_0;
    int unused_1;
    int unused_2;
};

struct List {
    int first_job;     // Index in its buffer.
    int jobs_per_row;  // Vulkan guarantees only 65535 groups on an axis, so a long list is dispatched in rows.
    int unused_0;
    int unused_1;
};

// An aperture that is not round, in units of the radius. Turns are a cosine and a sine.
struct Shape {
    vec2 blade_turn;       // From one blade's normal to the next.
    vec2 picture_turn;     // From the screen to the aperture's own axes.
    float first_normal;    // Radians.
    float blade_angle;
    float straight_weight; // The outline is where this times the distance along a normal,
    float round_weight;    // and this times the distance from the centre, add up to 1.
    vec2 barrel_slope;     // Cat's eye: how far the barrel shifts for each pixel from the frame's centre.
    float barrel_radius;
    float fringe; // The share by which green's disc is larger behind the focus, and that of red and blue smaller.
    float finest_texel;    // Of the picture.
    float unused_0;
    float unused_1;
    float unused_2;
};

struct Constants {
    ivec2 origin; // Of the viewport.
    ivec2 size;
    Optics optics;
    Ladder ladder;
    Shape shape;
    ivec2 output_origin;
    ivec2 sheet_origin; // Of the sheet's viewport.
    ivec2 sheet_size;

    vec2 aperture_scale;  // True radius over nominal radius, across and down.
    float light_scale;    // From the caller's colour to the working one.
    float boost;          // highlight_boost, and its ramp over the caller's colour.
    float boost_slope;
    float boost_offset;
    int debug_view;

    int focus_reach;      // Pixels that the focus layer spreads over, at most.
    int mark_reach;       // Marks that a layer's taps span.
    int first_revisit;    // Where the list starts in REVISITS.
    int makes_washes;     // Discs are flat inside, so those that cover a screen tile can be added up for it.
    int light_budget;     // Entries that all screen tiles' lists of lights may have together. Zero takes no light out.
    float light_support;  // Where a light's profile ends, over its radius.
    float light_area;     // The profile's integral, over that of the clean disc.
    float light_centre;   // The profile at the centre.

    int unmixes;
    int guess_level;      // Of the backdrop and the guess: FINE_LEVEL or CELL_LEVEL.
    int planes;           // 2 with a sheet.
    float light_reach;    // How far any of a light's disc can go, over its radius.

    int unused_0;
    int unused_1;
    int unused_2;

    Level levels[MAX_LEVEL + 1];
    ivec4 gated_groups[GATES];
    List schedule_lists[MAX_LISTS];
    List tile_lists[COMPOSE_KINDS];
};

const int TAP_COUNT = 2 * MAX_REACH + 1;

struct Tap {
    vec2 horizontal;
    vec2 vertical;
};

// Taps are for offsets from -MAX_REACH, behind the focus.
struct RungTaps {
    Tap channels[MAX_CHANNELS][TAP_COUNT]; // Complex.
    Tap guide[TAP_COUNT];                  // Real, with one for each side.
    int channel_count;
    int unused_0;
    int unused_1;
    int unused_2;
};

// The coefficient buffer.
struct Taps {
    RungTaps rungs[MAX_TAP_TABLES];
    // A light's profile, integrated from its centre: the integral to each step, and its rise to the next.
    vec4 profile[PROFILE_STEPS];
};

// ---- APERTURE: tables for apertures that are not round ----

const int PICTURE_SIDE = 128;     // Texels of the aperture's picture at its finest level.
const int PICTURE_LEVELS = 9;     // Two an octave.
const int PICTURE_TEXELS = 34180; // In all of them. APERTURE_PICTURE holds these, with ten bits for each primary.
const int BARREL_SHIFTS = 8;
const int BARREL_ANGLES = 24;     // In half a turn.
const float LARGEST_BARREL_SHIFT = 0.5f; // In its own radii.

struct PictureLevel {
    vec4 gains; // For each primary, 1 / the sum of its texels.
    float texels_per_radius;
    int side;
    int first_texel;
    int unused;
};

struct ApertureTables {
    vec4 open[BARREL_ANGLES][BARREL_SHIFTS]; // For each primary, the share of the aperture that the barrel leaves.
    PictureLevel levels[PICTURE_LEVELS];
};

// FOCUS_HISTORY holds one for each view, from frame to frame.
struct ViewFocus {
    float nearness;
    int is_set;
    int unused_0;
    int unused_1;
};
const int MAX_VIEWS = 16;

// Push constants of a pass that runs for the frame and again for the sheet.
struct PlanePass {
    int plane;
};

#ifdef __cplusplus
} // namespace phasor::gpu
#endif

#endif
