/* Phasor as plain data, for those who write a back end: the memory that an effect needs, its shaders, and the passes
 * and barriers of each frame. This header names no graphics API. Phasor's own back ends use nothing else of the core.
 * docs/extending.md goes through one, and settings.h has the rules for errors, structs and units.
 *
 * One thread at a time may use a planner, or a phasor_settings. */
#ifndef PHASOR_PLAN_H
#define PHASOR_PLAN_H

#include <phasor/settings.h>

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Planners ---- */

/* Those up to RGBA32_FLOAT can be an output's. */
typedef enum phasor_format {
    PHASOR_FORMAT_RGBA8_UNORM,
    PHASOR_FORMAT_RGBA8_SRGB,
    PHASOR_FORMAT_BGRA8_UNORM,
    PHASOR_FORMAT_BGRA8_SRGB,
    PHASOR_FORMAT_RGB10A2_UNORM, /* red in the lowest bits */
    PHASOR_FORMAT_BGR10A2_UNORM,
    PHASOR_FORMAT_RG11B10_FLOAT,
    PHASOR_FORMAT_RGBA16_FLOAT,
    PHASOR_FORMAT_RGBA32_FLOAT,
    PHASOR_FORMAT_RGBA16_UINT,
    PHASOR_FORMAT_RGBA16_SINT,
    PHASOR_FORMAT_RGBA32_UINT,
    PHASOR_FORMAT_RG32_UINT,
    PHASOR_FORMAT_RG32_FLOAT,
    PHASOR_FORMAT_R32_UINT,
    PHASOR_FORMAT_R32_FLOAT,
    PHASOR_FORMAT_MAX_ENUM = 0x7fffffff
} phasor_format;

/* What a plan is made for. */
typedef struct phasor_setup {
    uint32_t struct_size;
    uint32_t features;           /* phasor_feature bits; default PHASOR_FEATURE_DOF */
    phasor_extent max_extent;    /* of the largest viewport */
    phasor_quality max_quality;  /* default medium */
    phasor_format output_format; /* default RGBA16_FLOAT. The sRGB and BGR ones need PHASOR_FEATURE_COPY_OUT. */
    uint32_t depth_samples;      /* a power of two up to 64; default 1 */
} phasor_setup;

typedef struct phasor_planner phasor_planner;

PHASOR_API void phasor_setup_defaults(phasor_setup* setup, uint32_t struct_size);
PHASOR_API phasor_result phasor_planner_create_dof(const phasor_setup* setup, phasor_planner** planner);
PHASOR_API phasor_result phasor_planner_create_blur(const phasor_setup* setup, phasor_planner** planner);
/* Null is allowed. */
PHASOR_API void phasor_planner_destroy(phasor_planner* planner);

/* ---- What lasts as long as the planner ---- */

/* Every resource has a number, below PHASOR_MAX_RESOURCES. These are the caller's images, which are 2-D. With
 * PHASOR_FEATURE_COPY_OUT the plan has an output of its own: after a frame's last part, copy its bits from its corner
 * to the viewport of the caller's. */
enum {
    PHASOR_IMAGE_COLOUR,
    PHASOR_IMAGE_DEPTH, /* multisampled if phasor_setup::depth_samples says so */
    PHASOR_IMAGE_OUTPUT,
    PHASOR_IMAGE_SHEET,
    PHASOR_IMAGE_SHEET_DEPTH,
    /* The plan's own resources start here, with the four words that PHASOR_FEATURE_COUNTERS counts in. */
    PHASOR_BUFFER_COUNTERS,
    PHASOR_MAX_RESOURCES = 64
};

typedef enum phasor_resource_kind {
    PHASOR_RESOURCE_IMAGE,     /* to sample and to store to */
    PHASOR_RESOURCE_SAMPLER,   /* it filters linearly, and repeats the edge */
    PHASOR_RESOURCE_BUFFER,    /* a storage buffer */
    PHASOR_RESOURCE_CONSTANTS, /* a uniform buffer */
    PHASOR_RESOURCE_LISTS,     /* a storage buffer that passes are also dispatched from */
    PHASOR_RESOURCE_STATE      /* a storage buffer that starts at zero. Keep its contents through frames and resizes. */
} phasor_resource_kind;

