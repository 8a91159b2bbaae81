/* Phasor 2.0.0 for Direct3D 12. It mirrors phasor.h, and settings.h has what a frame is to look like, and the rules for
 * errors, structs and units.
 *
 * Create a context, record into your command list once for each view of each frame, destroy the context.
 *
 * Device      Feature level 11_0, on one node. No optional feature is needed, and the library imports no DLL of
 *             Direct3D.
 * Queue       Direct or compute. Execute all of a context's records on one queue, because they share its working
 *             memory. Phasor never executes a list, and never waits.
 * On entry    Outside a render pass. Every subresource of each image is in the state that you name with it. On a
 *             compute list, that must be a state which such a list can leave and enter.
 * On exit     Each is in that state again, and the output is ready for whatever the state allows. So you need no
 *             barrier of your own, and PHASOR_FEATURE_BARRIERS changes nothing.
 * Clobbered   The descriptor heaps, the pipeline state, and the compute root signature with its arguments. Set your
 *             own heaps again afterwards, and then your descriptor tables.
 * Recording   Creates no resource or heap, and no pipeline unless you ask for PHASOR_FEATURE_COMPILE_ON_USE. A record
 *             that is refused has recorded nothing.
 * Executing   A recorded list may be dropped, or executed any number of times. It stays good until the context is
 *             resized, or records a higher number that is the same modulo frames_in_flight.
 * Threads     One thread at a time for each context.
 * Shaders     They are compiled when the library is built, for depth with 1 or 4 samples, and without
 *             PHASOR_FEATURE_FLOAT32 or PHASOR_FEATURE_COUNTERS. docs/windows.md says how to build it for more.
 */
#ifndef PHASOR_D3D12_H
#define PHASOR_D3D12_H

#include <d3d12.h>

#include <phasor/settings.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Contexts ---- */

typedef struct phasor_d3d12_context phasor_d3d12_context;

/* A block from your allocator. */
typedef struct phasor_d3d12_allocation {
    ID3D12Heap* heap;
    UINT64 offset;
    void* handle; /* yours, such as a D3D12MA::Allocation */
} phasor_d3d12_allocation;

/* `type` is DEFAULT or UPLOAD. `flags` is ALLOW_ONLY_BUFFERS or ALLOW_ONLY_NON_RT_DS_TEXTURES. */
typedef HRESULT (*phasor_d3d12_allocate_function)(void* user, const D3D12_RESOURCE_ALLOCATION_INFO* needs,
                                                  D3D12_HEAP_TYPE type, D3D12_HEAP_FLAGS flags,
                                                  phasor_d3d12_allocation* allocation);
typedef void (*phasor_d3d12_free_function)(void* user, const phasor_d3d12_allocation* allocation);

typedef struct phasor_d3d12_config {
    uint32_t struct_size;
    uint32_t features;    /* phasor_feature bits; default PHASOR_FEATURE_DOF. The labels are events for PIX. */
    ID3D12Device* device; /* borrowed until phasor_d3d12_destroy */

    phasor_extent max_extent;   /* the largest viewport; see phasor_d3d12_resize */
    phasor_quality max_quality; /* memory is set aside for this and all lower levels; default medium */
    /* Of the output's view: R16G16B16A16_FLOAT (default), R32G32B32A32_FLOAT, R11G11B10_FLOAT, R10G10B10A2_UNORM or
     * R8G8B8A8_UNORM. */
    DXGI_FORMAT output_format;
    /* Of the depth image; default 1. With more, colour is the resolved image. */
    uint32_t depth_samples;
    uint32_t frames_in_flight; /* 1 to 16; default 3 */
    uint32_t views_per_frame;  /* records that may share a number, 1 to PHASOR_MAX_VIEWS; default 2 */

    /* Null with `free` for CreateHeap. Only the few bytes of the autofocus come from elsewhere. */
    phasor_d3d12_allocate_function allocate;
    phasor_d3d12_free_function free;
    void* allocator_user;
} phasor_d3d12_config;

