#include "apps/host/resources.h"

#include <algorithm>
#include <cstring>

namespace phasor::host {
namespace {

// Transfers go in bands, so that a large frame needs little staging memory.
constexpr size_t band_bytes = size_t{64} << 20;
constexpr VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;
constexpr VkImageLayout source = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
constexpr VkImageLayout destination = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;

VkImageAspectFlags aspects_of(VkFormat format) {
    switch (format) {
    case VK_FORMAT_D16_UNORM:
    case VK_FORMAT_D32_SFLOAT:
        return VK_IMAGE_ASPECT_DEPTH_BIT;
    case VK_FORMAT_D24_UNORM_S8_UINT:
    case VK_FORMAT_D32_SFLOAT_S8_UINT:
        return VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
    default:
        return VK_IMAGE_ASPECT_COLOR_BIT;
    }
}

template <typename Transfer>
void in_bands(const Device& device, VkRect2D part, VkImageAspectFlags aspect, size_t bytes, Transfer transfer) {
    const auto& [offset, extent] = part;
    const size_t pitch = bytes / extent.height;
    const auto rows = uint32_t(std::clamp<size_t>(band_bytes / pitch, 1, extent.height));
    const Buffer staging(device, rows * pitch, VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    for (uint32_t y = 0; y < extent.height; y += rows) {
        const uint32_t height = std::min(rows, extent.height - y);
        const VkBufferImageCopy region{.imageSubresource = {aspect, 0, 0, 1},
                                       .imageOffset = {offset.x, offset.y + int32_t(y), 0},
                                       .imageExtent = {extent.width, height, 1}};
        transfer(staging, region, y * pitch, height * pitch);
    }
}

} // namespace

Buffer::Buffer(const Device& device, VkDeviceSize size, VkBufferUsageFlags usage, Place place)
    : buffer_(create(device, vkCreateBuffer, vkDestroyBuffer,
                     {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = usage}, "a buffer")) {
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(device, buffer_, &needs);
    const bool transfer = usage & VK_BUFFER_USAGE_TRANSFER_DST_BIT;
    memory_ =
        place == Place::device
            ? device.allocate(needs, 0, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT)
            : device.allocate(needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
                              transfer ? VK_MEMORY_PROPERTY_HOST_CACHED_BIT : VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    check(vkBindBufferMemory(device, buffer_, memory_, 0), "binding a buffer");
    if (place == Place::host)
        check(vkMapMemory(device, memory_, 0, VK_WHOLE_SIZE, 0, &data_), "mapping a buffer");
}

Texture::Texture(const Device& device, VkExtent2D extent, VkFormat format, VkImageUsageFlags usage, uint32_t levels,
                 VkSampleCountFlagBits samples)
    : device_(&device), extent_(extent), format_(format), levels_(levels),
      aspect_(aspects_of(format) & ~VkImageAspectFlags{VK_IMAGE_ASPECT_STENCIL_BIT}) {
    const uint32_t limit = device.properties().limits.maxImageDimension2D;
    if (std::max(extent.width, extent.height) > limit)
        throw std::runtime_error("the device takes images of at most " + std::to_string(limit) + " px a side");
    image_ = create(device, vkCreateImage, vkDestroyImage,
                    {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                     .imageType = VK_IMAGE_TYPE_2D,
                     .format = format,
                     .extent = {extent.width, extent.height, 1},
                     .mipLevels = levels,
                     .arrayLayers = 1,
                     .samples = samples,
                     .usage = usage | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT},
                    "an image");
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(device, image_, &needs);
    memory_ = device.allocate(needs, 0, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    check(vkBindImageMemory(device, image_, memory_, 0), "binding an image");
    view_ = create(device, vkCreateImageView, vkDestroyImageView,
                   {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                    .image = image_,
                    .viewType = VK_IMAGE_VIEW_TYPE_2D,
                    .format = format,
                    .subresourceRange = {aspect_, 0, levels, 0, 1}},
                   "an image view");
    device.run([&](VkCommandBuffer commands) { transition(commands, VK_IMAGE_LAYOUT_UNDEFINED, general); });
}

void Texture::transition(VkCommandBuffer commands, VkImageLayout from, VkImageLayout to, uint32_t first_level,
                         uint32_t levels) const {
    host::transition(commands, image_, from, to, {aspects_of(format_), first_level, levels, 0, 1});
}

void Texture::upload(std::span<const std::byte> texels) const {
    in_bands(*device_, {{}, extent_}, aspect_, texels.size(),
             [&](const Buffer& staging, const VkBufferImageCopy& region, size_t offset, size_t size) {
                 std::memcpy(staging.data(), texels.data() + offset, size);
                 device_->run([&](VkCommandBuffer commands) {
                     transition(commands, general, destination);
                     vkCmdCopyBufferToImage(commands, staging, image_, destination, 1, &region);
                     transition(commands, destination, general);
                 });
             });
    const auto corner = [&](uint32_t level) {
        return VkOffset3D{int32_t(std::max(extent_.width >> level, 1u)), int32_t(std::max(extent_.height >> level, 1u)),
                          1};
    };
    for (uint32_t level = 1; level < levels_; ++level)
        device_->run([&](VkCommandBuffer commands) {
            const VkImageBlit blit{
                {aspect_, level - 1, 0, 1}, {{}, corner(level - 1)}, {aspect_, level, 0, 1}, {{}, corner(level)}};
            transition(commands, general, source, level - 1, 1);
            transition(commands, general, destination, level, 1);
            vkCmdBlitImage(commands, image_, source, image_, destination, 1, &blit, VK_FILTER_LINEAR);
            transition(commands, source, general, level - 1, 1);
            transition(commands, destination, general, level, 1);
        });
}

void Texture::download(std::span<std::byte> texels, VkRect2D part) const {
    in_bands(*device_, part, aspect_, texels.size(),
             [&](const Buffer& staging, const VkBufferImageCopy& region, size_t offset, size_t size) {
                 device_->run([&](VkCommandBuffer commands) {
                     transition(commands, general, source);
                     vkCmdCopyImageToBuffer(commands, image_, source, staging, 1, &region);
                     transition(commands, source, general);
                 });
                 std::memcpy(texels.data() + offset, staging.data(), size);
             });
}

} // namespace phasor::host
