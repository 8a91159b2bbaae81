/* Renders one light in the sky, and checks that it became the disc that the lens predicts. */
#include "engine.h"

#include <stdio.h>
#include <stdlib.h>

enum { SIZE = 128 };

static void require(int condition, const char* what) {
    if (!condition) {
        fprintf(stderr, "%s failed. %s\n", what, phasor_last_error());
        exit(1);
    }
}
#define CHECK(call) require((call) == 0, #call)

static Engine engine = {.size = {SIZE, SIZE}, .projection = {1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 0, -1, 0, 0, 0.1f, 0}};
static VkCommandBuffer commands;
static const VkImageSubresourceRange whole = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};

static void start_vulkan(void) {
    const VkApplicationInfo application = {VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_1};
    const VkInstanceCreateInfo instance = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .pApplicationInfo = &application};
    CHECK(volkInitialize());
    CHECK(vkCreateInstance(&instance, NULL, &engine.instance));
    volkLoadInstance(engine.instance);
    uint32_t count = 1;
    require(vkEnumeratePhysicalDevices(engine.instance, &count, &engine.physical_device) >= 0 && count,
            "finding a device");
    const float priority = 1;
    const VkDeviceQueueCreateInfo queue = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1,
                                           .pQueuePriorities = &priority};
    const VkDeviceCreateInfo device = {VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, .queueCreateInfoCount = 1,
                                       .pQueueCreateInfos = &queue};
    CHECK(vkCreateDevice(engine.physical_device, &device, NULL, &engine.device));

    const VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    VkCommandBufferAllocateInfo buffer = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, .commandBufferCount = 1};
    const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    CHECK(vkCreateCommandPool(engine.device, &pool, NULL, &buffer.commandPool));
    CHECK(vkAllocateCommandBuffers(engine.device, &buffer, &commands));
    CHECK(vkBeginCommandBuffer(commands, &begin));
}

/* A linear image that the host can see, as a software driver's first memory type allows. Returns its zeroed texels. */
static uint16_t* make_image(VkImageUsageFlags usage, VkImageLayout layout, VkImageView* view) {
    const VkImageCreateInfo info = {VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                    .imageType = VK_IMAGE_TYPE_2D,
                                    .format = VK_FORMAT_R16G16B16A16_SFLOAT,
                                    .extent = {SIZE, SIZE, 1},
                                    .mipLevels = 1,
                                    .arrayLayers = 1,
                                    .samples = VK_SAMPLE_COUNT_1_BIT,
                                    .tiling = VK_IMAGE_TILING_LINEAR,
                                    .usage = usage,
                                    .initialLayout = VK_IMAGE_LAYOUT_PREINITIALIZED};
    VkImage image;
    VkMemoryRequirements needs;
    VkDeviceMemory memory;
    uint16_t* texels;
    CHECK(vkCreateImage(engine.device, &info, NULL, &image));
    vkGetImageMemoryRequirements(engine.device, image, &needs);
    const VkMemoryAllocateInfo block = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = needs.size};
    CHECK(vkAllocateMemory(engine.device, &block, NULL, &memory));
    CHECK(vkBindImageMemory(engine.device, image, memory, 0));
    CHECK(vkMapMemory(engine.device, memory, 0, VK_WHOLE_SIZE, 0, (void**)&texels));
    for (int i = 0; i < 4 * SIZE * SIZE; ++i)
        texels[i] = 0;
    const VkImageViewCreateInfo seen = {VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, .image = image,
                                        .viewType = VK_IMAGE_VIEW_TYPE_2D, .format = info.format,
                                        .subresourceRange = whole};
    CHECK(vkCreateImageView(engine.device, &seen, NULL, view));
    const VkImageMemoryBarrier barrier = {VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                          .dstAccessMask = VK_ACCESS_SHADER_READ_BIT | VK_ACCESS_SHADER_WRITE_BIT,
                                          .oldLayout = info.initialLayout,
                                          .newLayout = layout,
                                          .image = image,
                                          .subresourceRange = whole};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_HOST_BIT, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT, 0, 0, NULL, 0,
                         NULL, 1, &barrier);
    return texels;
}

int main(void) {
    start_vulkan();
    uint16_t* colour = make_image(VK_IMAGE_USAGE_SAMPLED_BIT, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL, &engine.colour);
    make_image(VK_IMAGE_USAGE_SAMPLED_BIT, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL, &engine.depth);
    const uint16_t* blurred = make_image(VK_IMAGE_USAGE_STORAGE_BIT, VK_IMAGE_LAYOUT_GENERAL, &engine.blurred);
    colour[4 * (SIZE * SIZE / 2 + SIZE / 2)] = 0x5cf0; /* 316 */

    CHECK(start_depth_of_field(&engine));
    CHECK(record_depth_of_field(&engine, commands));
    VkQueue queue;
    const VkSubmitInfo submit = {VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands};
    vkGetDeviceQueue(engine.device, 0, 0, &queue);
    CHECK(vkEndCommandBuffer(commands));
    CHECK(vkQueueSubmit(queue, 1, &submit, VK_NULL_HANDLE));
    CHECK(vkDeviceWaitIdle(engine.device));
    phasor_destroy(engine.phasor);

    /* The radius is 10.03 px, so the disc covers 316 px at a level of 1. 0x3800 is one half. */
    int lit = 0;
    for (int i = 0; i < SIZE * SIZE; ++i)
        lit += blurred[4 * i] > 0x3800;
    printf("%d pixels lit\n", lit);
    return abs(lit - 316) < 40 ? 0 : 1;
}
