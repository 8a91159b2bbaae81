#include "backends/vulkan/device.h"

#include <algorithm>

namespace phasor::vulkan {
namespace {

template <typename Function>
void keep(Function& into, PFN_vkVoidFunction found, const char* name) {
    if (!found)
        throw Error(PHASOR_ERROR_UNSUPPORTED, std::string("get_instance_proc_addr does not lead to ") + name);
    into = reinterpret_cast<Function>(found);
}

} // namespace

Device::Device(const phasor_config& config, Purpose purpose) : config_(config), purpose_(purpose) {
#define PHASOR_FROM_INSTANCE(name)                                                                                     \
    keep(vk_.name, config.get_instance_proc_addr(config.instance, "vk" #name), "vk" #name);
#define PHASOR_FROM_DEVICE(name) keep(vk_.name, vk_.GetDeviceProcAddr(config.device, "vk" #name), "vk" #name);
    PHASOR_INSTANCE_FUNCTIONS(PHASOR_FROM_INSTANCE)
    PHASOR_DEVICE_FUNCTIONS(PHASOR_FROM_DEVICE)
    if (has(PHASOR_FEATURE_LABELS)) {
        PHASOR_LABEL_FUNCTIONS(PHASOR_FROM_INSTANCE)
    }
    vk_.GetPhysicalDeviceProperties(config.physical_device, &properties_);
    check_support();
}

Device::~Device() {
    for (auto owned = owned_.rbegin(); owned != owned_.rend(); ++owned)
        if (owned->release)
            owned->release(config_, *owned);
    for (const phasor_allocation& block : borrowed_blocks_)
        config_.free(config_.allocator_user, &block);
}

void Device::check_support() const {
    if (properties_.apiVersion < VK_API_VERSION_1_1)
        throw Error(PHASOR_ERROR_UNSUPPORTED, "the device does not have Vulkan 1.1");
    const uint32_t largest = std::min(limits().maxImageDimension2D, 32768u);
    if (std::max(config_.max_extent.width, config_.max_extent.height) > largest)
        throw Error(PHASOR_ERROR_UNSUPPORTED,
                    "max_extent is past the device's limit of " + std::to_string(largest) + " px a side");
}

void Device::require_storage(VkFormat wanted) const {
    VkFormatProperties format;
    vk_.GetPhysicalDeviceFormatProperties(config_.physical_device, wanted, &format);
    if (!(format.optimalTilingFeatures & VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT))
        throw Error(PHASOR_ERROR_UNSUPPORTED, "this device cannot store to output_format; write to an "
                                              "R16G16B16A16_SFLOAT image and tone-map or blit from that");
}

phasor_allocation Device::allocate(const VkMemoryRequirements& needs, bool host_visible, bool is_image) {
    const VkMemoryPropertyFlags wanted =
        host_visible ? VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT
                     : VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
    memory_bytes_ += needs.size;
    phasor_allocation block{};
    if (is_measuring())
        return block;
    if (config_.allocate) {
        borrowed_blocks_.reserve(borrowed_blocks_.size() + 1);
        check(config_.allocate(config_.allocator_user, &needs, wanted, is_image, &block), "phasor_config::allocate");
        borrowed_blocks_.push_back(block);
        require(block.memory != VK_NULL_HANDLE, "phasor_config::allocate returned no memory");
        require(!host_visible || block.mapped, "phasor_config::allocate did not map a HOST_VISIBLE block");
        return block;
    }

    VkPhysicalDeviceMemoryProperties memory;
    vk_.GetPhysicalDeviceMemoryProperties(config_.physical_device, &memory);
    const auto fits = [&](uint32_t type) {
        return (needs.memoryTypeBits >> type & 1) && (memory.memoryTypes[type].propertyFlags & wanted) == wanted &&
               needs.size <= memory.memoryHeaps[memory.memoryTypes[type].heapIndex].size;
    };
    uint32_t type = 0;
    while (type < memory.memoryTypeCount && !fits(type))
        ++type;
    if (type == memory.memoryTypeCount)
        throw Error(PHASOR_ERROR_OUT_OF_MEMORY,
                    "the device has too little memory for a block of " + std::to_string(needs.size >> 20) + " MiB");
    block.memory = create(
        "vkAllocateMemory", vk_.AllocateMemory, vk_.FreeMemory,
        {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = needs.size, .memoryTypeIndex = type});
    if (host_visible)
        check(vk_.MapMemory(*this, block.memory, 0, VK_WHOLE_SIZE, 0, &block.mapped), "vkMapMemory");
    return block;
}

Image Device::create_image(const phasor_resource& planned, VkImageUsageFlags more_usage) {
    if (std::max(planned.extent.width, planned.extent.height) > limits().maxImageDimension2D)
        throw Error(PHASOR_ERROR_UNSUPPORTED, "max_extent needs an image past the device's limits");
    Image made;
    made.image = create("vkCreateImage", vk_.CreateImage, vk_.DestroyImage,
                        {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                         .imageType = VK_IMAGE_TYPE_2D,
                         .format = formats.at(planned.format),
                         .extent = {planned.extent.width, planned.extent.height, 1},
                         .mipLevels = 1,
                         .arrayLayers = std::max(planned.slices, 1u),
                         .samples = VK_SAMPLE_COUNT_1_BIT,
                         .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT | more_usage});
    vk_.GetImageMemoryRequirements(*this, made.image, &made.needs);
    return made;
}

void Device::place_image(Image& image, const phasor_resource& planned, const phasor_allocation& block,
                         VkDeviceSize offset) {
    if (is_measuring())
        return;
    check(vk_.BindImageMemory(*this, image.image, block.memory, block.offset + offset), "vkBindImageMemory");
    image.view = create("vkCreateImageView", vk_.CreateImageView, vk_.DestroyImageView,
                        {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                         .image = image.image,
                         .viewType = planned.slices > 0 ? VK_IMAGE_VIEW_TYPE_2D_ARRAY : VK_IMAGE_VIEW_TYPE_2D,
                         .format = formats.at(planned.format),
                         .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, std::max(planned.slices, 1u)}});
}

Buffer Device::create_buffer(VkDeviceSize size, VkBufferUsageFlags usage, bool host_visible) {
    if ((usage & VK_BUFFER_USAGE_STORAGE_BUFFER_BIT) && size > limits().maxStorageBufferRange)
        throw Error(PHASOR_ERROR_UNSUPPORTED, "max_extent needs a buffer past the device's limits");
    Buffer made;
    made.buffer = create("vkCreateBuffer", vk_.CreateBuffer, vk_.DestroyBuffer,
                         {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = usage});
    VkMemoryRequirements needs;
    vk_.GetBufferMemoryRequirements(*this, made.buffer, &needs);
    const phasor_allocation block = allocate(needs, host_visible, false);
    if (is_measuring())
        return made;
    check(vk_.BindBufferMemory(*this, made.buffer, block.memory, block.offset), "vkBindBufferMemory");
    made.mapped = static_cast<std::byte*>(block.mapped);
    return made;
}

} // namespace phasor::vulkan
