/* Phasor 2.0.0: what a frame is to look like. This header names no graphics API, and the header of each back end
 * includes it. docs/settings.md has the same settings as a table, with their flags and their names in files.
 *
 * Threads     Every function here is thread-safe.
 * Errors      Nothing aborts, throws or prints. A function that fails leaves its outputs alone.
 * Structs     Start those that begin with struct_size from PHASOR_DEFAULTS, then set what you need. A program must be
 *             built with the headers of the library that it runs with; struct_size is how that is checked.
 * Units       Radii are in pixels of the viewport's height, and are half-level radii: that of a lens's circle of
 *             confusion. Distances are along the view axis, in your scene's units. Colour is linear, premultiplied.
 */
#ifndef PHASOR_SETTINGS_H
#define PHASOR_SETTINGS_H

#include <stdint.h>

#define PHASOR_VERSION_MAJOR 2
#define PHASOR_VERSION_MINOR 0
#define PHASOR_VERSION_PATCH 0

#if defined(_WIN32) && defined(PHASOR_BUILDING_SHARED)
#define PHASOR_API __declspec(dllexport)
#elif defined(PHASOR_BUILDING_SHARED)
#define PHASOR_API __attribute__((visibility("default")))
#else
#define PHASOR_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define PHASOR_MAX_COMPONENTS 8
#define PHASOR_MAX_BLUR_RADIUS 512
#define PHASOR_MAX_DOF_RADIUS 256
#define PHASOR_MAX_VIEWS 16
#define PHASOR_MAX_EXACT_TEXELS 64
#define PHASOR_MAX_BLADES 16
#define PHASOR_MAX_APERTURE_SIDE 512
#define PHASOR_MAX_PASSES 64

/* Declares `name`, a struct of `type`, with every default set: PHASOR_DEFAULTS(phasor_dof, dof); */
#define PHASOR_DEFAULTS(type, name)                                                                                    \
    type name;                                                                                                         \
    type##_defaults(&(name), sizeof(type))

typedef uint32_t phasor_bool; /* 0 or 1 */

typedef struct phasor_extent {
    uint32_t width, height;
} phasor_extent;

typedef struct phasor_offset {
    int32_t x, y;
} phasor_offset;

typedef struct phasor_rect {
    phasor_offset offset;
    phasor_extent extent;
} phasor_rect;

/* A back end's header may put its own API's rectangle here, if that is laid out alike. */
#ifndef PHASOR_RECT
#define PHASOR_RECT phasor_rect
#endif

/* ---- Results ---- */

typedef enum phasor_result {
    PHASOR_OK = 0,
    PHASOR_ERROR_INVALID_ARGUMENT = 1,
    PHASOR_ERROR_UNSUPPORTED = 2, /* past what the device can do */
    PHASOR_ERROR_OUT_OF_MEMORY = 3,
    PHASOR_ERROR_DEVICE_LOST = 4,
    PHASOR_ERROR_GRAPHICS_API = 5, /* any other failure of one of its calls */
    PHASOR_ERROR_VULKAN = PHASOR_ERROR_GRAPHICS_API,
    PHASOR_RESULT_MAX_ENUM = 0x7fffffff
} phasor_result;

/* One line on why this thread's latest failed call failed. Never null. Valid until the thread's next failure. */
PHASOR_API const char* phasor_last_error(void);

/* What one record did. */
typedef struct phasor_report {
    uint32_t struct_size;
    uint32_t dispatch_count;
    uint32_t barrier_count;
    uint32_t pass_count;
    /* Static strings, which may repeat. Pass i runs from timestamp i to timestamp i + 1. */
    const char* pass_names[PHASOR_MAX_PASSES];
    uint32_t part_count; /* see phasor_frame::fetches_per_part */
} phasor_report;

PHASOR_API void phasor_report_defaults(phasor_report* report, uint32_t struct_size);

/* ---- Kernels ---- */

/* exp(-envelope r^2) (cos_weight cos(frequency r^2) + sin_weight sin(frequency r^2)). */
typedef struct phasor_component {
    double envelope;  /* in (0, 1000] */
    double frequency; /* in [-1000, 1000] */
    double cos_weight;
    double sin_weight;
} phasor_component;

/* A radial profile: the sum of its components, taken as zero past r = 8. Its level is 1 if it peaks between 0.75 and
 * 1.4, and otherwise its peak. Its half-level radius is the last r at which it falls through half of that. */
typedef struct phasor_kernel {
    uint32_t struct_size;
    uint32_t component_count; /* 1 to PHASOR_MAX_COMPONENTS */
    double transition;        /* width of the band from r = 1 in which ripple is not measured; no effect on pictures */
    phasor_component components[PHASOR_MAX_COMPONENTS];
} phasor_kernel;

