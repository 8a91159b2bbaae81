#include "apps/demo/render/renderer.h"

#include <glm/gtc/packing.hpp>

#include <sstream>

namespace phasor::demo {
namespace {

/// A few milliseconds of a GPU, and a few tenths of a second of a software driver.
constexpr uint64_t fetches_per_part = 50'000'000;
/// The context's extent grows in steps, so that dragging the window's corner seldom resizes it.
constexpr uint32_t extent_step = 256;

const Setup& setup_of(const State& state, Renderer::Target target) {
    return target == Renderer::pinned && state.pinned ? *state.pinned : state;
}

bool has_dial(const Setup& setup) {
    return !setup.uniform_blur && setup.is_exact();
}

} // namespace

Renderer::Images::Images(const host::Device& device, std::unique_ptr<Source> from) : source(std::move(from)) {
    while (pictures.size() < target_count)
        pictures.push_back(
            {{device, source->colour().extent(), hdr_format, VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT}});
}

Renderer::Renderer(const host::Device& device, VkExtent2D extent)
    : device_(device), timer_(device), dial_(device.is_software()), extent_(extent) {}

void Renderer::fit_context(const Source& source, uint32_t wanted) {
    const VkExtent2D extent = source.colour().extent();
    const auto rounded = [](uint32_t side) { return (side + extent_step - 1) / extent_step * extent_step; };
    Config config = host::config_for(device_, {rounded(extent.width), rounded(extent.height)});
    config.features |=
        wanted | PHASOR_FEATURE_BLUR | (config_.features & (PHASOR_FEATURE_EXACT | PHASOR_FEATURE_APERTURE));
    config.max_quality = PHASOR_QUALITY_HIGH;
    config.frames_in_flight = config.views_per_frame = 1;
    source.configure(config);
    if (!context_ || config.features != config_.features || config.depth_samples != config_.depth_samples)
        host::expect_ok(context_.create(config));
    else if (config.max_extent.width != config_.max_extent.width ||
             config.max_extent.height != config_.max_extent.height)
        host::expect_ok(context_.resize(config.max_extent));
    config_ = config;
}

void Renderer::replace(std::unique_ptr<Source> source) {
    auto images = std::make_unique<Images>(device_, std::move(source));
    job_.reset();
    if (context_) // The first is made for the first picture, when the window can say what it is waiting for.
        fit_context(*images->source, 0);
    images_ = std::move(images);
    ++generation_;
}

void Renderer::show(Scene scene) {
    auto stage = std::make_shared<SceneStage>(device_, std::move(scene));
    replace(make_source(device_, stage, extent_));
    stage_ = std::move(stage);
}

void Renderer::show(const io::Shot& shot, const io::DepthSource& source) {
    replace(make_source(device_, shot, source));
    stage_.reset();
}

void Renderer::resize(VkExtent2D extent) {
    if (extent.width == extent_.width && extent.height == extent_.height)
        return;
    if (stage_)
        replace(make_source(device_, stage_, extent));
    extent_ = extent;
}

glm::vec2 Renderer::frame_size() const {
    const VkExtent2D extent = source().colour().extent();
    return {extent.width, extent.height};
}

std::string Renderer::key_of(const State& state, const Setup& setup) const {
    const Orbit& camera = state.camera;
    std::ostringstream key;
    key << generation_ << ' ' << camera.distance << ' ' << camera.yaw << ' ' << camera.pitch
        << setup.key_without_kernel();
    return key.str();
}

std::string Renderer::timing_key(const State& state) const {
    return key_of(state, state);
}

bool Renderer::shows_settings(const State& state, Target target) const {
    if (target == pinned && !state.compares())
        return true;
    const Setup& setup = setup_of(state, target);
    return picture(target).key == key_of(state, setup) && picture(target).kernel == setup.running_kernel();
}

bool Renderer::is_current(const State& state) const {
    return shows_settings(state, live) && shows_settings(state, pinned);
}

bool Renderer::is_draft(const State& state, Target target) const {
    return (target == live || state.compares()) && picture(target).draft_texels;
}

bool Renderer::is_finished(const State& state) const {
    return is_current(state) && !is_draft(state, live) && !is_draft(state, pinned);
}

bool Renderer::scene_has_moved(const State& state, Target target) const {
    return stage_ && picture(target).seconds != state.seconds;
}

bool Renderer::must_compile(const State& state) const {
    const uint32_t wanted = state.uniform_blur ? 0 : host::features_for(state.settings.dof);
    const uint32_t added_later = state.is_exact() ? PHASOR_FEATURE_EXACT : PHASOR_FEATURE_APERTURE;
    return picture(live).fault.empty() && (!context_ || (wanted & added_later & ~config_.features) != 0);
}

std::optional<float> Renderer::progress() const {
    if (!job_ || job_->target == probe)
        return std::nullopt;
    return float(job_->part) / float(timer_.report().part_count);
}

// Those that want to run take turns, and none runs twice after turn `since`.
std::optional<Renderer::Target> Renderer::next_target(const State& state, bool probes, Pace pace,
                                                      uint64_t since) const {
    const auto is_due = [&](Target target) {
        return !shows_settings(state, target) || scene_has_moved(state, target) ||
               setup_of(state, target).settings.dof.autofocus || (pace != Pace::draft && is_draft(state, target));
    };
    const std::array<bool, target_count> wanted{is_due(live), state.compares() && is_due(pinned),
                                                probes && is_current(state) && picture(live).is_made()};
    std::optional<Target> next;
    for (const Target target : {live, pinned, probe})
        if (wanted.at(target) && picture(target).turn <= since && (!next || picture(target).turn < picture(*next).turn))
            next = target;
    return next;
}

void Renderer::start(Job& job, const State& state) {
    Source& source = *images_->source;
    source.draw(state, job.setup);
    if (job.setup.uniform_blur) {
        job.dof.use_kernel(job.setup.designed.kernel);
        fit_context(source, 0);
        return;
    }
    job.dof = source.resolve(state, job.setup);
    job.dof.view = job.target;
    job.dof.exact_texels = job.draft_texels.value_or(job.dof.exact_texels);
    fit_context(source, host::features_for(job.dof));
}

bool Renderer::run_part(Job& job) {
    Frame frame = source().frame_for(job.setup, picture(job.target).image);
    frame.number = records_++;
    frame.fetches_per_part = fetches_per_part;
    frame.part = job.part;
    timer_.attach(frame);
    Blur blur = job.setup.blur;
    blur.kernel = job.dof.kernel;
    blur.pixel_aspect = source().pixel_aspect();
    const auto began = std::chrono::steady_clock::now();
    device_.run([&](VkCommandBuffer commands) {
        frame.command_buffer = commands;
        host::expect_ok(job.setup.uniform_blur ? context_.record(frame, blur) : context_.record(frame, job.dof));
    });
    job.spent += std::chrono::steady_clock::now() - began;
    for (const host::PassTime& pass : timer_.read())
        host::add_time(job.times, pass);
    return ++job.part == timer_.report().part_count;
}

Renderer::Job Renderer::plan_job(const State& state, Target target, const kernel::Kernel* probed, Pace pace) const {
    Job job{target, setup_of(state, target), key_of(state, setup_of(state, target)), state.seconds};
    if (target == probe && probed)
        job.setup.settings.kernel = job.setup.designed = {*probed, {}};
    if (!has_dial(job.setup) || pace == Pace::finish)
        return job;
    const uint32_t setting = job.setup.settings.dof.exact_texels;
    // Autofocus never says that it has come to rest, so it does not hold a picture back.
    job.refines =
        target != probe && pace == Pace::refine && shows_settings(state, target) && !scene_has_moved(state, target);
    const uint32_t texels = target == probe ? (setting != 0 ? setting : state.timing_texels)
                            : job.refines   ? refined(picture(target).draft_texels.value_or(setting), setting)
                                            : dial_.choose(job.setup.component_count(), setting);
    if (texels != setting)
        job.draft_texels = texels;
    return job;
}

void Renderer::drop_stale_job(const State& state, const kernel::Kernel* probed, Pace pace) {
    if (!job_)
        return;
    const bool is_stale = job_->target == probe
                              ? !is_current(state) || (probed && *probed != job_->setup.designed.kernel)
                              : job_->refines && (!is_current(state) || job_->seconds != state.seconds);
    if (is_stale || (pace == Pace::finish && job_->draft_texels))
        job_.reset();
}

void Renderer::keep(const Job& job, const std::string& fault) {
    if (fault.empty() && has_dial(job.setup))
        dial_.learn(job.setup.component_count(), job.dof.exact_texels, job.spent.count());
    Picture& made = images_->pictures[job.target];
    made = {std::move(made.image),      fault,       job.times, job.key,
            job.setup.running_kernel(), job.seconds, ++turn_,   fault.empty() ? job.draft_texels : std::nullopt};
}

std::optional<double> Renderer::advance(const State& state, const kernel::Kernel* probed, Pace pace,
                                        std::chrono::milliseconds budget) {
    const auto deadline = std::chrono::steady_clock::now() + budget;
    drop_stale_job(state, probed, pace);
    // A probe waits while none is asked for.
    if (job_ && job_->target == probe && !probed && !next_target(state, false, pace, turn_))
        return std::nullopt;
    std::optional<double> probe_ms;
    const uint64_t since = turn_;
    do {
        if (!job_) {
            const std::optional<Target> target = next_target(state, probed != nullptr, pace, since);
            if (!target)
                break;
            job_ = plan_job(state, *target, probed, pace);
        }
        Job& job = *job_;
        std::string fault;
        try {
            if (job.part == 0)
                start(job, state);
            if (!run_part(job))
                continue;
        } catch (const std::runtime_error& error) {
            fault = error.what();
        }
        if (job.target == probe)
            probe_ms = host::total_ms(job.times);
        keep(job, fault);
        job_.reset();
    } while (std::chrono::steady_clock::now() < deadline);
    return probe_ms;
}

io::Image Renderer::read(Target target, VkRect2D part) const {
    io::Image image(int(part.extent.width), int(part.extent.height));
    std::vector<uint16_t> halves(image.values.size());
    picture(target).image.download(std::as_writable_bytes(std::span(halves)), part);
    std::transform(halves.begin(), halves.end(), image.values.begin(), glm::unpackHalf1x16);
    image.samples = io::Image::Samples::half;
    image.pixel_aspect = source().pixel_aspect();
    return image;
}

std::optional<float> Renderer::focus_at(const State& state, glm::vec2 place) {
    const glm::vec2 at = glm::floor(place * frame_size());
    if (at != glm::clamp(at, glm::vec2(0), frame_size() - 1.0f))
        return std::nullopt;
    return images_->source->focus_at(state, {int32_t(at.x), int32_t(at.y)});
}

} // namespace phasor::demo
