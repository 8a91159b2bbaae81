// The instance, the device and its one queue.
#pragma once

#include "apps/host/vulkan.h"

#include <mutex>

namespace phasor::host {

struct DeviceOptions {
    /// An index from list_devices(), or part of a name. Empty: $PHASOR_DEVICE, or else the most capable device.
    std::string selector;
    /// If set, the validation layer runs, with synchronisation checks, and reports here.
    std::function<void(const std::string&)> on_validation_message;
    std::vector<const char*> instance_extensions;
    std::vector<const char*> device_extensions;
    uint32_t api_version = VK_API_VERSION_1_1;
    /// Chained to VkDeviceCreateInfo.
    const void* features = nullptr;
    /// Turns on VK_KHR_pipeline_executable_properties, if the device has it.
    bool wants_statistics = false;
    /// If set, the queue must draw, and this must accept its family. Otherwise it need only compute.
    std::function<bool(VkInstance, VkPhysicalDevice, uint32_t)> can_present;
};

/// One line for each device: index, name and kind.
std::vector<std::string> list_devices();

class Device {
public:
    explicit Device(DeviceOptions options = {});
    Device(const Device&) = delete;
    Device& operator=(const Device&) = delete;

    operator VkDevice() const { return device_; }
    VkInstance instance() const { return instance_; }
    VkPhysicalDevice physical() const { return physical_; }
    VkQueue queue() const { return queue_; }
    uint32_t queue_family() const { return family_; }
    const VkPhysicalDeviceProperties& properties() const { return properties_; }
    bool is_software() const { return properties_.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU; }
    /// Such as "discrete GPU".
    const char* kind() const;
    /// Its name and version.
    std::string driver() const;
    bool can_draw() const { return can_draw_; }
    bool has_statistics() const { return has_statistics_; }
    bool has_timestamps() const { return timestamp_bits_ > 0; }
    /// Milliseconds between two timestamps of the queue.
    double elapsed_ms(uint64_t from, uint64_t to) const;

    Owned<VkDeviceMemory> allocate(const VkMemoryRequirements& needs, VkMemoryPropertyFlags required,
                                   VkMemoryPropertyFlags preferred) const;
    /// Submits under the queue's lock.
    void submit(const VkSubmitInfo& info, VkFence fence) const;
    /// Records, submits and waits. Any thread may call it.
    void run(const std::function<void(VkCommandBuffer)>& record) const;

private:
    void choose_physical_device();

    DeviceOptions options_;
    Owned<VkInstance> instance_;
    Owned<VkDebugUtilsMessengerEXT> messenger_;
    VkPhysicalDevice physical_ = VK_NULL_HANDLE;
    VkPhysicalDeviceProperties properties_{};
    uint32_t family_ = 0;
    uint32_t timestamp_bits_ = 0;
    bool can_draw_ = false;
    bool has_statistics_ = false;
    Owned<VkDevice> device_;
    VkQueue queue_ = VK_NULL_HANDLE;
    mutable std::mutex queue_lock_;
};

/// A command buffer with its pool and fence, for one frame in flight.
class Commands {
public:
    explicit Commands(const Device& device);
    Commands(Commands&&) = default;
    ~Commands();

    /// Waits for the last submission, then starts recording anew.
    VkCommandBuffer begin();
    /// Ends and submits. `after` holds back transfers; `signal` fires at the end.
    void submit(VkSemaphore after = VK_NULL_HANDLE, VkSemaphore signal = VK_NULL_HANDLE);
    void wait();

private:
    const Device& device_;
    Owned<VkCommandPool> pool_;
    Owned<VkFence> fence_;
    VkCommandBuffer buffer_ = VK_NULL_HANDLE;
    bool pending_ = false;
};

} // namespace phasor::host
