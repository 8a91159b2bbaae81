// A compute pipeline for each step of a plan. Steps that differ only in what they bind share one.
#pragma once

#include "effect/plan.h"
#include "vulkan/device.h"

namespace phasor::vulkan {

/// The SPIR-V image format for an output; 0 if the library cannot write it.
uint32_t spirv_format(VkFormat format);

struct Pipeline {
    VkDescriptorSetLayout set_layout = VK_NULL_HANDLE;
    VkPipelineLayout layout = VK_NULL_HANDLE;
    VkPipeline pipeline = VK_NULL_HANDLE;
};

class Pipelines {
public:
    /// `bindings` are those of the step's one descriptor set.
    Pipeline get(Device& device, const effect::Step& step, std::span<const VkDescriptorSetLayoutBinding> bindings);

private:
    struct Entry {
        const uint32_t* code;
        int variant;
        VkFormat format;
        Pipeline pipeline;
    };
    std::vector<Entry> entries_;
};

} // namespace phasor::vulkan
