/* As much of an engine as the example needs. */
#ifndef ENGINE_H
#define ENGINE_H

#ifdef VK_NO_PROTOTYPES
#error "Phasor's own compile options have leaked"
#endif

#include <volk.h>

#include <phasor/phasor.h>

typedef struct Engine {
    VkInstance instance;
    VkPhysicalDevice physical_device;
    VkDevice device;
    VkExtent2D size;
    VkImageView colour, depth, blurred;
    float projection[16];
    uint64_t frame_number;
    phasor_context* phasor;
} Engine;

phasor_result start_depth_of_field(Engine* engine);
phasor_result record_depth_of_field(const Engine* engine, VkCommandBuffer commands);

#endif
