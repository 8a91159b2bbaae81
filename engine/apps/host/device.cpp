#include "apps/host/device.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>

namespace phasor::host {
namespace {

bool offers(const std::vector<VkExtensionProperties>& extensions, const char* name) {
    return std::any_of(extensions.begin(), extensions.end(),
                       [name](const VkExtensionProperties& e) { return std::strcmp(e.extensionName, name) == 0; });
}

VKAPI_ATTR VkBool32 VKAPI_CALL forward_message(VkDebugUtilsMessageSeverityFlagBitsEXT, VkDebugUtilsMessageTypeFlagsEXT,
                                               const VkDebugUtilsMessengerCallbackDataEXT* data, void* options) {
    static_cast<const DeviceOptions*>(options)->on_validation_message(data->pMessage);
    return VK_FALSE;
}

Owned<VkInstance> create_instance(const DeviceOptions& options) {
    if (volkInitialize() != VK_SUCCESS)
        throw std::runtime_error("no Vulkan device: the Vulkan loader is missing (install libvulkan1)");
    const VkApplicationInfo application{
        .sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .pApplicationName = "Phasor", .apiVersion = options.api_version};
    VkInstanceCreateInfo info{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .pApplicationInfo = &application};

    std::vector<const char*> extensions = options.instance_extensions;
    const auto available = enumerate<VkExtensionProperties>(vkEnumerateInstanceExtensionProperties, nullptr);
    if (offers(available, VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME)) { // MoltenVK is hidden without it.
        extensions.push_back(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
        info.flags = VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
    }
    const char* const layer = "VK_LAYER_KHRONOS_validation";
    const VkValidationFeatureEnableEXT synchronisation = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
    const VkValidationFeaturesEXT features{.sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
                                           .enabledValidationFeatureCount = 1,
                                           .pEnabledValidationFeatures = &synchronisation};
    if (options.on_validation_message) {
        extensions.push_back(VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
        extensions.push_back(VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME);
        info.pNext = &features;
        info.enabledLayerCount = 1;
        info.ppEnabledLayerNames = &layer;
    }
    info.enabledExtensionCount = uint32_t(extensions.size());
    info.ppEnabledExtensionNames = extensions.data();

    VkInstance instance = VK_NULL_HANDLE;
    check(vkCreateInstance(&info, nullptr, &instance), "starting Vulkan");
    volkLoadInstance(instance);
    return {instance, [](VkInstance owned) { vkDestroyInstance(owned, nullptr); }};
}

std::vector<VkPhysicalDevice> physical_devices(VkInstance instance) {
    auto devices = enumerate<VkPhysicalDevice>(vkEnumeratePhysicalDevices, instance);
    if (devices.empty())
        throw std::runtime_error("no Vulkan device (without a GPU, install mesa-vulkan-drivers)");
    return devices;
}

struct Kind {
    int rank;
    const char* name;
};

Kind kind_of(VkPhysicalDeviceType type) {
    switch (type) {
    case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU:
        return {3, "discrete GPU"};
    case VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU:
        return {2, "integrated GPU"};
    case VK_PHYSICAL_DEVICE_TYPE_CPU:
        return {0, "software"};
    default:
        return {1, "other"};
    }
}

bool is_selected(const std::string& selector, size_t index, const char* name) {
    if (selector.find_first_not_of("0123456789") == std::string::npos)
        return selector.empty() || selector == std::to_string(index);
    const char* end = name + std::strlen(name);
    return std::search(name, end, selector.begin(), selector.end(),
                       [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); }) != end;
}

std::vector<std::string> describe_devices(VkInstance instance) {
    std::vector<std::string> lines;
    for (VkPhysicalDevice device : physical_devices(instance)) {
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(device, &properties);
        lines.push_back(std::to_string(lines.size()) + ": " + properties.deviceName + " [" +
                        kind_of(properties.deviceType).name + "]");
    }
    return lines;
}

std::vector<VkExtensionProperties> extensions_of(VkPhysicalDevice device) {
    return enumerate<VkExtensionProperties>(vkEnumerateDeviceExtensionProperties, device, nullptr);
}

} // namespace

std::vector<std::string> list_devices() {
    return describe_devices(create_instance({}));
}

Device::Device(DeviceOptions options) : options_(std::move(options)), instance_(create_instance(options_)) {
    if (options_.on_validation_message) {
        const VkDebugUtilsMessengerCreateInfoEXT info{.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
                                                      .messageSeverity =
                                                          VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                                                          VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
                                                      .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                                                                     VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
                                                      .pfnUserCallback = forward_message,
                                                      .pUserData = &options_};
        VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
        check(vkCreateDebugUtilsMessengerEXT(instance_, &info, nullptr, &messenger), "starting validation");
        messenger_ = {messenger, [this](VkDebugUtilsMessengerEXT owned) {
                          vkDestroyDebugUtilsMessengerEXT(instance_, owned, nullptr);
                      }};
    }
    choose_physical_device();

    std::vector<const char*> extensions = options_.device_extensions;
    const char* const portability = "VK_KHR_portability_subset";
    const std::vector offered = extensions_of(physical_);
    if (offers(offered, portability))
        extensions.push_back(portability);
    // A device that has the extension has its one feature.
    const VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR statistics{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR,
        .pNext = const_cast<void*>(options_.features),
        .pipelineExecutableInfo = VK_TRUE};
    has_statistics_ =
        options_.wants_statistics && offers(offered, VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME);
    if (has_statistics_)
        extensions.push_back(VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME);
    const float priority = 1;
    const VkDeviceQueueCreateInfo queue{.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                        .queueFamilyIndex = family_,
                                        .queueCount = 1,
                                        .pQueuePriorities = &priority};
    const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                  .pNext = has_statistics_ ? &statistics : options_.features,
                                  .queueCreateInfoCount = 1,
                                  .pQueueCreateInfos = &queue,
                                  .enabledExtensionCount = uint32_t(extensions.size()),
                                  .ppEnabledExtensionNames = extensions.data()};
    VkDevice device = VK_NULL_HANDLE;
    check(vkCreateDevice(physical_, &info, nullptr, &device), std::string("opening ") + properties_.deviceName);
    device_ = {device, [](VkDevice owned) { vkDestroyDevice(owned, nullptr); }};
    vkGetDeviceQueue(device_, family_, 0, &queue_);
}

void Device::choose_physical_device() {
    const char* from_environment = std::getenv("PHASOR_DEVICE");
    const std::string selector = options_.selector.empty() && from_environment ? from_environment : options_.selector;
    const VkQueueFlags needed = VK_QUEUE_COMPUTE_BIT | (options_.can_present ? VK_QUEUE_GRAPHICS_BIT : 0);
    const std::vector<VkPhysicalDevice> devices = physical_devices(instance_);
    int best = -1;
    for (size_t index = 0; index < devices.size(); ++index) {
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(devices[index], &properties);
        if (!is_selected(selector, index, properties.deviceName) || properties.apiVersion < VK_API_VERSION_1_1)
            continue;
        const int rank = kind_of(properties.deviceType).rank;
        const auto families =
            enumerate<VkQueueFamilyProperties>(vkGetPhysicalDeviceQueueFamilyProperties, devices[index]);
        for (uint32_t family = 0; family < families.size() && rank > best; ++family) {
            if ((families[family].queueFlags & needed) != needed ||
                (options_.can_present && !options_.can_present(instance_, devices[index], family)))
                continue;
            best = rank;
            physical_ = devices[index];
            properties_ = properties;
            family_ = family;
            timestamp_bits_ = families[family].timestampValidBits;
            can_draw_ = families[family].queueFlags & VK_QUEUE_GRAPHICS_BIT;
        }
    }
    if (best >= 0)
        return;
    std::string cause = selector.empty() ? "no Vulkan device has version 1.1 and a suitable queue"
                                         : "no Vulkan device matches '" + selector + "'";
    for (const std::string& line : describe_devices(instance_))
        cause += "; " + line;
    throw std::runtime_error(cause);
}

const char* Device::kind() const {
    return kind_of(properties_.deviceType).name;
}

std::string Device::driver() const {
    if (!offers(extensions_of(physical_), VK_KHR_DRIVER_PROPERTIES_EXTENSION_NAME))
        return "version " + std::to_string(properties_.driverVersion);
    VkPhysicalDeviceDriverProperties driver{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    VkPhysicalDeviceProperties2 all{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &driver};
    vkGetPhysicalDeviceProperties2(physical_, &all);
    return std::string(driver.driverName) + " " + driver.driverInfo;
}

double Device::elapsed_ms(uint64_t from, uint64_t to) const {
    const uint64_t mask = timestamp_bits_ >= 64 ? ~uint64_t{0} : (uint64_t{1} << timestamp_bits_) - 1;
    return double((to - from) & mask) * properties_.limits.timestampPeriod * 1e-6;
}

Owned<VkDeviceMemory> Device::allocate(const VkMemoryRequirements& needs, VkMemoryPropertyFlags required,
                                       VkMemoryPropertyFlags preferred) const {
    VkPhysicalDeviceMemoryProperties memory;
    vkGetPhysicalDeviceMemoryProperties(physical_, &memory);
    VkResult result = VK_ERROR_OUT_OF_DEVICE_MEMORY;
    for (const VkMemoryPropertyFlags flags : {required | preferred, required})
        for (uint32_t type = 0; type < memory.memoryTypeCount; ++type) {
            const VkMemoryType& kind = memory.memoryTypes[type];
            if (!(needs.memoryTypeBits >> type & 1) || (kind.propertyFlags & flags) != flags ||
                needs.size > memory.memoryHeaps[kind.heapIndex].size)
                continue;
            const VkMemoryAllocateInfo info{
                .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = needs.size, .memoryTypeIndex = type};
            VkDeviceMemory handle = VK_NULL_HANDLE;
            result = vkAllocateMemory(device_, &info, nullptr, &handle);
            if (result == VK_SUCCESS)
                return {handle, [this](VkDeviceMemory owned) { vkFreeMemory(device_, owned, nullptr); }};
        }
    check(result, "allocating " + std::to_string(needs.size >> 20) + " MiB");
    return {};
}

void Device::submit(const VkSubmitInfo& info, VkFence fence) const {
    const std::lock_guard lock(queue_lock_);
    check(vkQueueSubmit(queue_, 1, &info, fence), "submitting work");
}

void Device::run(const std::function<void(VkCommandBuffer)>& record) const {
    Commands commands(*this);
    VkCommandBuffer buffer = commands.begin();
    full_barrier(buffer);
    record(buffer);
    full_barrier(buffer);
    commands.submit();
    commands.wait();
}

Commands::Commands(const Device& device)
    : device_(device),
      pool_(create(device, vkCreateCommandPool, vkDestroyCommandPool,
                   {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, .queueFamilyIndex = device.queue_family()},
                   "a command pool")),
      fence_(create(device, vkCreateFence, vkDestroyFence, {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO}, "a fence")) {
    const VkCommandBufferAllocateInfo info{
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, .commandPool = pool_, .commandBufferCount = 1};
    check(vkAllocateCommandBuffers(device, &info, &buffer_), "allocating a command buffer");
}

Commands::~Commands() {
    if (pending_ && fence_ != VK_NULL_HANDLE)
        vkWaitForFences(device_, 1, fence_.address(), VK_TRUE, UINT64_MAX);
}

VkCommandBuffer Commands::begin() {
    wait();
    check(vkResetCommandPool(device_, pool_, 0), "resetting commands");
    const VkCommandBufferBeginInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                        .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    check(vkBeginCommandBuffer(buffer_, &info), "recording commands");
    return buffer_;
}

void Commands::submit(VkSemaphore after, VkSemaphore signal) {
    check(vkEndCommandBuffer(buffer_), "recording commands");
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
    device_.submit({.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                    .waitSemaphoreCount = after != VK_NULL_HANDLE,
                    .pWaitSemaphores = &after,
                    .pWaitDstStageMask = &stage,
                    .commandBufferCount = 1,
                    .pCommandBuffers = &buffer_,
                    .signalSemaphoreCount = signal != VK_NULL_HANDLE,
                    .pSignalSemaphores = &signal},
                   fence_);
    pending_ = true;
}

void Commands::wait() {
    if (!std::exchange(pending_, false))
        return;
    check(vkWaitForFences(device_, 1, fence_.address(), VK_TRUE, UINT64_MAX), "waiting for the device");
    check(vkResetFences(device_, 1, fence_.address()), "resetting a fence");
}

} // namespace phasor::host
