#include "apps/demo/app/swapchain.h"

#include <GLFW/glfw3.h>

#include <algorithm>

namespace phasor::demo {
namespace {

host::Owned<VkSemaphore> create_semaphore(const host::Device& device) {
    return host::create(device, vkCreateSemaphore, vkDestroySemaphore,
                        {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO}, "a semaphore");
}

VkOffset3D corner_of(VkExtent2D extent) {
    return {int32_t(extent.width), int32_t(extent.height), 1};
}

} // namespace

Swapchain::Swapchain(const host::Device& device, const Window& window)
    : device_(device), window_(window), acquired_(create_semaphore(device)) {
    VkSurfaceKHR surface = VK_NULL_HANDLE;
    host::check(glfwCreateWindowSurface(device.instance(), window.handle(), nullptr, &surface), "creating a surface");
    surface_ = {surface, [&device](VkSurfaceKHR owned) { vkDestroySurfaceKHR(device.instance(), owned, nullptr); }};
}

Swapchain::~Swapchain() {
    vkDeviceWaitIdle(device_);
}

void Swapchain::rebuild() {
    host::check(vkDeviceWaitIdle(device_), "waiting for the device");
    // The picture is already encoded, so an sRGB format would encode it twice.
    const auto formats = host::enumerate<VkSurfaceFormatKHR>(vkGetPhysicalDeviceSurfaceFormatsKHR, device_.physical(),
                                                             VkSurfaceKHR(surface_));
    const auto format = std::find_if(formats.begin(), formats.end(), [](const VkSurfaceFormatKHR& f) {
        return f.format == VK_FORMAT_B8G8R8A8_UNORM || f.format == VK_FORMAT_R8G8B8A8_UNORM;
    });
    VkSurfaceCapabilitiesKHR limits;
    host::check(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(device_.physical(), surface_, &limits),
                "querying the window");
    if (format == formats.end() || !(limits.supportedUsageFlags & VK_IMAGE_USAGE_TRANSFER_DST_BIT))
        throw std::runtime_error("the window offers no 8-bit UNORM image to blit to");
    extent_ = limits.currentExtent.width == UINT32_MAX ? window_.extent() : limits.currentExtent;
    if (extent_.width == 0 || extent_.height == 0)
        return;
    swapchain_ = host::create(device_, vkCreateSwapchainKHR, vkDestroySwapchainKHR,
                              {.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
                               .surface = surface_,
                               .minImageCount = limits.minImageCount,
                               .imageFormat = format->format,
                               .imageColorSpace = format->colorSpace,
                               .imageExtent = extent_,
                               .imageArrayLayers = 1,
                               .imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT,
                               .preTransform = limits.currentTransform,
                               .compositeAlpha = VkCompositeAlphaFlagBitsKHR(limits.supportedCompositeAlpha &
                                                                             -limits.supportedCompositeAlpha),
                               .presentMode = VK_PRESENT_MODE_FIFO_KHR,
                               .clipped = VK_TRUE,
                               .oldSwapchain = swapchain_},
                              "a swapchain");
    images_ = host::enumerate<VkImage>(vkGetSwapchainImagesKHR, VkDevice(device_), VkSwapchainKHR(swapchain_));
    finished_.clear();
    while (finished_.size() < images_.size())
        finished_.push_back(create_semaphore(device_));
    stale_ = false;
}

void Swapchain::blit(VkCommandBuffer commands, const host::Texture& picture, VkImage target) const {
    constexpr VkImageLayout source = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
    constexpr VkImageLayout destination = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    const VkImageSubresourceLayers colour{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
    const VkImageBlit region{colour, {{}, corner_of(picture.extent())}, colour, {{}, corner_of(extent_)}};
    picture.transition(commands, VK_IMAGE_LAYOUT_GENERAL, source);
    host::transition(commands, target, VK_IMAGE_LAYOUT_UNDEFINED, destination);
    vkCmdBlitImage(commands, picture.image(), source, target, destination, 1, &region, VK_FILTER_NEAREST);
    host::transition(commands, target, destination, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    picture.transition(commands, source, VK_IMAGE_LAYOUT_GENERAL);
}

void Swapchain::present(host::Commands& commands, VkCommandBuffer recording, const host::Texture& picture) {
    stale_ = stale_ || window_.extent().width != extent_.width || window_.extent().height != extent_.height;
    if (stale_)
        rebuild();
    const auto accept = [this](VkResult result, const char* action) {
        stale_ = stale_ || result != VK_SUCCESS;
        if (result != VK_SUBOPTIMAL_KHR && result != VK_ERROR_OUT_OF_DATE_KHR)
            host::check(result, action);
        return result != VK_ERROR_OUT_OF_DATE_KHR;
    };
    uint32_t index = 0;
    if (stale_ || !accept(vkAcquireNextImageKHR(device_, swapchain_, UINT64_MAX, acquired_, VK_NULL_HANDLE, &index),
                          "acquiring an image"))
        return commands.submit();
    blit(recording, picture, images_[index]);
    commands.submit(acquired_, finished_[index]);
    const VkPresentInfoKHR info{.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                .waitSemaphoreCount = 1,
                                .pWaitSemaphores = finished_[index].address(),
                                .swapchainCount = 1,
                                .pSwapchains = swapchain_.address(),
                                .pImageIndices = &index};
    accept(vkQueuePresentKHR(device_.queue(), &info), "presenting");
}

} // namespace phasor::demo
