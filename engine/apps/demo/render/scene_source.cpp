#include "apps/demo/render/upscaler.h"

namespace phasor::demo {
namespace {

/// Vulkan's standard places of four samples, from the pixel's centre.
constexpr std::array<VkOffset2D, 4> sample_eighths{{{-1, -3}, {3, -1}, {-3, 1}, {1, 3}}};

/// Colour is multisampled and then resolved. The effect takes depth with all its samples; or it takes an
/// upscaler's frame, with the sheet as before.
class SceneSource : public Source {
public:
    SceneSource(const host::Device& device, std::shared_ptr<SceneStage> stage, VkExtent2D extent, bool upscaled)
        : device_(device), stage_(std::move(stage)), extent_(extent),
          samples_(device, extent, hdr_format, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, 1, scene_samples),
          depth_(device, extent, depth_format, as_depth, 1, scene_samples),
          colour_(device, extent, hdr_format, as_colour), sheet_{{device, extent, hdr_format, as_colour},
                                                                 {device, extent, depth_format, as_depth}},
          frame_target_(
              create_framebuffer(device, stage_->frame_pass, extent, {samples_.view(), depth_.view(), colour_.view()})),
          sheet_target_(create_framebuffer(device, stage_->sheet_pass, extent,
                                           {samples_.view(), depth_.view(), sheet_.colour.view()})),
          sheet_depth_target_(
              create_framebuffer(device, stage_->depth_pass, extent, {sheet_.colour.view(), sheet_.depth.view()})),
          upscaler_(upscaled ? std::make_unique<Upscaler>(device, *stage_, extent) : nullptr) {}

    const host::Texture& colour() const override { return upscaler_ ? upscaler_->colour() : colour_; }
    const host::Texture* overlay() const override { return drawn_ && drawn_->with_sheet ? &sheet_.colour : nullptr; }
    bool offers_sheet() const override { return stage_->parts.has_transparency(); }
    void configure(phasor_config& config) const override {
        config.features |= PHASOR_FEATURE_SHEET;
        config.depth_samples = upscaler_ ? VK_SAMPLE_COUNT_1_BIT : scene_samples;
    }

    void draw(const State& state, const Setup& setup) override {
        const Drawn wanted{state.camera.eye(), state.camera.target, projection(state, setup), state.moment.seconds,
                           has_sheet(setup)};
        const bool has_changed = wanted != drawn_;
        const bool has_jittered = upscaler_ && std::exchange(jitters_, state.moment.jitters) != state.moment.jitters;
        if (!has_changed && !has_jittered)
            return;
        const glm::mat4 view_projection = stage_->parts.look(state.camera, wanted.projection, wanted.seconds);
        if (upscaler_)
            upscaler_->draw(view_projection, !wanted.with_sheet);
        // The sheet is drawn against the depth of the full size.
        if (has_changed && (!upscaler_ || wanted.with_sheet))
            device_.run([&](VkCommandBuffer commands) {
                record_frame(commands, !wanted.with_sheet);
                if (wanted.with_sheet)
                    record_sheet(commands);
            });
        drawn_ = wanted;
    }

    Frame frame_for(const Setup& setup, const host::Texture& output) const override {
        Frame frame =
            upscaler_ ? upscaler_->frame_for(output) : host::frame_for(VK_NULL_HANDLE, 0, colour_, depth_, output);
        if (has_sheet(setup))
            sheet_.attach(frame);
        return frame;
    }

    io::ResolvedDof resolve(const State& state, const Setup& setup) const override {
        io::ResolvedDof dof =
            io::resolve(setup.settings, {},
                        {.frame = {0, 0, int(extent_.width), int(extent_.height)}, .nearest = state.camera.distance});
        const glm::mat4 matrix = projection(state, setup);
        host::expect_ok(phasor_dof_set_projection(&dof, &matrix[0][0], 0));
        return dof;
    }

