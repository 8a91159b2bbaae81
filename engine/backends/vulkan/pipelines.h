// A compute pipeline for each shader of a plan. They are kept by name, and so last through a resize.
#pragma once

#include "backends/vulkan/device.h"

#include <map>

namespace phasor::vulkan {

struct Pipeline {
    VkDescriptorSetLayout set_layout = VK_NULL_HANDLE;
    VkPipelineLayout layout = VK_NULL_HANDLE;
    /// Null until it is compiled.
    VkPipeline pipeline = VK_NULL_HANDLE;
};

VkDescriptorType descriptor_type(const phasor_binding& binding);

class Pipelines {
public:
    explicit Pipelines(Device& device) : device_(device) {}

    /// It has its layouts.
    const Pipeline& get(const phasor_shader& shader);
    /// Does nothing the second time.
    void compile(phasor_planner* planner, size_t shader);

private:
    Device& device_;
    std::map<std::string, Pipeline, std::less<>> by_name_;
};

} // namespace phasor::vulkan
