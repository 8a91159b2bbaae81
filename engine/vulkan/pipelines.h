// A compute pipeline for each step of a plan. Steps that differ only in what they bind share one.
#pragma once

#include "effect/plan.h"
#include "effect/spirv.h"
#include "vulkan/device.h"

#include <deque>

namespace phasor::vulkan {

class Pipeline {
public:
    /// Makes the layouts only.
    Pipeline(Device& device, std::string name, spirv::Code code, const spirv::Specialisation& wanted);
    /// Does nothing the second time.
    void compile();

    spirv::Interface interface;
    VkDescriptorSetLayout set_layout = VK_NULL_HANDLE;
    VkPipelineLayout layout = VK_NULL_HANDLE;
    VkPipeline pipeline = VK_NULL_HANDLE;

private:
    Device& device_;
    std::string name_;
    spirv::Code code_;
    spirv::Specialisation wanted_;
};

VkDescriptorType descriptor_type(const spirv::Binding& binding);

class Pipelines {
public:
    explicit Pipelines(Device& device) : device_(device) {}
    /// It is compiled, unless the context compiles on use.
    Pipeline& get(const effect::Step& step);

private:
    struct Entry {
        std::string_view shader;
        int variant;
        VkFormat format;
        Pipeline pipeline;
    };
    Device& device_;
    std::deque<Entry> entries_;
};

} // namespace phasor::vulkan
