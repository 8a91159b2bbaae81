// Render passes and graphics pipelines, as plain as the demo and phasor-check need them.
#pragma once

#include "apps/host/pipelines.h"

#include <optional>

namespace phasor::host {

constexpr VkFormat depth_format = VK_FORMAT_D32_SFLOAT;

/// Every device has this many for colour and for sampled depth.
constexpr VkSampleCountFlagBits scene_samples = VK_SAMPLE_COUNT_4_BIT;

/// What a render pass finds in an image.
enum class Start { cleared, kept };

/// Its attachments are colour; depth, if asked for; and with several samples, an image to resolve colour to. All stay
/// in VK_IMAGE_LAYOUT_GENERAL.
Owned<VkRenderPass> create_render_pass(const Device& device, VkFormat format, Start colour, std::optional<Start> depth,
                                       VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT);
Owned<VkFramebuffer> create_framebuffer(const Device& device, VkRenderPass pass, VkExtent2D extent,
                                        const std::vector<VkImageView>& views);
/// Also sets the viewport. Depth is reversed, so it clears to 0.
void begin_render_pass(VkCommandBuffer commands, VkRenderPass pass, VkFramebuffer framebuffer, VkExtent2D extent,
                       VkClearColorValue background);

/// Blended colour is premultiplied, and leaves depth as it is.
enum class Writes { opaque, blended, depth };

struct PipelineRecipe {
    std::span<const uint32_t> vertex_code;
    std::span<const uint32_t> fragment_code;
    uint32_t vertex_bytes = 0;
    std::vector<VkVertexInputAttributeDescription> attributes;
    Writes writes = Writes::opaque;
    VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
};

Owned<VkPipeline> create_pipeline(const Device& device, VkRenderPass pass, VkPipelineLayout layout,
                                  const PipelineRecipe& recipe);
Owned<VkSampler> create_sampler(const Device& device, VkFilter filter, VkSamplerAddressMode across,
                                VkSamplerAddressMode down);

} // namespace phasor::host
