// Shows a finished image in the window.
#pragma once

#include "apps/demo/app/window.h"

namespace phasor::demo {

class Swapchain {
public:
    Swapchain(const host::Device& device, const Window& window);
    Swapchain(const Swapchain&) = delete;
    Swapchain& operator=(const Swapchain&) = delete;
    ~Swapchain();

    /// Adds a blit of `picture` to the commands being recorded, submits them and presents. If the window has changed
    /// under it, the commands still run, and the next frame has a new swapchain.
    void present(host::Commands& commands, VkCommandBuffer recording, const host::Texture& picture);

private:
    void rebuild();
    void blit(VkCommandBuffer commands, const host::Texture& picture, VkImage target) const;

    const host::Device& device_;
    const Window& window_;
    host::Owned<VkSurfaceKHR> surface_;
    host::Owned<VkSwapchainKHR> swapchain_;
    VkExtent2D extent_{};
    bool stale_ = true;
    std::vector<VkImage> images_;
    host::Owned<VkSemaphore> acquired_;
    /// One for each image, since only acquiring it again shows that its presentation is over.
    std::vector<host::Owned<VkSemaphore>> finished_;
};

} // namespace phasor::demo