/* How often a buffer's uploads differ. Tables are large and seldom change, so you may compare before you copy. */
typedef enum phasor_update { PHASOR_UPDATE_NEVER, PHASOR_UPDATE_ALWAYS, PHASOR_UPDATE_WHEN_CHANGED } phasor_update;

typedef struct phasor_resource {
    int32_t id;
    phasor_resource_kind kind;

    phasor_format format;
    phasor_extent extent;
    uint32_t slices; /* zero for an image that is not an array */

    size_t bytes;
    size_t cleared_bytes; /* from its start; see phasor_frame_plan::clears */
    phasor_update update;
} phasor_resource;

typedef enum phasor_binding_type {
    PHASOR_BINDING_SAMPLER,
    PHASOR_BINDING_SAMPLED_IMAGE,
    PHASOR_BINDING_STORAGE_IMAGE,
    PHASOR_BINDING_CONSTANTS,
    PHASOR_BINDING_READ_ONLY_BUFFER,
    PHASOR_BINDING_BUFFER
} phasor_binding_type;

/* All are in descriptor set 0. */
typedef struct phasor_binding {
    int32_t number;
    phasor_binding_type type;
} phasor_binding;

/* A compute pipeline. Its entry point is `main`. */
typedef struct phasor_shader {
    /* That of its file, and then its variant. Among setups that differ only in size and quality, one name is one
     * module, so pipelines can be kept by it. */
    const char* name;
    const phasor_binding* bindings;
    size_t binding_count;
    uint32_t push_bytes;
    uint32_t group_size[3];
} phasor_shader;

/* A shader with the resource for each of its bindings, in their order. */
typedef struct phasor_step {
    size_t shader;
    const int32_t* resources;
} phasor_step;

typedef struct phasor_plan {
    const phasor_resource* resources;
    size_t resource_count;
    const phasor_shader* shaders;
    size_t shader_count;
    const phasor_step* steps;
    size_t step_count;
} phasor_plan;

/* Null for a null planner. */
PHASOR_API const phasor_plan* phasor_planner_plan(const phasor_planner* planner);

typedef struct phasor_code {
    const uint32_t* words;
    size_t word_count;
} phasor_code;

/* A shader's SPIR-V 1.3, with no specialisation constant. It lasts until the next call. Without `may_unroll`, its loops
 * do not ask to be unrolled, which some compilers take minutes over. */
PHASOR_API phasor_result phasor_planner_code(phasor_planner* planner, size_t shader, phasor_bool may_unroll,
                                             phasor_code* code);

typedef struct phasor_placement {
    /* You set these. A size of zero leaves the resource out, and only images take part. */
    uint64_t size, alignment;
    /* The block of memory that it lies in, counted from 0, and where. A block ends with the last image in it, and is
     * no larger than 256 MiB or than its largest image. */
    size_t block;
    uint64_t offset;
} phasor_placement;

/* Optional: lets images that are never alive together share memory. There is a placement for each of the plan's
 * resources. Call it before the first frame, since the barriers of later ones allow for it. */
PHASOR_API phasor_result phasor_planner_share_memory(phasor_planner* planner, phasor_placement* placements);

/* ---- Frames ---- */

/* Where one frame lies in the caller's images. */
typedef struct phasor_target {
    uint32_t struct_size;
    /* Unless fetches_per_part is 0, the default, a frame is cut into parts of about so many texel fetches. Plan and
     * submit each in turn, with the same settings, so that none runs for long. */
    uint32_t part;
    uint64_t fetches_per_part;
    phasor_rect viewport;
    phasor_rect sheet_viewport; /* with the default, an extent of zero, the frame has no sheet */
    phasor_rect depth_viewport; /* and here the depth has `viewport`; phasor_frame says more of these two */
    float depth_jitter[2];
} phasor_target;

typedef enum phasor_access {
    PHASOR_ACCESS_READ = 1,      /* a shader samples it, or reads it as a storage buffer */
    PHASOR_ACCESS_WRITE = 2,     /* a shader stores to it, and may read it too */
    PHASOR_ACCESS_CONSTANTS = 4, /* a shader reads it as a uniform buffer */
    PHASOR_ACCESS_GROUPS = 8,    /* a pass is dispatched from it */
    PHASOR_ACCESS_TRANSFER = 16, /* an upload or a clear writes it */
    PHASOR_ACCESS_EARLIER = 32   /* whatever an earlier frame or part last did with it */
} phasor_access;

