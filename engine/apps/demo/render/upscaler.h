// Draws a scene as a game under TAA and an upscaler does: smaller, with jitter, and blended with the frames before. The
// effect then gets a steady colour of the full size, and a small depth that moves.
#pragma once

#include "apps/demo/render/source.h"

namespace phasor::demo {

class Upscaler {
public:
    /// `extent` is that of the result.
    Upscaler(const host::Device& device, const SceneStage& stage, VkExtent2D extent);

    /// Draws one more frame of the stage, which looks through this matrix, and waits. With no frames before, it draws
    /// as many as the picture takes to settle.
    void draw(const glm::mat4& view_projection, bool with_transparency);
    const host::Texture& colour() const { return result_; }
    /// A record from the last frame.
    Frame frame_for(const host::Texture& output) const;

private:
    glm::vec2 jitter() const;
    void record_frame(VkCommandBuffer commands, const glm::mat4& view_projection, bool with_transparency);

    const host::Device& device_;
    const SceneStage& stage_;
    VkExtent2D small_;
    host::Texture samples_, sample_depths_, drawn_, depth_, history_, result_;
    host::Owned<VkFramebuffer> colour_target_, depth_target_;
    host::Owned<VkSampler> linear_;
    host::ComputePass blend_;
    uint32_t frames_ = 0;
    glm::mat4 last_view_projection_{1};
};

} // namespace phasor::demo
