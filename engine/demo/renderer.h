// One frame, as a game draws it: the scene, then the effect, then tone mapping.
#pragma once

#include "demo/scene_pass.h"
#include "demo/state.h"
#include "host/processor.h"

#include <optional>

namespace phasor::demo {

/// Holds one frame's images. The device must have finished the last frame before any call that changes them.
class Renderer {
public:
    Renderer(const host::Device& device, VkExtent2D screen);

    /// Each of these leaves the old content in place if it throws.
    void show(Scene scene);
    void show(const io::Shot& shot, const io::DepthSource& source);
    void resize(VkExtent2D screen);

    bool shows_still() const { return !scene_; }
    /// The camera that the scene came with.
    Orbit home() const { return scene_->scene().camera; }
    const host::Texture& screen() const { return screen_->image; }
    VkRenderPass screen_pass() const { return screen_pass_; }

    /// Records a frame. With a `probe`, the effect also runs once with that kernel, only to be timed. Returns why the
    /// effect could not run, if so.
    std::string record(VkCommandBuffer commands, const State& state, const kernel::Kernel* probe,
                       const std::function<void()>& overlay);
    /// Of the last frame, once it has finished.
    std::vector<host::PassTime> times() const { return timer_.read(); }
    double probe_ms() const { return host::total_ms(probe_timer_.read()); }

    /// Where a pixel of the screen lies in the frame, from 0 to 1.
    glm::vec2 to_frame(const State& state, glm::vec2 pixel) const;
    /// The focus setting that makes that pixel sharp, if it shows anything.
    std::optional<float> focus_at(const State& state, glm::vec2 pixel) const;
    io::Image read_screen() const;
    io::Image read_hdr() const;

private:
    struct Frames {
        Frames(const Renderer& renderer, VkExtent2D extent, bool still);
        host::Texture colour, depth, output;
        host::Owned<VkFramebuffer> framebuffer, sheet_framebuffer;
        host::Bindings present;
        /// A scene's transparent parts, or a still's sheet.
        std::optional<host::SheetTextures> sheet;
        /// Of a still with a sheet: its frame alone. `colour` has what lies in front drawn over that.
        std::optional<host::Texture> bare_colour;
    };
    struct Screen {
        Screen(const Renderer& renderer, VkExtent2D extent);
        host::Texture image;
        host::Owned<VkFramebuffer> framebuffer;
    };

    /// Features are added when they are first asked for, and then stay.
    void fit_context(VkExtent2D extent, bool alpha, uint32_t wanted);
    bool uses_sheet(const State& state) const;
    void record_scene(VkCommandBuffer commands, const State& state);
    void record_sheet(VkCommandBuffer commands) const;
    void record_transparency_into_frame(VkCommandBuffer commands) const;
    void replace_frames(std::unique_ptr<Frames> frames, bool still);
    void record_effect(VkCommandBuffer commands, const State& state, const kernel::Kernel* probe, host::Timer& timer,
                       uint32_t view);
    glm::mat4 projection(const State& state) const;
    glm::vec4 placement(const State& state) const;

    const host::Device& device_;
    host::Owned<VkRenderPass> scene_pass_, sheet_pass_, transparency_pass_, screen_pass_;
    host::Owned<VkSampler> sampler_;
    host::Timer timer_, probe_timer_;
    std::unique_ptr<Screen> screen_;
    std::unique_ptr<Frames> frames_;
    std::unique_ptr<ScenePass> scene_;
    host::Owned<VkPipeline> present_pipeline_;
    Config config_;
    Context context_;
    uint64_t frame_number_ = 0;
};

} // namespace phasor::demo
