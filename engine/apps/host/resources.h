// Buffers and images, and transfers to and from them.
#pragma once

#include "apps/host/device.h"

#include <span>

namespace phasor::host {

class Buffer {
public:
    enum class Place { host, device };
    Buffer(const Device& device, VkDeviceSize size, VkBufferUsageFlags usage, Place place = Place::host);

    operator VkBuffer() const { return buffer_; }
    /// Coherent memory; null for Place::device.
    void* data() const { return data_; }

private:
    Owned<VkDeviceMemory> memory_;
    Owned<VkBuffer> buffer_;
    void* data_ = nullptr;
};

/// A 2-D image that stays in VK_IMAGE_LAYOUT_GENERAL. The view of a depth format shows depth alone.
class Texture {
public:
    Texture(const Device& device, VkExtent2D extent, VkFormat format, VkImageUsageFlags usage, uint32_t levels = 1,
            VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT);

    VkImage image() const { return image_; }
    VkImageView view() const { return view_; }
    VkExtent2D extent() const { return extent_; }
    VkFormat format() const { return format_; }

    /// Writes the whole image from tightly packed texels, makes its smaller levels, and waits.
    void upload(std::span<const std::byte> texels) const;
    /// Reads the whole image or a part of it, and waits.
    void download(std::span<std::byte> texels) const { download(texels, {{}, extent_}); }
    void download(std::span<std::byte> texels, VkRect2D part) const;
    /// For work that wants another layout for a while. It is also a full barrier for this image.
    void transition(VkCommandBuffer commands, VkImageLayout from, VkImageLayout to, uint32_t first_level = 0,
                    uint32_t levels = VK_REMAINING_MIP_LEVELS) const;

private:
    const Device* device_;
    VkExtent2D extent_;
    VkFormat format_;
    uint32_t levels_;
    VkImageAspectFlags aspect_;
    Owned<VkDeviceMemory> memory_;
    Owned<VkImage> image_;
    Owned<VkImageView> view_;
};

} // namespace phasor::host