/* The accesses `after` must wait for those `before`, and see what they wrote. Reads are gathered, so none stands
 * between two of them. With nothing before, an image begins its life: its contents are not needed, and earlier passes
 * must be done with its memory. The caller's images have none before their first use. */
typedef struct phasor_barrier {
    int32_t resource;
    uint32_t before, after; /* phasor_access bits */
} phasor_barrier;

/* How many work groups a pass has: `counts`, or three words that an earlier pass wrote to a buffer. */
typedef struct phasor_groups {
    uint32_t counts[3];
    int32_t resource; /* zero for `counts` */
    uint32_t offset;  /* in bytes */
} phasor_groups;

typedef struct phasor_push_constants {
    uint32_t words[12];
} phasor_push_constants;

typedef struct phasor_pass {
    const char* name; /* a static string; time and label neighbours of one name as one */
    size_t step;
    phasor_groups groups;
    phasor_push_constants constants; /* the first phasor_shader::push_bytes of them */
    const phasor_barrier* barriers;  /* they come before it, all at once */
    size_t barrier_count;
} phasor_pass;

/* To the start of a buffer. */
typedef struct phasor_upload {
    int32_t resource;
    const void* data;
    size_t bytes;
} phasor_upload;

/* Carry these out in order. Every frame lists all the uploads that it needs, so none depends on an earlier one having
 * been submitted. It all lasts until the planner's next frame. */
typedef struct phasor_frame_plan {
    const phasor_barrier* barriers; /* against earlier frames and parts */
    size_t barrier_count;
    const phasor_upload* uploads;
    size_t upload_count;
    const int32_t* clears; /* the buffers whose cleared_bytes are to be set to zero */
    size_t clear_count;
    const phasor_pass* passes;
    size_t pass_count;
    uint32_t part_count;
} phasor_frame_plan;

PHASOR_API void phasor_target_defaults(phasor_target* target, uint32_t struct_size);
/* Each takes a planner of its own kind, and checks the settings. */
PHASOR_API phasor_result phasor_plan_dof(phasor_planner* planner, const phasor_target* target, const phasor_dof* dof,
                                         phasor_frame_plan* frame);
PHASOR_API phasor_result phasor_plan_blur(phasor_planner* planner, const phasor_target* target, const phasor_blur* blur,
                                          phasor_frame_plan* frame);

/* For a back end's own failures: phasor_last_error then gives a copy of the message. Returns `result`. */
PHASOR_API phasor_result phasor_report_failure(phasor_result result, const char* message);

/* ---- Settings by name, for languages that cannot fill a phasor_dof ---- */

typedef struct phasor_settings phasor_settings;

/* Null if the host has too little memory. */
PHASOR_API phasor_settings* phasor_settings_create(void);
PHASOR_API void phasor_settings_destroy(phasor_settings* settings);
/* Goes back to the defaults. */
PHASOR_API void phasor_settings_reset(phasor_settings* settings);

/* `name` is a member of phasor_dof as C spells it, such as "tilt[0]"; or "lens." and one of phasor_lens, but for its
 * focus. With any of the second kind, the lens decides infinity_radius. */
PHASOR_API phasor_result phasor_settings_set_number(phasor_settings* settings, const char* name, double value);
PHASOR_API phasor_result phasor_settings_set_projection(phasor_settings* settings, const float projection[16],
                                                        float clear_depth);
/* Each component is four numbers, in the order of phasor_component. */
PHASOR_API phasor_result phasor_settings_set_kernel(phasor_settings* settings, const double* numbers,
                                                    uint32_t component_count);
PHASOR_API phasor_result phasor_settings_set_builtin_kernel(phasor_settings* settings, phasor_family family,
                                                            uint32_t component_count);
/* Copies the pixels, which are as in phasor_aperture_image. */
PHASOR_API phasor_result phasor_settings_set_aperture(phasor_settings* settings, uint32_t width, uint32_t height,
                                                      const float* pixels, size_t number_count);
/* As phasor_plan_dof. */
PHASOR_API phasor_result phasor_plan_settings(phasor_planner* planner, const phasor_target* target,
                                              const phasor_settings* settings, phasor_frame_plan* frame);

#ifdef __cplusplus
}
#endif

#endif
