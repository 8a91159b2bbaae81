// Pipelines that share a layout, with a descriptor set for each record that can be in flight.
#pragma once

#include "effect/device.h"

#include <span>

namespace phasor::effect {

struct Descriptor {
    int binding;
    VkDescriptorType type;
    VkDescriptorImageInfo image{};
    VkDescriptorBufferInfo buffer{};
};

Descriptor sampled(int binding, VkImageView view, VkImageLayout layout = VK_IMAGE_LAYOUT_GENERAL);
Descriptor storage(int binding, VkImageView view);
Descriptor storage_buffer(int binding, VkBuffer buffer);

/// The SPIR-V image format for an output; 0 if the library cannot write it.
uint32_t spirv_format(VkFormat format);

/// Records that can be in flight at once. Each has a slot: a descriptor set and room for uploads.
inline uint32_t slot_count(const phasor_config& config) {
    return config.frames_in_flight * config.views_per_frame;
}

class Program {
public:
    /// Only the bindings and types of `descriptors` matter here.
    void create(Device& device, std::span<const Descriptor> descriptors);
    VkPipeline compile(Device& device, std::span<const uint32_t> code, int variant = 0) const;
    /// Rewrites a slot's set, which the device has finished with, and binds it.
    void bind(const Device& device, VkCommandBuffer commands, uint32_t slot,
              std::span<const Descriptor> descriptors) const;
    VkPipelineLayout layout() const { return layout_; }

private:
    VkPipelineLayout layout_ = VK_NULL_HANDLE;
    std::vector<VkDescriptorSet> sets_;
};

} // namespace phasor::effect
