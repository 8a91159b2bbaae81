#include "apps/demo/render/renderer.h"

#include <glm/gtc/packing.hpp>

#include <sstream>

namespace phasor::demo {
namespace {

/// A few milliseconds of a GPU, and a few tenths of a second of a software driver.
constexpr uint64_t fetches_per_part = 50'000'000;
/// The context's extent grows in steps, so that dragging the window's corner seldom resizes it.
constexpr uint32_t extent_step = 256;

bool has_dial(const Setup& setup) {
    return !setup.uniform_blur && setup.is_exact();
}

} // namespace

Renderer::Images::Images(const host::Device& device, std::shared_ptr<Source> from) : source(std::move(from)) {
    while (pictures.size() < target_count)
        pictures.push_back(
            {{device, source->colour().extent(), hdr_format, VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT}});
}

Renderer::Renderer(const host::Device& device, VkExtent2D extent)
    : device_(device), timer_(device), dial_(device.is_software()), extent_(extent) {}

Config Renderer::config_for(const Source& source, uint32_t wanted) const {
    const VkExtent2D extent = source.colour().extent();
    const auto rounded = [](uint32_t side) { return (side + extent_step - 1) / extent_step * extent_step; };
    Config config = host::config_for(device_, {rounded(extent.width), rounded(extent.height)});
    config.features |=
        wanted | PHASOR_FEATURE_BLUR | (config_.features & (PHASOR_FEATURE_EXACT | PHASOR_FEATURE_APERTURE));
    config.max_quality = PHASOR_QUALITY_HIGH;
    config.frames_in_flight = config.views_per_frame = 1;
    source.configure(config);
    return config;
}

bool Renderer::takes_new_context(const Config& config) const {
    return !context_ || config.features != config_.features || config.depth_samples != config_.depth_samples;
}

void Renderer::fit_context(const Source& source, uint32_t wanted) {
    const Config config = config_for(source, wanted);
    is_cold_ = takes_new_context(config);
    if (is_cold_)
        host::expect_ok(context_.create(config));
    else if (config.max_extent.width != config_.max_extent.width ||
             config.max_extent.height != config_.max_extent.height)
        host::expect_ok(context_.resize(config.max_extent));
    config_ = config;
}

bool Renderer::upscales(const Content& content, bool wanted) {
    return wanted && content.stage && content.stage->parts.scene().stars.empty();
}

// The context is made with the next picture, when the window can say what it is waiting for.
void Renderer::replace(Content content, VkExtent2D extent, bool upscaled) {
    auto images = std::make_unique<Images>(
        device_,
        content.stage ? make_source(device_, content.stage, extent, upscales(content, upscaled)) : content.still);
    const Config config = config_for(*images->source, 0);
    VkDeviceSize bytes = 0;
    host::expect_ok(phasor_query_memory(&config, &bytes));
    job_.reset();
    images_ = std::move(images);
    content_ = std::move(content);
    ++generation_;
}

void Renderer::show(Content content) {
    replace(std::move(content), extent_, upscaled_);
}

void Renderer::show(Scene scene) {
    show(Content{std::make_shared<SceneStage>(device_, std::move(scene)), nullptr});
}

void Renderer::show(const io::Shot& shot, const io::DepthSource& source) {
    show(Content{nullptr, make_source(device_, shot, source)});
}

void Renderer::resize(VkExtent2D extent) {
    if (content_.stage && (extent.width != extent_.width || extent.height != extent_.height))
        replace(content_, extent, upscaled_);
    extent_ = extent;
}

void Renderer::upscale(bool upscaled) {
    if (upscales(content_, upscaled) != is_upscaling())
        replace(content_, extent_, upscaled);
    upscaled_ = upscaled;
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
    return content_.stage && picture(target).moment != state.moment;
}

bool Renderer::must_compile(const State& state) const {
    const uint32_t wanted = state.uniform_blur ? 0 : host::features_for(state.settings.dof);
    return picture(live).fault.empty() && !shows_settings(state, live) &&
           takes_new_context(config_for(source(), wanted));
}

std::optional<float> Renderer::progress() const {
    if (!job_ || job_->target == probe)
        return std::nullopt;
    return float(job_->part) / float(timer_.report().part_count);
}

bool Renderer::is_due(const State& state, Target target, Pace pace) const {
    constexpr float times_to_arrive = 8; // After which a thousandth of the way is left.
    const Dof& dof = setup_of(state, target).settings.dof;
    const bool is_focusing = dof.autofocus && picture(target).focusing < times_to_arrive * dof.autofocus_time;
    return (target == live || state.compares()) &&
           (!shows_settings(state, target) || scene_has_moved(state, target) || is_focusing ||
            picture(target).is_cold || (pace != Pace::draft && is_draft(state, target)));
}

bool Renderer::is_at_rest(const State& state) const {
    return !is_due(state, live, Pace::finish) && !is_due(state, pinned, Pace::finish);
}

// Those that want to run take turns, and none runs twice after turn `since`.
std::optional<Renderer::Target> Renderer::next_target(const State& state, bool probes, Pace pace,
                                                      uint64_t since) const {
    const std::array<bool, target_count> wanted{is_due(state, live, pace), is_due(state, pinned, pace),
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
    Job job{target, setup_of(state, target), key_of(state, setup_of(state, target)), state.moment};
    if (target == probe && probed)
        job.setup.settings.kernel = job.setup.designed = {*probed, {}};
    if (!has_dial(job.setup) || pace == Pace::finish)
        return job;
    const uint32_t setting = job.setup.settings.dof.exact_texels;
    // The autofocus does not hold a picture back.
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
                              : job_->refines && (!is_current(state) || job_->moment != state.moment);
    if (is_stale || (pace == Pace::finish && job_->draft_texels))
        job_.reset();
}

void Renderer::keep(const Job& job, const std::string& fault) {
    if (fault.empty() && has_dial(job.setup))
        dial_.learn(job.setup.component_count(), job.dof.exact_texels, job.spent.count());
    Picture& made = images_->pictures[job.target];
    const bool is_same = made.key == job.key && made.moment.seconds == job.moment.seconds;
    const float focusing = is_same ? made.focusing + job.setup.settings.dof.delta_time : 0;
    made = {std::move(made.image),
            fault,
            job.times,
            job.key,
            job.setup.running_kernel(),
            job.moment,
            ++turn_,
            fault.empty() ? job.draft_texels : std::nullopt,
            focusing,
            is_cold_ && fault.empty() && !job.setup.is_exact()};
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
