// The part of a small renderer that Phasor has nothing to do with: a window, a device, memory and reading pixels back.
#pragma once

#include <vulkan/vulkan.h>

#include <GLFW/glfw3.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <vector>

/// Ends the program unless the result is zero, which is success.
#define CHECK(call)                                                                                                    \
    if (const int result = int(call)) {                                                                                \
        std::fprintf(stderr, "%s gave %d\n", #call, result);                                                           \
        std::exit(1);                                                                                                  \
    }

using Pixel = std::array<uint8_t, 4>;

/// Any message of the validation layer ends the program.
struct Platform {
    Platform();
    Platform(const Platform&) = delete;
    Platform& operator=(const Platform&) = delete;
    ~Platform();

    VkDeviceMemory allocate(const VkMemoryRequirements& needs, VkMemoryPropertyFlags flags) const;
    VkCommandBuffer begin_commands() const;
    /// Submits and waits.
    void run(VkCommandBuffer commands) const;
    /// Of an image that is ready to be presented, and stays so.
    std::vector<Pixel> read(VkImage image, VkExtent2D size) const;

    GLFWwindow* window = nullptr;
    VkInstance instance = VK_NULL_HANDLE;
    VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
    VkSurfaceKHR surface = VK_NULL_HANDLE;
    VkPhysicalDevice gpu = VK_NULL_HANDLE;
    VkDevice device = VK_NULL_HANDLE;
    VkQueue queue = VK_NULL_HANDLE;
    VkCommandPool pool = VK_NULL_HANDLE;
};
