// The caller's device: its entry points, and ownership of what the library makes on it.
#pragma once

#include "backends/vulkan/check.h"
#include "backends/vulkan/formats.h"

#include <optional>
#include <span>
#include <vector>

namespace phasor::vulkan {

// clang-format off
#define PHASOR_INSTANCE_FUNCTIONS(X) \
    X(GetDeviceProcAddr) X(GetPhysicalDeviceProperties) X(GetPhysicalDeviceMemoryProperties) \
    X(GetPhysicalDeviceFormatProperties)
#define PHASOR_DEVICE_FUNCTIONS(X) \
    X(AllocateMemory) X(FreeMemory) X(MapMemory) X(CreateBuffer) X(DestroyBuffer) X(GetBufferMemoryRequirements) \
    X(BindBufferMemory) X(CreateImage) X(DestroyImage) X(GetImageMemoryRequirements) X(BindImageMemory) \
    X(CreateImageView) X(DestroyImageView) X(CreateShaderModule) X(DestroyShaderModule) \
    X(CreateDescriptorSetLayout) X(DestroyDescriptorSetLayout) X(CreatePipelineLayout) X(DestroyPipelineLayout) \
    X(CreateComputePipelines) X(DestroyPipeline) X(CreateDescriptorPool) X(DestroyDescriptorPool) \
    X(AllocateDescriptorSets) X(UpdateDescriptorSets) X(CmdBindPipeline) X(CmdBindDescriptorSets) \
    X(CmdPushConstants) X(CmdDispatch) X(CmdDispatchIndirect) X(CmdPipelineBarrier) X(CmdFillBuffer) \
    X(CmdCopyBuffer) X(CmdResetQueryPool) X(CmdWriteTimestamp) X(CreateSampler) X(DestroySampler) \
    X(CmdCopyImage)
#define PHASOR_LABEL_FUNCTIONS(X) X(CmdBeginDebugUtilsLabelEXT) X(CmdEndDebugUtilsLabelEXT) X(SetDebugUtilsObjectNameEXT)
// clang-format on

struct Functions {
#define PHASOR_DECLARE(name) PFN_vk##name name = nullptr;
    PHASOR_INSTANCE_FUNCTIONS(PHASOR_DECLARE)
    PHASOR_DEVICE_FUNCTIONS(PHASOR_DECLARE)
    PHASOR_LABEL_FUNCTIONS(PHASOR_DECLARE)
#undef PHASOR_DECLARE
};

struct Image {
    VkImage image = VK_NULL_HANDLE;
    VkImageView view = VK_NULL_HANDLE;
    VkMemoryRequirements needs{};
};

struct Buffer {
    VkBuffer buffer = VK_NULL_HANDLE;
    std::byte* mapped = nullptr;
};

/// Everything made through a Device lives as long as it does, and is destroyed in reverse.
class Device {
public:
    /// With Purpose::measure, images and buffers get no memory and no views; they only add to memory_bytes().
    enum class Purpose { use, measure };

    Device(const phasor_config& config, Purpose purpose);
    Device(const Device&) = delete;
    Device& operator=(const Device&) = delete;
    ~Device();

    operator VkDevice() const { return config_.device; }
    const Functions& vk() const { return vk_; }
    const phasor_config& config() const { return config_; }
    const VkPhysicalDeviceLimits& limits() const { return properties_.limits; }
    bool has(phasor_feature feature) const { return (config_.features & feature) != 0; }
    bool is_swiftshader() const { return properties_.vendorID == 0x1ae0 && properties_.deviceID == 0xc0de; }
    bool is_measuring() const { return purpose_ == Purpose::measure; }
    VkDeviceSize memory_bytes() const { return memory_bytes_; }

    /// An image to sample and to store to, as yet with no memory and no view.
    Image create_image(const phasor_resource& planned, VkImageUsageFlags more_usage);
    phasor_allocation allocate(const VkMemoryRequirements& needs, bool host_visible, bool is_image);
    /// Binds the image at `offset` in the block, and makes its view.
    void place_image(Image& image, const phasor_resource& planned, const phasor_allocation& block, VkDeviceSize offset);
    /// Throws unless shaders can store to it.
    void require_storage(VkFormat format) const;
    Buffer create_buffer(VkDeviceSize size, VkBufferUsageFlags usage, bool host_visible);

    /// Calls `make` with the host callbacks and a place for the handle, and arranges for `destroy`.
    template <typename T, typename Make>
    T own(const char* call, void(VKAPI_PTR* destroy)(VkDevice, T, const VkAllocationCallbacks*), Make make) {
        Owned& slot = owned_.emplace_back(); // First, so that nothing can fail between making and owning.
        T handle = VK_NULL_HANDLE;
        check(make(config_.host_callbacks, &handle), call);
        slot.handle = (uint64_t)handle;
        slot.function = reinterpret_cast<PFN_vkVoidFunction>(destroy);
        slot.release = [](const phasor_config& config, const Owned& owned) {
            reinterpret_cast<decltype(destroy)>(owned.function)(config.device, (T)owned.handle, config.host_callbacks);
        };
        return handle;
    }

    template <typename T, typename Info>
    T create(const char* call, VkResult(VKAPI_PTR* make)(VkDevice, const Info*, const VkAllocationCallbacks*, T*),
             void(VKAPI_PTR* destroy)(VkDevice, T, const VkAllocationCallbacks*), const Info& info) {
        return own(call, destroy, [&](const VkAllocationCallbacks* callbacks, T* handle) {
            return make(config_.device, &info, callbacks, handle);
        });
    }

private:
    struct Owned {
        void (*release)(const phasor_config&, const Owned&) = nullptr;
        PFN_vkVoidFunction function = nullptr;
        uint64_t handle = 0;
    };

    void check_support() const;

    phasor_config config_;
    Purpose purpose_;
    Functions vk_;
    VkPhysicalDeviceProperties properties_{};
    VkDeviceSize memory_bytes_ = 0;
    std::vector<Owned> owned_;
    std::vector<phasor_allocation> borrowed_blocks_;
};

} // namespace phasor::vulkan
