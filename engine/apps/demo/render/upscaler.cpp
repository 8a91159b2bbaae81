#include "apps/demo/render/upscaler.h"

#include "demo_shaders.h"

namespace phasor::demo {
namespace {

/// The jitter repeats after this many frames, and each has this share in the result.
constexpr uint32_t phases = 16;
constexpr float least_fresh_share = 1.0f / phases;

// This mirrors shaders/demo/upscale.comp.
struct UpscaleBlock {
    glm::mat4 to_last;
    glm::vec2 jitter;
    float fresh_share;
};

/// Two thirds, which upscalers call their quality mode.
VkExtent2D drawn_size(VkExtent2D extent) {
    return {(2 * extent.width + 2) / 3, (2 * extent.height + 2) / 3};
}

float halton(uint32_t index, uint32_t base) {
    return index == 0 ? 0 : (float(index % base) + halton(index / base, base)) / float(base);
}

void copy(VkCommandBuffer commands, const host::Texture& from, const host::Texture& to) {
    constexpr VkImageSubresourceLayers whole{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
    const VkImageCopy region{whole, {}, whole, {}, {from.extent().width, from.extent().height, 1}};
    from.transition(commands, VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    to.transition(commands, VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdCopyImage(commands, from.image(), VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, to.image(),
                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    from.transition(commands, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, VK_IMAGE_LAYOUT_GENERAL);
    to.transition(commands, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_IMAGE_LAYOUT_GENERAL);
}

} // namespace

Upscaler::Upscaler(const host::Device& device, const SceneStage& stage, VkExtent2D extent)
    : device_(device), stage_(stage), small_(drawn_size(extent)),
      samples_(device, small_, hdr_format, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, 1, scene_samples),
      sample_depths_(device, small_, depth_format, as_depth, 1, scene_samples),
      drawn_(device, small_, hdr_format, as_colour), depth_(device, small_, depth_format, as_depth),
      history_(device, extent, hdr_format, VK_IMAGE_USAGE_SAMPLED_BIT),
      result_(device, extent, hdr_format, VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT),
      colour_target_(create_framebuffer(device, stage.frame_pass, small_,
                                        {samples_.view(), sample_depths_.view(), drawn_.view()})),
      depth_target_(create_framebuffer(device, stage.depth_pass, small_, {drawn_.view(), depth_.view()})),
      linear_(create_sampler(device, VK_FILTER_LINEAR, VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                             VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE)),
      blend_(device, shaders::upscale_comp,
             {{VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, drawn_.view()},
              {VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, depth_.view()},
              {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, history_.view(), linear_},
              {VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, result_.view()}}) {}

glm::vec2 Upscaler::jitter() const {
    return glm::vec2(halton(frames_ % phases + 1, 2), halton(frames_ % phases + 1, 3)) - 0.5f;
}

// A game hands on one sample of depth for each texel. Its colour has several here, so that the street's thin wires and
// small lamps come through so plain an upscaler as they would through a good one.
void Upscaler::record_frame(VkCommandBuffer commands, const glm::mat4& view_projection, bool with_transparency) {
    ++frames_;
    const VkViewport shifted{jitter().x, jitter().y, float(small_.width), float(small_.height), 0, 1};
    host::full_barrier(commands);
    begin_render_pass(commands, stage_.frame_pass, colour_target_, small_, stage_.parts.background());
    vkCmdSetViewport(commands, 0, 1, &shifted);
    stage_.parts.draw(commands, ScenePass::Parts::opaque, Writes::opaque);
    if (with_transparency)
        stage_.parts.draw(commands, ScenePass::Parts::transparent, Writes::blended);
    vkCmdEndRenderPass(commands);
    host::full_barrier(commands);
    begin_render_pass(commands, stage_.depth_pass, depth_target_, small_, {});
    vkCmdSetViewport(commands, 0, 1, &shifted);
    stage_.parts.draw(commands, ScenePass::Parts::opaque, Writes::depth);
    vkCmdEndRenderPass(commands);

    host::full_barrier(commands);
    const glm::mat4 last = std::exchange(last_view_projection_, view_projection);
    const UpscaleBlock block{last == view_projection ? glm::mat4(1) : last * glm::inverse(view_projection), jitter(),
                             std::max(1 / float(frames_), least_fresh_share)};
    blend_.dispatch(commands, result_.extent(), host::bytes_of(block));
    copy(commands, result_, history_);
}

void Upscaler::draw(const glm::mat4& view_projection, bool with_transparency) {
    do
        device_.run([&](VkCommandBuffer commands) { record_frame(commands, view_projection, with_transparency); });
    while (frames_ < phases / 2);
}

Frame Upscaler::frame_for(const host::Texture& output) const {
    Frame frame = host::frame_for(VK_NULL_HANDLE, 0, result_, depth_, output);
    frame.depth_viewport = {{}, small_};
    frame.depth_jitter[0] = jitter().x;
    frame.depth_jitter[1] = jitter().y;
    return frame;
}

} // namespace phasor::demo
