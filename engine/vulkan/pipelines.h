// A compute pipeline for each step of a plan. Steps that differ only in what they bind share one.
#pragma once

#include "effect/plan.h"
#include "vulkan/device.h"

namespace phasor::vulkan {

struct Pipeline {
    VkDescriptorSetLayout set_layout = VK_NULL_HANDLE;
    VkPipelineLayout layout = VK_NULL_HANDLE;
    VkPipeline pipeline = VK_NULL_HANDLE;
};

class Pipelines {
public:
    explicit Pipelines(Device& device) : device_(device) {}
    /// `bindings` are those of the step's one descriptor set.
    Pipeline get(const effect::Step& step, std::span<const VkDescriptorSetLayoutBinding> bindings);

private:
    struct Entry {
        const uint32_t* code;
        int variant;
        VkFormat format;
        Pipeline pipeline;
    };
    Device& device_;
    std::vector<Entry> entries_;
};

} // namespace phasor::vulkan