typedef enum phasor_family {
    PHASOR_FAMILY_EQUAL_RIPPLE = 0, /* the flattest discs; 1 to 8 components */
    PHASOR_FAMILY_NON_NEGATIVE = 1, /* discs with no dark ring round a highlight; 1 to 8 components */
    PHASOR_FAMILY_ARTICLE = 2,      /* the discs of Niemitalo's article; 1 to 6 components */
    PHASOR_FAMILY_SHARP = 3,        /* equal ripple with a rim of 0.08 instead of 0.2; 1 to 8 components */
    PHASOR_FAMILY_MAX_ENUM = 0x7fffffff
} phasor_family;

/* The sharp disc of 8 components. */
PHASOR_API void phasor_kernel_defaults(phasor_kernel* kernel, uint32_t struct_size);
/* Fills `kernel`, whose struct_size is set, with a built-in disc. */
PHASOR_API phasor_result phasor_kernel_builtin(phasor_family family, uint32_t component_count, phasor_kernel* kernel);

/* ---- What a context sets aside ---- */

typedef enum phasor_quality {
    PHASOR_QUALITY_LOW = 0,
    PHASOR_QUALITY_MEDIUM = 1,
    PHASOR_QUALITY_HIGH = 2,
    PHASOR_QUALITY_MAX_ENUM = 0x7fffffff
} phasor_quality;

typedef enum phasor_feature {
    PHASOR_FEATURE_DOF = 1,  /* depth of field */
    PHASOR_FEATURE_BLUR = 2, /* the uniform blur; takes 68 bytes for each pixel of max_extent */
    /* Depth of field blurs alpha as it does colour. Otherwise each pixel keeps its alpha. */
    PHASOR_FEATURE_ALPHA = 4,
    /* Depth of field works in 32-bit floats, in twice the memory. Otherwise it packs a colour in 16 bits a primary or
     * fewer, which needs no device feature, and blurs colours up to 2.5e5 / exposure. */
    PHASOR_FEATURE_FLOAT32 = 8,
    /* Names each pass and pipeline for debuggers. On Vulkan, the instance has VK_EXT_debug_utils enabled. */
    PHASOR_FEATURE_LABELS = 16,
    /* Depth of field counts its memory traffic, slowly, for phasor_frame::counters. */
    PHASOR_FEATURE_COUNTERS = 32,
    /* Depth of field sets aside memory for phasor_dof::exact: 114 bytes for each pixel of max_extent, or 130 with
     * alpha, and 4 MB for each record in flight. */
    PHASOR_FEATURE_EXACT = 64,
    /* Depth of field compiles the pipelines for blades, aperture images, cat's eye and fringe. */
    PHASOR_FEATURE_APERTURE = 128,
    /* Depth of field takes phasor_frame::sheet, in 10 more bytes for each pixel of max_extent. */
    PHASOR_FEATURE_SHEET = 256,
    /* The result is made in an image of the context's own, and copied to phasor_frame::output_image. That may be the
     * colour image, and need not be a storage image. It takes the memory of that image, and two more barriers. */
    PHASOR_FEATURE_COPY_OUT = 512,
    /* A record waits for all earlier work on its queue, and makes its result visible to all later work. That spares you
     * both barriers, and lets nothing overlap with it. */
    PHASOR_FEATURE_BARRIERS = 1024,
    /* Each pipeline is compiled by the first record that needs it. A tool then starts sooner, where a game would
     * stutter as its settings change. The pipeline cache is borrowed until phasor_destroy. */
    PHASOR_FEATURE_COMPILE_ON_USE = 2048,
    PHASOR_FEATURE_MAX_ENUM = 0x7fffffff
} phasor_feature;

/* ---- Uniform blur ---- */

typedef struct phasor_blur {
    uint32_t struct_size;
    float radius;                /* 0 to 512; default 8 */
    const phasor_kernel* kernel; /* null for the equal-ripple disc of 6; read during the call only */
    /* Run each component at full resolution, as the article does. Otherwise large radii run at reduced resolution. */
    phasor_bool exact; /* default off */
    /* As in phasor_dof. Any but 1 runs as `exact` does, and takes as long. */
    float pixel_aspect; /* 0.25 to 4; default 1 */
} phasor_blur;

PHASOR_API void phasor_blur_defaults(phasor_blur* blur, uint32_t struct_size);

/* ---- Depth of field ---- */

/* Where the signed circle of confusion comes from. It is negative in front of the focus. */
typedef enum phasor_mode {
    PHASOR_MODE_LENS = 0,         /* infinity_radius (1 - focus / distance) */
    PHASOR_MODE_ARTIST = 1,       /* zero in a sharp range, with a ramp to each limit */
    PHASOR_MODE_RADIUS_IMAGE = 2, /* phasor_frame::depth holds it, in pixels */
    PHASOR_MODE_MAX_ENUM = 0x7fffffff
} phasor_mode;