    // Samples cannot be read back, so the pixel is drawn once more with one.
    float focus_at(const State& state, VkOffset2D pixel) override {
        const host::Texture depth(device_, extent_, depth_format, as_depth);
        const auto target =
            create_framebuffer(device_, stage_->depth_pass, extent_, {sheet_.colour.view(), depth.view()});
        const glm::mat4 matrix = projection(state, state);
        stage_->parts.look(state.camera, matrix, state.moment.seconds);
        device_.run([&](VkCommandBuffer commands) {
            begin_render_pass(commands, stage_->depth_pass, target, extent_, {});
            const VkRect2D only{pixel, {1, 1}};
            vkCmdSetScissor(commands, 0, 1, &only);
            stage_->parts.draw(commands, Parts::opaque, Writes::depth);
            vkCmdEndRenderPass(commands);
        });
        return io::focus_on(matrix[3][2] / read_depth_at(depth, pixel), {}, {});
    }

private:
    using Parts = ScenePass::Parts;
    struct Drawn {
        glm::vec3 eye, target;
        glm::mat4 projection;
        float seconds;
        bool with_sheet;
        bool operator==(const Drawn&) const = default;
    };

    bool has_sheet(const Setup& setup) const { return setup.takes_sheet() && offers_sheet(); }

    glm::mat4 projection(const State& state, const Setup& setup) const {
        const Lens& lens = setup.settings.lens;
        return make_projection(lens.focal_length_mm, lens.sensor_width_mm, extent_, state.camera.distance / 100);
    }

    void record_frame(VkCommandBuffer commands, bool with_transparency) const {
        begin_render_pass(commands, stage_->frame_pass, frame_target_, extent_, stage_->parts.background());
        stage_->parts.draw_stars(commands, extent_);
        stage_->parts.draw(commands, Parts::opaque, Writes::opaque);
        if (with_transparency)
            stage_->parts.draw(commands, Parts::transparent, Writes::blended);
        vkCmdEndRenderPass(commands);
    }

    // The sheet's depth has one sample. It is drawn at each of colour's, so that no pixel has colour without it.
    void record_sheet(VkCommandBuffer commands) const {
        host::full_barrier(commands);
        begin_render_pass(commands, stage_->sheet_pass, sheet_target_, extent_, {});
        stage_->parts.draw(commands, Parts::transparent, Writes::blended);
        vkCmdEndRenderPass(commands);
        host::full_barrier(commands);
        begin_render_pass(commands, stage_->depth_pass, sheet_depth_target_, extent_, {});
        for (const auto& [x, y] : sample_eighths) {
            const VkViewport shifted{-float(x) / 8, -float(y) / 8, float(extent_.width), float(extent_.height), 0, 1};
            vkCmdSetViewport(commands, 0, 1, &shifted);
            stage_->parts.draw(commands, Parts::transparent, Writes::depth);
        }
        vkCmdEndRenderPass(commands);
    }

    const host::Device& device_;
    std::shared_ptr<SceneStage> stage_;
    VkExtent2D extent_;
    host::Texture samples_, depth_, colour_;
    host::SheetTextures sheet_;
    host::Owned<VkFramebuffer> frame_target_, sheet_target_, sheet_depth_target_;
    std::unique_ptr<Upscaler> upscaler_;
    std::optional<Drawn> drawn_;
    uint32_t jitters_ = 0;
};

} // namespace

SceneStage::SceneStage(const host::Device& device, Scene scene)
    : frame_pass(create_render_pass(device, hdr_format, Start::cleared, Start::cleared, scene_samples)),
      sheet_pass(create_render_pass(device, hdr_format, Start::cleared, Start::kept, scene_samples)),
      depth_pass(create_render_pass(device, hdr_format, Start::kept, Start::cleared)),
      parts(device, frame_pass, depth_pass, std::move(scene)) {}

std::unique_ptr<Source> make_source(const host::Device& device, const std::shared_ptr<SceneStage>& stage,
                                    VkExtent2D extent, bool upscaled) {
    return std::make_unique<SceneSource>(device, stage, extent, upscaled);
}

} // namespace phasor::demo
