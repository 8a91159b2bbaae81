/* Phasor 2.0.0: depth of field and lens blur for Vulkan, by Olli Niemitalo's circularly symmetric convolution (2010).
 *
 * Create a context, record into your command buffer once for each view of each frame, destroy the context.
 * settings.h has what a frame is to look like, and the rules for errors, structs and units.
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
 */
#ifndef PHASOR_PHASOR_H
#define PHASOR_PHASOR_H

#include <vulkan/vulkan_core.h>

#ifndef PHASOR_RECT
#define PHASOR_RECT VkRect2D
#endif
#include <phasor/settings.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Contexts ---- */

typedef struct phasor_context phasor_context;

/* A block from your allocator. */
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

    /* Of phasor_frame::depth; default 1. With more, colour is the resolved image, and the
     * samples say how each pixel on a silhouette divides. */
    VkSampleCountFlagBits depth_samples;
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
    /* Lies inside all three images, unless depth has its own. Nothing outside it is read or written. */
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
     * elsewhere. Where you have no depth for it, give NaN: it then lies in front, and is blurred only where it
     * covers a foreground. */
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

    /* With PHASOR_FEATURE_COPY_OUT, the image to write, which has TRANSFER_DST usage. A transfer fills the viewport of
     * its first level. Your barriers stay those of a storage image, but for the layouts. */
    VkImage output_image;
    uint32_t output_layer;
    /* The layout that output_image has on entry. UNDEFINED discards the whole layer. The default,
     * PHASOR_LAYOUT_OF_COLOUR, is whatever colour_layout is, which is right for output in place. */
    VkImageLayout output_layout;
    VkImageLayout final_layout; /* on exit, such as PRESENT_SRC_KHR; the default, UNDEFINED, stands for output_layout */

    /* Under an upscaler, the part of `depth` that shows the same view as `viewport`. It is no larger than that. With
     * the default, an extent of zero, it is `viewport`. */
    VkRect2D depth_viewport;
    /* How far the picture in `depth` has moved right and down from that in `colour`, in its own texels, from -1 to 1.
     * That is this frame's jitter if TAA or an upscaler has taken it out of the colour, and otherwise zero. */
    float depth_jitter[2];
} phasor_frame;

PHASOR_API void phasor_frame_defaults(phasor_frame* frame, uint32_t struct_size);

/* Convolves all four channels, repeating the viewport's edge. NaN and infinity count as zero. */
PHASOR_API phasor_result phasor_record_blur(phasor_context* context, const phasor_frame* frame,
                                            const phasor_blur* blur);

/* What is in focus, behind nothing defocused and on no silhouette, comes out bit for bit. NaN and infinity count as
 * zero, and so do negative colours once blurred. */
PHASOR_API phasor_result phasor_record_dof(phasor_context* context, const phasor_frame* frame, const phasor_dof* dof);

#ifdef __cplusplus
}
#endif

#endif