typedef enum phasor_debug_view {
    PHASOR_DEBUG_NONE = 0,
    PHASOR_DEBUG_RADIUS = 1, /* the circle of confusion: orange in front, blue behind */
    PHASOR_DEBUG_LAYERS = 2, /* a hue for each layer */
    PHASOR_DEBUG_TILES = 3,  /* how many layers reach each tile */
    /* These show one part of the picture over a chequerboard, and are to be tone mapped as the picture is. */
    PHASOR_DEBUG_LIGHTS = 4,     /* the squares of 4x4 pixels whose light is drawn as a disc */
    PHASOR_DEBUG_FOREGROUND = 5, /* the blurred layers in front of the focus, without those lights */
    PHASOR_DEBUG_FILL = 6,       /* the estimate of what the foreground hides */
    PHASOR_DEBUG_BACKGROUND = 7, /* the blurred layers behind the focus, without those lights */
    PHASOR_DEBUG_MAX_ENUM = 0x7fffffff
} phasor_debug_view;

/* A cut-out shape or a photographed disc, light on dark, as highlights behind the focus are to show it. It is centred
 * on its lit part, and sized by its outline at half of its level. */
typedef struct phasor_aperture_image {
    uint32_t width, height; /* 1 to PHASOR_MAX_APERTURE_SIDE */
    const float* pixels;    /* linear red, green and blue, in rows from the top; zero or more, and not all zero */
} phasor_aperture_image;

/* Any of these may change from one record to the next. */
typedef struct phasor_dof {
    uint32_t struct_size;
    /* At most the context's max_quality. */
    phasor_quality quality; /* default medium */
    /* Read during the call only. Lights show its profile up to its rim, ripple included. With null, the default, they
     * are clean discs, and exact mode runs the equal-ripple disc of 6. */
    const phasor_kernel* kernel;
    phasor_mode mode; /* default lens */

    /* 1 / distance = (m[0] depth + m[1]) / (m[2] depth + m[3]); see phasor_dof_set_projection. The default is linear
     * depth, and {1, 0, 0, 1} is disparity. A negative or non-finite result counts as sky. */
    float depth_mapping[4]; /* -1e+30 to 1e+30; default 0, 1, 1, 0 */
    /* This depth value counts as infinitely far. */
    float sky_depth; /* any; default -1 */

    /* The distance that is sharp, and the radius of what is infinitely far. See phasor_dof_set_lens. */
    float focus;           /* 1e-12 to 1e+12; default 10 */
    float infinity_radius; /* 0 to 1e+06; default 0 */
    /* Tilt-shift: 1 / focus is scaled by 1 + tilt . p, where p runs from -1 to 1 rightwards and downwards. */
    float tilt[2]; /* -100 to 100; default 0, 0 */

    /* Artist's mode, as distances: the sharp range, and the ramps in front of it and behind it, up to the limits. */
    float sharp_from; /* 0 to 1e+12; default 5 */
    float sharp_to;   /* 0 to 1e+12; default 15 */
    float near_ramp;  /* 0 to 1e+12; default 4 */
    float far_ramp;   /* 0 to 1e+12; default 30 */

    /* The strengths scale the radius on each side of the focus, and the limits then cap it. Lower ones skip passes. */
    float near_strength; /* 0 to 1000; default 1 */
    float far_strength;  /* 0 to 1000; default 1 */
    float near_limit;    /* 0 to 256; default 256 */
    float far_limit;     /* 0 to 256; default 256 */

    /* Anamorphic: discs are this many times as tall as wide. */
    float squeeze; /* 0.25 to 4; default 1 */
    /* Width over height of a viewport pixel once it is displayed. */
    float pixel_aspect; /* 0.25 to 4; default 1 */

    /* What you multiply colour by before tone mapping. */
    float exposure; /* 1e-06 to 1e+06; default 1 */
    /* For clipped sources: as exposed colour rises from the threshold to 1, defocused light gains up to the boost times
     * itself. */
    float highlight_boost;     /* 0 to 1000; default 0 */
    float highlight_threshold; /* 0 to 0.999; default 0.99 */

    /* Autofocus, in lens mode: the device focuses on the median of a square, 4 % of the frame's height, round a point.
     * It stays with a surface while that covers a quarter of the square. The lens's aperture stays as `focus` and
     * `infinity_radius` give it. */
    phasor_bool autofocus;    /* default off */
    float autofocus_point[2]; /* 0 to 1; default 0.5, 0.5 */
    /* Seconds to go 63 % of the way, or 0 to jump; and seconds since this view's last record. */
    float autofocus_time; /* 0 to 1e+06; default 0.2 */
    float delta_time;     /* 0 to 1e+06; default 0.0166667 */
    /* Whose focus to carry from frame to frame. */
    uint32_t view; /* 0 to 15; default 0 */

    phasor_debug_view debug_view; /* default none */

    /* Exact mode runs the whole frame through the article's passes and nothing else: every component of every layer,
     * in RGBA32F images, with no light drawn apart. It is too slow for a game. Rings show as they were designed, so
     * colours may be negative. `quality` has no effect. Needs PHASOR_FEATURE_EXACT. */
    phasor_bool exact; /* default off */
    /* After TAA or MSAA, a pixel on a silhouette mixes two surfaces and has one depth. This sends each share to its own
     * surface. Turn it off for aliased frames, which have no such pixel. */
    phasor_bool unmix_edges; /* default on */

    /* The aperture. Blades, cat's eye, a fringe and an image need PHASOR_FEATURE_APERTURE, and are refused in exact
     * mode. They combine with each other and with `squeeze`. A radius is that of the disc of equal area, before the
     * barrel clips it. In front of the focus a shape is turned by half a turn. There are 3 blades or more, or none. */
    uint32_t blades; /* 0 to 16; default 0 */
    /* Degrees clockwise, of blades and image. At 0 a corner points up behind the focus. */
    float blade_rotation; /* -1e+06 to 1e+06; default 0 */
    /* From straight to round. */
    float blade_curve; /* 0 to 1; default 0 */
    /* At 1, the barrel leaves discs in the viewport's corners half as wide. */
    float cats_eye; /* 0 to 1; default 0 */
    /* Above 0, rims are green behind the focus and magenta in front. */
    float fringe; /* -1 to 1; default 0 */
    /* May be null; read during the call only. Lights show it in place of the kernel's profile. */
    const phasor_aperture_image* aperture_image;

    /* The frame that the lens covers, counted from the viewport's corner, for a viewport that is a crop of it or has
     * overscan. Tilt, cat's eye, swirl and the autofocus point follow it. With the default, an extent of zero, it
     * is the viewport. */
    PHASOR_RECT frame_window;

    /* Exact mode works on a smaller image where the blur is large, but keeps at least this many texels in a radius.
     * With 8, the rings still show and a GPU should keep up with a slider. With 0 it keeps all detail, and a large
     * frame can take seconds; submit that in parts. */
    uint32_t exact_texels; /* 0 to 64; default 8 */

    /* Spherical aberration. Above 0, discs have a bright rim behind the focus and a soft one in front; below 0 it is
     * the other way round. It combines with any aperture or kernel, in either mode, and is cheap to animate. */
    float spherical; /* -1 to 1; default 0 */
    /* Stretches lights' discs round the frame's centre, as a Petzval lens does. At 1, those in the corners are twice as
     * long as wide. It is refused in exact mode. */
    float swirl; /* 0 to 1; default 0 */
} phasor_dof;

