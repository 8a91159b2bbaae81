// Shader modules, descriptor sets and compute passes for the programs' own shaders.
#pragma once

#include "apps/host/resources.h"

namespace phasor::host {

Owned<VkShaderModule> create_shader(const Device& device, std::span<const uint32_t> code);

/// One resource of a descriptor set; its position in the list is its binding.
struct Binding {
    VkDescriptorType type;
    VkImageView view = VK_NULL_HANDLE;
    VkSampler sampler = VK_NULL_HANDLE;
    VkBuffer buffer = VK_NULL_HANDLE;
};

/// A descriptor set that never changes, with a pipeline layout that has it and 128 bytes of push constants.
class Bindings {
public:
    Bindings(const Device& device, const std::vector<Binding>& bindings, VkShaderStageFlags stages);

    VkPipelineLayout layout() const { return layout_; }
    void bind(VkCommandBuffer commands, std::span<const std::byte> constants = {}) const;

private:
    VkShaderStageFlags stages_;
    Owned<VkDescriptorSetLayout> set_layout_;
    Owned<VkPipelineLayout> layout_;
    Owned<VkDescriptorPool> pool_;
    VkDescriptorSet set_ = VK_NULL_HANDLE;
};

/// A compute shader of 8x8 groups, bound to its resources.
class ComputePass {
public:
    ComputePass(const Device& device, std::span<const uint32_t> code, const std::vector<Binding>& bindings);

    /// Runs one invocation for each point of `extent`.
    void dispatch(VkCommandBuffer commands, VkExtent2D extent, std::span<const std::byte> constants = {}) const;

private:
    Bindings bindings_;
    Owned<VkPipeline> pipeline_;
};

template <typename T>
std::span<const std::byte> bytes_of(const T& value) {
    return std::as_bytes(std::span(&value, 1));
}

} // namespace phasor::host
