// Vulkan for the programs and tests: volk's entry points, errors as exceptions, and ownership of handles.
#pragma once

#include <volk.h>

#include <functional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace phasor::host {

/// Throws std::runtime_error, naming `action` and the cause, unless `result` is VK_SUCCESS.
void check(VkResult result, const std::string& action);

/// Owns one Vulkan handle.
template <typename T>
class Owned {
public:
    Owned() = default;
    Owned(T handle, std::function<void(T)> destroy) : handle_(handle), destroy_(std::move(destroy)) {}
    Owned(Owned&& other) noexcept { swap(other); }
    Owned& operator=(Owned&& other) noexcept {
        swap(other);
        return *this;
    }
    ~Owned() {
        if (handle_ != VK_NULL_HANDLE)
            destroy_(handle_);
    }
    operator T() const { return handle_; }
    const T* address() const { return &handle_; }

private:
    void swap(Owned& other) noexcept {
        std::swap(handle_, other.handle_);
        destroy_.swap(other.destroy_);
    }
    T handle_ = VK_NULL_HANDLE;
    std::function<void(T)> destroy_;
};

/// Calls a vkCreate* function, and ties the result to its vkDestroy* function.
template <typename T, typename Info>
Owned<T> create(VkDevice device, VkResult (*make)(VkDevice, const Info*, const VkAllocationCallbacks*, T*),
                void (*destroy)(VkDevice, T, const VkAllocationCallbacks*), const Info& info, const char* what) {
    T handle = VK_NULL_HANDLE;
    check(make(device, &info, nullptr, &handle), std::string("creating ") + what);
    return {handle, [device, destroy](T owned) { destroy(device, owned, nullptr); }};
}

/// Runs Vulkan's count-then-fill idiom.
template <typename T, typename Function, typename... Arguments>
std::vector<T> enumerate(Function function, Arguments... arguments) {
    uint32_t count = 0;
    function(arguments..., &count, nullptr);
    std::vector<T> items(count);
    function(arguments..., &count, items.data());
    items.resize(count);
    return items;
}

/// Orders everything recorded before it against everything after.
void full_barrier(VkCommandBuffer commands);
/// The same for one image, whose layout changes.
void transition(VkCommandBuffer commands, VkImage image, VkImageLayout from, VkImageLayout to,
                const VkImageSubresourceRange& range = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1});

} // namespace phasor::host