PHASOR_API void phasor_dof_defaults(phasor_dof* dof, uint32_t struct_size);
/* The phasor_feature bits that a context needs for these settings, or 0 if `dof` is null or not of this version. */
PHASOR_API uint32_t phasor_dof_features(const phasor_dof* dof);

/* Sets depth_mapping and sky_depth from the matrix that made the depth buffer: perspective or orthographic, standard
 * or reversed, finite or infinite, either handedness. It is column-major, as in GLSL, and maps depth to [0, 1].
 * `clear_depth` is what the buffer was cleared to. A transposed matrix is refused. */
PHASOR_API phasor_result phasor_dof_set_projection(phasor_dof* dof, const float projection[16], float clear_depth);

typedef struct phasor_lens {
    uint32_t struct_size;
    float focal_length_mm; /* 0.1 to 100000; default 50 */
    /* Infinity is a pinhole. */
    float f_stop; /* 0.01 or more; default 2.8 */
    /* Of what the viewport's width shows. */
    float sensor_width_mm; /* 0.1 to 10000; default 36 */
    /* In the scene's units, beyond the focal length. */
    float focus;           /* 1e-12 to 1e+12; default 10 */
    float metres_per_unit; /* 1e-09 to 1e+09; default 1 */
} phasor_lens;

PHASOR_API void phasor_lens_defaults(phasor_lens* lens, uint32_t struct_size);
/* Sets focus and infinity_radius for a thin lens. Reads dof->pixel_aspect. */
PHASOR_API phasor_result phasor_dof_set_lens(phasor_dof* dof, const phasor_lens* lens, uint32_t viewport_width);

#ifdef __cplusplus
}
#endif

#endif
