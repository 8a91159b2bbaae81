/* Phasor: depth of field and lens blur for Vulkan, by Olli Niemitalo's circularly symmetric convolution (2010).
 *
 * Create a context, record into your command buffer once for each view of each frame, destroy the context.
 *
 * Device      Vulkan 1.1 within its guaranteed limits. No optional feature or extension is needed.
 * Queue       Any with compute; no graphics stage is named. Submit all of a context's records to one queue, because
 *             they share its working memory. Phasor never submits or waits.
 * On entry    Outside a render pass. Colour and depth are in the layouts that phasor_frame names, and your barrier
 *             has made them visible to COMPUTE_SHADER / SHADER_READ. The output is in GENERAL, and ready for
 *             COMPUTE_SHADER / SHADER_WRITE.
 * On exit     No layout has changed. Your barrier from COMPUTE_SHADER / SHADER_WRITE makes the output readable.
 *             With PHASOR_FEATURE_BARRIERS you need neither barrier, and with PHASOR_FEATURE_COPY_OUT the output's
 *             layouts are yours to name.
 * Clobbered   The compute pipeline, compute descriptor set 0, and push constants.
 * Recording   Allocates no device memory, and compiles no pipeline unless you ask for PHASOR_FEATURE_COMPILE_ON_USE.
 *             A record that is refused has recorded nothing.
 * Submitting  A recorded command buffer may be dropped, or submitted any number of times, with the settings that it was
 *             recorded with. It stays good until the context is resized, or records a higher phasor_frame::number that
 *             is the same modulo frames_in_flight. So for N buffers recorded in advance, set frames_in_flight to N or
 *             more, and number them from 0.
 * Threads     One thread at a time for each context. Contexts are independent, and every function that takes none is
 *             thread-safe.
 * Errors      Nothing aborts, throws or prints. A function that fails leaves its outputs alone.
 * Structs     Those that begin with struct_size can grow. Start them from PHASOR_DEFAULTS, then set what you need.
 * Units       Radii are in pixels of the viewport's height, and are half-level radii: that of a lens's circle of
 *             confusion. Distances are along the view axis, in your scene's units. Colour is linear, premultiplied.
 */
#ifndef PHASOR_PHASOR_H
#define PHASOR_PHASOR_H

#include <stdint.h>
#include <vulkan/vulkan_core.h>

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
#define PHASOR_MAX_PASSES 64
#define PHASOR_MAX_EXACT_TEXELS 64
#define PHASOR_MAX_BLADES 16
#define PHASOR_MAX_APERTURE_SIDE 512

/* Declares `name`, a struct of `type`, with every default set: PHASOR_DEFAULTS(phasor_dof, dof); */
#define PHASOR_DEFAULTS(type, name)                                                                                    \
    type name;                                                                                                         \
    type##_defaults(&(name), sizeof(type))

/* ---- Results ---- */

typedef enum phasor_result {
    PHASOR_OK = 0,
    PHASOR_ERROR_INVALID_ARGUMENT = 1,
    PHASOR_ERROR_UNSUPPORTED = 2, /* past what the device can do */
    PHASOR_ERROR_OUT_OF_MEMORY = 3,
    PHASOR_ERROR_DEVICE_LOST = 4,
    PHASOR_ERROR_VULKAN = 5, /* any other failure of a Vulkan call */
    PHASOR_RESULT_MAX_ENUM = 0x7fffffff
} phasor_result;

/* One line on why this thread's latest failed call failed. Never null. Valid until the thread's next failure. */
PHASOR_API const char* phasor_last_error(void);

/* ---- Kernels ---- */

/* exp(-envelope r^2) (cos_weight cos(frequency r^2) + sin_weight sin(frequency r^2)). This struct never grows. */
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

/* ---- Contexts ---- */

typedef struct phasor_context phasor_context;

typedef enum phasor_quality {
    PHASOR_QUALITY_LOW = 0,
    PHASOR_QUALITY_MEDIUM = 1,
    PHASOR_QUALITY_HIGH = 2,
    PHASOR_QUALITY_MAX_ENUM = 0x7fffffff
} phasor_quality;

