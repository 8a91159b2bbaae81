// Runs the effect for the live picture, the pinned one and the timing runs. Each is made only when something has
// changed, and a slow one goes in parts, so that the window stays alive meanwhile.
#pragma once

#include "apps/demo/render/draft_dial.h"
#include "apps/demo/render/source.h"

#include <chrono>

namespace phasor::demo {

/// The device must have finished the last frame before any call.
class Renderer {
public:
    enum Target { live, pinned, probe, target_count };
    /// What exact mode makes: drafts that keep up with changes; those, and then finer pictures while nothing changes;
    /// or only pictures at the settings' own dial.
    enum class Pace { draft, refine, finish };

    Renderer(const host::Device& device, VkExtent2D extent);

    /// A scene or a still, as the device holds it.
    struct Content {
        std::shared_ptr<SceneStage> stage;
        std::shared_ptr<Source> still;
    };
    const Content& content() const { return content_; }

    /// Each of these leaves the old content in place if it throws.
    void show(Content content);
    void show(Scene scene);
    void show(const io::Shot& shot, const io::DepthSource& source);
    /// How a scene's frame is drawn. One with stars is never upscaled, since they are single pixels.
    void resize(VkExtent2D extent);
    void upscale(bool upscaled);
    bool is_upscaling() const { return upscales(content_, upscaled_); }

    bool shows_still() const { return !content_.stage; }
    /// The camera that the scene came with.
    Orbit home() const { return content_.stage->parts.scene().camera; }
    const Source& source() const { return *images_->source; }
    /// Changes whenever the images are replaced.
    uint64_t generation() const { return generation_; }
    glm::vec2 frame_size() const;
    /// The same in square pixels, as it is shown.
    glm::vec2 shown_size() const { return frame_size() * glm::vec2(source().pixel_aspect(), 1); }

    /// Draws only the frame without the effect, which is quick.
    void preview(const State& state) { images_->source->draw(state, state); }
    /// Works for about `budget`, or until nothing is left to do. With a `probed` kernel, the live setup also runs with
    /// that, only to be timed; the result is its milliseconds, once it has finished.
    std::optional<double> advance(const State& state, const kernel::Kernel* probed, Pace pace,
                                  std::chrono::milliseconds budget);
    /// Whether advance() must first compile shaders, which can take seconds.
    bool must_compile(const State& state) const;
    /// Is alike for as long as the effect's time stays comparable.
    std::string timing_key(const State& state) const;
    /// Whether the pictures show the state's settings.
    bool is_current(const State& state) const;
    /// The same, and none of them is a draft.
    bool is_finished(const State& state) const;
    /// The same, and neither the scene nor the autofocus is on its way anywhere.
    bool is_at_rest(const State& state) const;
    /// Of a picture that is being made in parts.
    std::optional<float> progress() const;

    struct Picture {
        host::Texture image;
        /// Why the effect could not run, if so.
        std::string fault;
        std::vector<host::PassTime> times;
        /// What it was made from, and when; zero if it has not been.
        std::string key;
        std::optional<kernel::Kernel> kernel;
        Moment moment;
        uint64_t turn = 0;
        /// The dial that it was made with, if that is coarser than its settings ask.
        std::optional<uint32_t> draft_texels;
        /// The seconds that the autofocus has had since anything changed.
        float focusing = 0;
        /// A driver may compile during a context's first run. So that one is made again, for its times.
        bool is_cold = false;

        bool is_made() const { return turn > 0 && fault.empty(); }
    };
    const Picture& picture(Target target) const { return images_->pictures[target]; }
    io::Image read(Target target, VkRect2D part) const;

    /// The focus setting that makes a place in the frame sharp, from 0 to 1, if it lies inside.
    std::optional<float> focus_at(const State& state, glm::vec2 place);

private:
    struct Images {
        Images(const host::Device& device, std::shared_ptr<Source> from);
        std::shared_ptr<Source> source;
        std::vector<Picture> pictures;
    };
    /// A picture under way.
    struct Job {
        Target target;
        Setup setup;
        std::string key;
        Moment moment;
        io::ResolvedDof dof;
        uint32_t part = 0;
        std::vector<host::PassTime> times;
        std::optional<uint32_t> draft_texels;
        /// It improves on a draft of the same picture, and so gives way to any change.
        bool refines = false;
        std::chrono::duration<double> spent{};
    };

    static bool upscales(const Content& content, bool wanted);
    void replace(Content content, VkExtent2D extent, bool upscaled);
    /// Features are added when they are first asked for, and then stay.
    Config config_for(const Source& source, uint32_t wanted) const;
    bool takes_new_context(const Config& config) const;
    void fit_context(const Source& source, uint32_t wanted);
    std::string key_of(const State& state, const Setup& setup) const;
    bool shows_settings(const State& state, Target target) const;
    bool is_draft(const State& state, Target target) const;
    bool scene_has_moved(const State& state, Target target) const;
    bool is_due(const State& state, Target target, Pace pace) const;
    std::optional<Target> next_target(const State& state, bool probes, Pace pace, uint64_t since) const;
    Job plan_job(const State& state, Target target, const kernel::Kernel* probed, Pace pace) const;
    void drop_stale_job(const State& state, const kernel::Kernel* probed, Pace pace);
    void keep(const Job& job, const std::string& fault);
    void start(Job& job, const State& state);
    /// Returns true once the job has finished.
    bool run_part(Job& job);

    const host::Device& device_;
    host::Timer timer_;
    DraftDial dial_;
    VkExtent2D extent_;
    bool upscaled_ = false;
    Content content_;
    std::unique_ptr<Images> images_;
    Config config_;
    Context context_;
    bool is_cold_ = false;
    std::optional<Job> job_;
    uint64_t generation_ = 0, turn_ = 0, records_ = 0;
};

inline const Setup& setup_of(const State& state, Renderer::Target target) {
    return target == Renderer::pinned && state.pinned ? *state.pinned : state;
}

} // namespace phasor::demo