PHASOR_API void phasor_d3d12_config_defaults(phasor_d3d12_config* config, uint32_t struct_size);
/* The bytes of memory that phasor_d3d12_create would ask for. Allocates none. */
PHASOR_API phasor_result phasor_d3d12_query_memory(const phasor_d3d12_config* config, uint64_t* bytes);
/* Allocates all memory and, without PHASOR_FEATURE_COMPILE_ON_USE, creates all pipelines. */
PHASOR_API phasor_result phasor_d3d12_create(const phasor_d3d12_config* config, phasor_d3d12_context** context);
/* Gives the context memory for another max_extent, and keeps its pipelines and each view's autofocus. The device has
 * finished with its records, and none is executed again; their numbers may start afresh. The old memory is freed last,
 * so a failure leaves the context as it was. */
PHASOR_API phasor_result phasor_d3d12_resize(phasor_d3d12_context* context, phasor_extent max_extent);
/* Call once the device has finished with the context's records, or is removed. Null is allowed. */
PHASOR_API void phasor_d3d12_destroy(phasor_d3d12_context* context);

/* ---- Recording ---- */

/* The first level of a 2-D texture that is no array. Phasor makes its own views. */
typedef struct phasor_d3d12_image {
    ID3D12Resource* resource;
    D3D12_RESOURCE_STATES state; /* on entry and on exit */
    /* Of the view. With the default, UNKNOWN, it is the resource's own; for a typeless one, the float, depth or UNORM
     * format of its family. */
    DXGI_FORMAT format;
} phasor_d3d12_image;

typedef struct phasor_d3d12_frame {
    uint32_t struct_size;
    uint32_t first_timestamp; /* index into `timestamps` */
    ID3D12GraphicsCommandList* command_list;
    /* Counts your frames, and never falls. The device has finished frame `number - frames_in_flight` and all before. */
    uint64_t number;

    /* The inputs' default state is NON_PIXEL_SHADER_RESOURCE, and the output's is UNORDERED_ACCESS. */
    phasor_d3d12_image colour; /* any float, UNORM or sRGB format */
    phasor_d3d12_image depth;  /* its first channel is read; the uniform blur needs none */
    /* It allows unordered access, and is no input. With PHASOR_FEATURE_COPY_OUT it is copied to, so it needs no flag,
     * and may be the colour image, with the same state. */
    phasor_d3d12_image output;
    /* Lies inside all three images, unless depth has its own. Nothing outside it is read or written. */
    phasor_rect viewport;

    /* Under an upscaler, the part of `depth` that shows the same view as `viewport`. It is no larger than that. With
     * the default, an extent of zero, it is `viewport`. */
    phasor_rect depth_viewport;
    /* How far the picture in `depth` has moved right and down from that in `colour`, in its own texels, from -1 to 1.
     * That is this frame's jitter if TAA or an upscaler has taken it out of the colour, and otherwise zero. */
    float depth_jitter[2];

    /* With PHASOR_FEATURE_SHEET, a second surface, as phasor.h describes it. The resources may both be null. */
    phasor_d3d12_image sheet, sheet_depth;
    phasor_rect sheet_viewport; /* with the default, an extent of zero, it is `viewport` */

    /* May be null. It has PHASOR_MAX_PASSES + 1 timestamp queries from first_timestamp. Phasor ends pass_count + 1 of
     * them, which are yours to resolve. */
    ID3D12QueryHeap* timestamps;
    phasor_report* report; /* may be null */

    /* Unless this is 0, the default, the frame is cut into parts of about so many texel fetches, and a record holds
     * only `part`. Record and execute each in turn, from 0 up to phasor_report::part_count, with the same images and
     * settings, and with no other record of this context between them. That keeps a slow exact mode under Windows's
     * watchdog. */
    uint64_t fetches_per_part;
    uint32_t part;
} phasor_d3d12_frame;

PHASOR_API void phasor_d3d12_frame_defaults(phasor_d3d12_frame* frame, uint32_t struct_size);

/* These give the pictures that phasor_record_blur and phasor_record_dof do. */
PHASOR_API phasor_result phasor_d3d12_record_blur(phasor_d3d12_context* context, const phasor_d3d12_frame* frame,
                                                  const phasor_blur* blur);
PHASOR_API phasor_result phasor_d3d12_record_dof(phasor_d3d12_context* context, const phasor_d3d12_frame* frame,
                                                 const phasor_dof* dof);

#ifdef __cplusplus
}
#endif

#endif