typedef enum phasor_feature {
    PHASOR_FEATURE_DOF = 1,  /* phasor_record_dof */
    PHASOR_FEATURE_BLUR = 2, /* phasor_record_blur; takes 68 bytes for each pixel of max_extent */
    /* Depth of field blurs alpha as it does colour. Otherwise each pixel keeps its alpha. */
    PHASOR_FEATURE_ALPHA = 4,
    /* Depth of field works in 32-bit floats, in twice the memory. Otherwise it packs a colour in 16 bits a primary or
     * fewer, which needs no device feature, and blurs colours up to 2.5e5 / exposure. */
    PHASOR_FEATURE_FLOAT32 = 8,
    /* Names each pass and pipeline for debuggers. The instance has VK_EXT_debug_utils enabled. */
    PHASOR_FEATURE_LABELS = 16,
    /* Depth of field counts its memory traffic, slowly, for phasor_frame::counters. */
    PHASOR_FEATURE_COUNTERS = 32,
    /* Depth of field sets aside memory for phasor_dof::exact: 132 bytes for each pixel of max_extent, or 156 with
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

/* A block from your allocator. This struct never grows. */
typedef struct phasor_allocation {
    VkDeviceMemory memory;
    VkDeviceSize offset;
    void* mapped; /* address of `offset`, for as long as the block lives; needed if HOST_VISIBLE was asked for */
    void* handle; /* yours, such as a VmaAllocation */
} phasor_allocation;

/* `properties` is DEVICE_LOCAL, or HOST_VISIBLE | HOST_COHERENT. `is_image` tells optimal images from buffers. */
typedef VkResult (*phasor_allocate_function)(void* user, const VkMemoryRequirements* requirements,
                                             VkMemoryPropertyFlags properties, VkBool32 is_image,
                                             phasor_allocation* allocation);
typedef void (*phasor_free_function)(void* user, const phasor_allocation* allocation);

typedef struct phasor_config {
    uint32_t struct_size;
    uint32_t features; /* phasor_feature bits; default PHASOR_FEATURE_DOF */

    /* Borrowed until phasor_destroy. The instance was created for Vulkan 1.1 or later. */
    PFN_vkGetInstanceProcAddr get_instance_proc_addr;
    VkInstance instance;
    VkPhysicalDevice physical_device;
    VkDevice device;

    VkExtent2D max_extent;      /* the largest viewport; see phasor_resize */
    phasor_quality max_quality; /* memory is set aside for this and all lower levels; default medium */
    /* Of the output's view: R16G16B16A16_SFLOAT (default), R32G32B32A32_SFLOAT, B10G11R11_UFLOAT_PACK32,
     * A2B10G10R10_UNORM_PACK32 or R8G8B8A8_UNORM. With PHASOR_FEATURE_COPY_OUT it is that of the output image, and may
     * also be R8G8B8A8_SRGB, B8G8R8A8_SRGB, B8G8R8A8_UNORM or A2R10G10B10_UNORM_PACK32. Colours are clamped to what it
     * holds. */
    VkFormat output_format;
    uint32_t frames_in_flight; /* 1 to 16; default 3 */
    uint32_t views_per_frame;  /* records that may share a phasor_frame::number, 1 to PHASOR_MAX_VIEWS; default 2 */

    VkPipelineCache pipeline_cache;              /* may be null */
    const VkAllocationCallbacks* host_callbacks; /* may be null; passed to Vulkan, and borrowed until phasor_destroy */
    phasor_allocate_function allocate;           /* null with `free` for vkAllocateMemory */
    phasor_free_function free;
    void* allocator_user;

    /* Of phasor_frame::depth; 1, the default, or 0 for the same. With more, colour is the resolved image, and the
     * samples say how each pixel on a silhouette divides. */
    VkSampleCountFlagBits depth_samples;
    uint32_t reserved; /* zero */
} phasor_config;

PHASOR_API void phasor_config_defaults(phasor_config* config, uint32_t struct_size);
/* The bytes of device memory that phasor_create would ask for. Allocates none. */
PHASOR_API phasor_result phasor_query_memory(const phasor_config* config, VkDeviceSize* bytes);
/* Allocates all memory and, without PHASOR_FEATURE_COMPILE_ON_USE, compiles all pipelines. */
PHASOR_API phasor_result phasor_create(const phasor_config* config, phasor_context** context);
/* Gives the context memory for another max_extent, and keeps its pipelines and each view's autofocus. The device has
 * finished with its records, and none is submitted again; phasor_frame::number may start afresh. The old memory is
 * freed last, so a failure leaves the context as it was. */
PHASOR_API phasor_result phasor_resize(phasor_context* context, VkExtent2D max_extent);

/* Call once the device has finished with the context's records, or is lost. Null is allowed. */
PHASOR_API void phasor_destroy(phasor_context* context);

/* ---- Recording ---- */

/* What one record did. */
typedef struct phasor_report {
    uint32_t struct_size;
    uint32_t dispatch_count;
    uint32_t barrier_count;
    uint32_t pass_count;
    /* Static strings, which may repeat. Pass i runs from timestamp i to timestamp i + 1. */
    const char* pass_names[PHASOR_MAX_PASSES];
    uint32_t part_count; /* see phasor_frame::fetches_per_part */
    uint32_t reserved;
} phasor_report;

PHASOR_API void phasor_report_defaults(phasor_report* report, uint32_t struct_size);

#define PHASOR_LAYOUT_OF_COLOUR VK_IMAGE_LAYOUT_MAX_ENUM

typedef struct phasor_frame {
    uint32_t struct_size;
    uint32_t first_timestamp; /* index into `timestamps` */
    VkCommandBuffer command_buffer;
    /* Counts your frames, and never falls. The device has finished frame `number - frames_in_flight` and all before. */
    uint64_t number;

    /* Views of type 2D, of an image or of one layer of an array, such as an eye's. Only depth may be multisampled. */
    VkImageView colour; /* sampled; any float, UNORM or sRGB format */
    VkImageView depth;  /* sampled; its first channel is read. Of a depth-stencil image, a view of depth alone.
                           The uniform blur needs none. */
    VkImageView
        output; /* storage, in phasor_config::output_format; not the colour image. Null with PHASOR_FEATURE_COPY_OUT. */
    VkImageLayout colour_layout; /* default SHADER_READ_ONLY_OPTIMAL */
    VkImageLayout depth_layout;  /* default SHADER_READ_ONLY_OPTIMAL */
    /* Lies inside all three images. Nothing outside it is read or written. */
    VkRect2D viewport;

    /* May be null, and must be unless the queue's family has timestampValidBits above 0. Phasor resets
     * PHASOR_MAX_PASSES + 1 queries from first_timestamp, and writes pass_count + 1. */
    VkQueryPool timestamps;
    phasor_report* report; /* may be null */
    /* May be null. With PHASOR_FEATURE_COUNTERS, a transfer writes four uint32_t to its start: texel fetches, and of
     * those how many were of 16 bytes; texel stores, and of those how many were of 16 bytes. */
    VkBuffer counters;

    /* May be null. With PHASOR_FEATURE_SHEET, a second surface for depth of field: premultiplied colour, and a depth in
     * the same convention as the frame's. Both are sampled, and made visible as colour and depth are. At each pixel the
     * sheet may lie in front of the frame, as glass, smoke or particles; there alpha 0 with colour is additive light.
     * Or it may lie behind, as a peeled surface that replaces the guess at what the frame hides. Clear it to zero
     * elsewhere. */
    VkImageView sheet;
    VkImageView sheet_depth;
    VkImageLayout sheet_layout;       /* default SHADER_READ_ONLY_OPTIMAL */
    VkImageLayout sheet_depth_layout; /* default SHADER_READ_ONLY_OPTIMAL */
    /* The part of both that shows the same view as `viewport`, at any smaller size or up to four times as large. With
     * the default, an extent of zero, it is `viewport`. */
    VkRect2D sheet_viewport;

    /* An exact mode at full detail can take seconds, which is longer than a GPU allows one submission. Unless this is
     * 0, the default, the frame is cut into parts of about so many texel fetches, and a record holds only `part`.
     * Record and submit each part in turn, from 0 up to phasor_report::part_count, with the same images and settings,
     * and with no other record of this context between them. Each counts as a record. */
    uint64_t fetches_per_part;
    uint32_t part;
    uint32_t reserved; /* zero */

    /* With PHASOR_FEATURE_COPY_OUT, the image to write, which has TRANSFER_DST usage. A transfer fills the viewport of
     * its first level. Your barriers stay those of a storage image, but for the layouts. */
    VkImage output_image;
    uint32_t output_layer;
    /* The layout that output_image has on entry. UNDEFINED discards the whole layer. The default,
     * PHASOR_LAYOUT_OF_COLOUR, is whatever colour_layout is, which is right for output in place. */
    VkImageLayout output_layout;
    VkImageLayout final_layout; /* on exit, such as PRESENT_SRC_KHR; the default, UNDEFINED, stands for output_layout */
    uint32_t reserved_too;      /* zero */
} phasor_frame;

PHASOR_API void phasor_frame_defaults(phasor_frame* frame, uint32_t struct_size);

/* ---- Uniform blur ---- */

typedef struct phasor_blur {
    uint32_t struct_size;
    float radius;                /* 0 to PHASOR_MAX_BLUR_RADIUS; default 8 */
    const phasor_kernel* kernel; /* null for the equal-ripple disc of 6; read during the call only */
    /* Run each component at full resolution, as the article does. Otherwise large radii run at reduced resolution. */
    VkBool32 exact;
    uint32_t reserved; /* zero */
    /* As in phasor_dof, or 0 for 1. Any but 1 runs as `exact` does, and takes as long. */
    float pixel_aspect;
    uint32_t reserved_too; /* zero */
} phasor_blur;

PHASOR_API void phasor_blur_defaults(phasor_blur* blur, uint32_t struct_size);
/* Convolves all four channels, repeating the viewport's edge. NaN and infinity count as zero. */
PHASOR_API phasor_result phasor_record_blur(phasor_context* context, const phasor_frame* frame,
                                            const phasor_blur* blur);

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
 * on its lit part, and sized by its outline at half of its level. This struct never grows. */
typedef struct phasor_aperture_image {
    uint32_t width, height; /* 1 to PHASOR_MAX_APERTURE_SIDE */
    const float* pixels;    /* linear red, green and blue, in rows from the top; zero or more, and not all zero */
} phasor_aperture_image;

/* Any of these may change from one record to the next. */
typedef struct phasor_dof {
    uint32_t struct_size;
    phasor_quality quality; /* at most phasor_config::max_quality; default medium */
    /* Read during the call only. Lights show its profile up to its rim, ripple included. With null, the default, they
     * are clean discs, and exact mode runs the equal-ripple disc of 6. */
    const phasor_kernel* kernel;
    phasor_mode mode; /* default lens */

    /* 1 / distance = (m[0] depth + m[1]) / (m[2] depth + m[3]); see phasor_dof_set_projection. The default,
     * {0, 1, 1, 0}, is linear depth, and {1, 0, 0, 1} is disparity. A negative or non-finite result counts as sky. */
    float depth_mapping[4];
    float sky_depth; /* this depth value counts as infinitely far; default -1 */

    float focus;           /* distance, above 0; default 10 */
    float infinity_radius; /* radius of what is infinitely far, 0 or more; default 0. See phasor_dof_set_lens. */
    /* Tilt-shift: 1 / focus is scaled by 1 + tilt . p, where p runs from -1 to 1 rightwards and downwards. */
    float tilt[2];

    /* Artist's mode, as distances: near_ramp >= 0 in front of sharp_from, far_ramp >= 0 behind sharp_to. */
    float sharp_from, sharp_to; /* default 5, 15 */
    float near_ramp, far_ramp;  /* default 4, 30 */

    float near_strength, far_strength; /* scale the radius on each side, 0 or more; default 1 */
    float near_limit, far_limit;       /* then cap it, 0 to PHASOR_MAX_DOF_RADIUS (default). Lower ones skip passes. */

    float squeeze;      /* anamorphic: discs are this many times as tall as wide, 0.25 to 4; default 1 */
    float pixel_aspect; /* width over height of a viewport pixel once displayed, 0.25 to 4; default 1 */

    float exposure; /* what you multiply colour by before tone mapping, 1e-6 to 1e6; default 1 */
    /* For clipped sources: as exposed colour rises from the threshold (0 to 0.999; default 0.99) to 1, defocused light
     * gains up to `highlight_boost` (0, the default, to 1000) times itself. */
    float highlight_boost, highlight_threshold;

    /* Autofocus, in lens mode: the device focuses on the median of a square, 4 % of the frame's height, round a
     * point (0 to 1; default the centre). The lens's aperture stays as `focus` and `infinity_radius` give it. */
    VkBool32 autofocus;
    float autofocus_point[2];
    float autofocus_time; /* seconds to go 63 % of the way, 0 to jump; default 0.2 */
    float delta_time;     /* seconds since this view's last record; default 1 / 60 */
    uint32_t view;        /* whose focus to carry from frame to frame, below PHASOR_MAX_VIEWS; default 0 */

    phasor_debug_view debug_view;

    /* The article to the letter, too slow for a game: every component of every layer through RGBA32F images, with no
     * light taken out; see exact_texels. Rings show as designed, so colours may be negative. `quality` has no
     * effect. Needs PHASOR_FEATURE_EXACT. */
    VkBool32 exact;
    /* After TAA or MSAA, a pixel on a silhouette mixes two surfaces and has one depth. This, the default, sends each
     * share to its own surface. Turn it off for aliased frames, which have no such pixel. */
    VkBool32 unmix_edges;

    /* The aperture. All default to 0. Blades, cat's eye, a fringe and an image need PHASOR_FEATURE_APERTURE, and are
     * refused in exact mode. They combine with each other and with `squeeze`. A radius is that of the disc of equal
     * area, before the barrel clips it. In front of the focus a shape is turned by half a turn. */
    uint32_t blades;      /* 3 to PHASOR_MAX_BLADES, or 0 for round */
    float blade_rotation; /* degrees clockwise, of blades and image; at 0 a corner points up behind the focus */
    float blade_curve;    /* 0, straight, to 1, round */
    float cats_eye;       /* 0 to 1, at which the barrel leaves discs in the viewport's corners half as wide */
    float fringe;         /* -1 to 1; above 0, rims are green behind the focus and magenta in front */
    uint32_t reserved;    /* zero */
    /* May be null; read during the call only. Lights show it in place of the kernel's profile. */
    const phasor_aperture_image* aperture_image;

    /* The frame that the lens covers, counted from the viewport's corner, for a viewport that is a crop of it or has
     * overscan. Tilt, cat's eye and the autofocus point follow it. With the default, an extent of zero, it is the
     * viewport. */
    VkRect2D frame_window;

    /* Exact mode's dial of speed against detail, 0 to PHASOR_MAX_EXACT_TEXELS. A layer's resolution is halved for as
     * long as its radius keeps this many texels, layers lie farther apart to match, and taps end where the kernel has
     * fallen under a tenth of its ripple. With 8, the default, the rings still show and a GPU should keep up with a
     * slider. With 0, layers have full resolution up to 48 px and whole tails; see phasor_frame::fetches_per_part. */
    uint32_t exact_texels;
    uint32_t reserved_too; /* zero */
} phasor_dof;

PHASOR_API void phasor_dof_defaults(phasor_dof* dof, uint32_t struct_size);

/* Sets depth_mapping and sky_depth from the matrix that made the depth buffer: perspective or orthographic, standard
 * or reversed, finite or infinite, either handedness. It is column-major, as in GLSL, and maps depth to [0, 1].
 * `clear_depth` is what the buffer was cleared to. A transposed matrix is refused. */
PHASOR_API phasor_result phasor_dof_set_projection(phasor_dof* dof, const float projection[16], float clear_depth);

typedef struct phasor_lens {
    uint32_t struct_size;
    float focal_length_mm; /* default 50 */
    float f_stop;          /* default 2.8; infinity is a pinhole */
    float sensor_width_mm; /* of what the viewport's width shows; default 36 */
    float focus;           /* in scene units, beyond the focal length; default 10 */
    float metres_per_unit; /* default 1 */
} phasor_lens;

PHASOR_API void phasor_lens_defaults(phasor_lens* lens, uint32_t struct_size);
/* Sets focus and infinity_radius for a thin lens. Reads dof->pixel_aspect. */
PHASOR_API phasor_result phasor_dof_set_lens(phasor_dof* dof, const phasor_lens* lens, uint32_t viewport_width);

/* What is in focus, behind nothing defocused and on no silhouette, comes out bit for bit. NaN and infinity count as
 * zero, and so do negative colours once blurred. */
PHASOR_API phasor_result phasor_record_dof(phasor_context* context, const phasor_frame* frame, const phasor_dof* dof);

#ifdef __cplusplus
}
#endif

#endif
