// A function loader that stands between the library and Vulkan, to count calls and to make them fail.
#pragma once

#include "apps/host/vulkan.h"

namespace phasor::test {

struct Spy {
    /// Calls that create, allocate, bind or map.
    int calls = 0;
    /// Which of them fails, from 1, and how.
    int failing_call = 0;
    VkResult failure = VK_SUCCESS;
    /// Objects made and not yet destroyed.
    int live = 0;
    VkDeviceSize allocated = 0;
    /// Of all barriers.
    VkPipelineStageFlags stages = 0;
    /// Barriers that show what shaders wrote to the host.
    int barriers_to_host = 0;
    VkDeviceSize copied_bytes = 0;
    /// Of all buffers that have been mapped.
    VkBufferUsageFlags mapped_usage = 0;
    /// For a driver that compiles shaders but cannot make images. Set it before creating a context.
    bool pretend_images = false;
    /// Swaps every shader for an empty one, for tests that create many contexts and run none.
    bool idle_shaders = false;
    std::vector<VkPipeline> pipelines;
    /// For each pipeline, its module and the descriptors of its set.
    std::vector<std::vector<uint32_t>> shaders;
    std::vector<std::vector<VkDescriptorSetLayoutBinding>> bindings;
    /// Whether any pipeline was given constants, beside those in its module.
    bool specialised = false;
};

/// Which of the library's shaders a module was made from.
std::string shader_name(const std::vector<uint32_t>& code);

/// Resets and returns the one spy.
Spy& start_spying();
VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL spying_loader(VkInstance instance, const char* name);

} // namespace phasor::test
