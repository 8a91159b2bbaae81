#include "demo/renderer.h"

#include "demo_shaders.h"
#include "io/sheet_file.h"

#include <glm/gtc/packing.hpp>

namespace phasor::demo {
namespace {

constexpr VkFormat hdr_format = VK_FORMAT_R16G16B16A16_SFLOAT;
constexpr VkFormat screen_format = VK_FORMAT_R8G8B8A8_UNORM;
constexpr VkImageUsageFlags sampled = VK_IMAGE_USAGE_SAMPLED_BIT;

/// Mirrors shaders/demo/present.frag.
struct PresentBlock {
    glm::vec4 placement;
    float exposure;
    int32_t curve;
    float split;
};

glm::vec2 size_of(const host::Texture& texture) {
    return {texture.extent().width, texture.extent().height};
}

template <typename Sample>
io::Image read_back(const host::Texture& texture, float (*decode)(Sample)) {
    io::Image image(int(texture.extent().width), int(texture.extent().height));
    std::vector<Sample> samples(image.values.size());
    texture.download(std::as_writable_bytes(std::span(samples)));
    std::transform(samples.begin(), samples.end(), image.values.begin(), decode);
    return image;
}

void upload_halves(const host::Texture& texture, const io::Image& image) {
    std::vector<uint16_t> halves(image.values.size());
    std::transform(image.values.begin(), image.values.end(), halves.begin(), [](float value) {
        return glm::packHalf1x16(std::isfinite(value) ? std::clamp(value, -65504.0f, 65504.0f) : 0);
    });
    texture.upload(std::as_bytes(std::span(halves)));
}

} // namespace

Renderer::Frames::Frames(const Renderer& renderer, VkExtent2D extent, bool still)
    : colour(renderer.device_, extent, hdr_format, sampled | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT),
      depth(renderer.device_, extent, still ? VK_FORMAT_R32_SFLOAT : depth_format,
            still ? sampled : sampled | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT),
      output(renderer.device_, extent, hdr_format, sampled | VK_IMAGE_USAGE_STORAGE_BIT),
      present(renderer.device_,
              {{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, colour.view(), renderer.sampler_},
               {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, output.view(), renderer.sampler_}},
              VK_SHADER_STAGE_FRAGMENT_BIT) {
    if (still)
        return;
    const host::Device& device = renderer.device_;
    sheet = {{device, extent, hdr_format, sampled | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT},
             {device, extent, depth_format, sampled | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT}};
    framebuffer = create_framebuffer(device, renderer.scene_pass_, extent, {colour.view(), depth.view()});
    sheet_framebuffer =
        create_framebuffer(device, renderer.sheet_pass_, extent, {sheet->colour.view(), sheet->depth.view()});
}

Renderer::Screen::Screen(const Renderer& renderer, VkExtent2D extent)
    : image(renderer.device_, extent, screen_format, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT),
      framebuffer(create_framebuffer(renderer.device_, renderer.screen_pass_, extent, {image.view()})) {}

Renderer::Renderer(const host::Device& device, VkExtent2D screen)
    : device_(device), scene_pass_(create_render_pass(device, hdr_format, Start::cleared, Start::cleared)),
      sheet_pass_(create_render_pass(device, hdr_format, Start::cleared, Start::kept)),
      transparency_pass_(create_render_pass(device, hdr_format, Start::kept, Start::kept)),
      screen_pass_(create_render_pass(device, screen_format, Start::cleared, std::nullopt)),
      sampler_(create_sampler(device, VK_FILTER_NEAREST, VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE)), timer_(device),
      probe_timer_(device), screen_(std::make_unique<Screen>(*this, screen)) {
    show(make_street());
    present_pipeline_ = create_pipeline(device, screen_pass_, frames_->present.layout(),
                                        {shaders::present_vert, shaders::present_frag});
}

// The context outlives any resize that stays within its extent, which grows in steps.
void Renderer::fit_context(VkExtent2D extent, bool alpha, uint32_t wanted) {
    const uint32_t features = wanted | PHASOR_FEATURE_BLUR | (alpha ? PHASOR_FEATURE_ALPHA : 0) |
                              (config_.features & ~uint32_t{PHASOR_FEATURE_ALPHA});
    if (extent.width <= config_.max_extent.width && extent.height <= config_.max_extent.height &&
        features == config_.features)
        return;
    Config config = host::config_for(device_, {(extent.width + 511) & ~511u, (extent.height + 511) & ~511u});
    config.features = features;
    config.max_quality = PHASOR_QUALITY_HIGH;
    config.frames_in_flight = 1;
    io::expect_ok(context_.create(config));
    config_ = config;
}

void Renderer::replace_frames(std::unique_ptr<Frames> frames, bool still) {
    fit_context(frames->colour.extent(), still, PHASOR_FEATURE_DOF | (frames->sheet ? PHASOR_FEATURE_SHEET : 0));
    frames_ = std::move(frames);
}

void Renderer::show(Scene scene) {
    auto pass = std::make_unique<ScenePass>(device_, scene_pass_, std::move(scene));
    replace_frames(std::make_unique<Frames>(*this, screen().extent(), false), false);
    scene_ = std::move(pass);
}

void Renderer::show(const io::Shot& shot, const io::DepthSource& source) {
    auto frames =
        std::make_unique<Frames>(*this, VkExtent2D{uint32_t(shot.colour.width), uint32_t(shot.colour.height)}, true);
    upload_halves(frames->colour, io::draw_sheet_into_frame(shot, source));
    if (shot.sheet) {
        frames->sheet = host::upload_sheet(device_, *shot.sheet);
        upload_halves(frames->bare_colour.emplace(device_, frames->colour.extent(), hdr_format, sampled), shot.colour);
    }
    frames->depth.upload(std::as_bytes(std::span(shot.depth.values)));
    replace_frames(std::move(frames), true);
    scene_.reset();
}

void Renderer::resize(VkExtent2D screen) {
    auto resized = std::make_unique<Screen>(*this, screen);
    if (scene_)
        replace_frames(std::make_unique<Frames>(*this, screen, false), false);
    screen_ = std::move(resized);
}

glm::mat4 Renderer::projection(const State& state) const {
    const Lens& lens = state.settings.lens;
    return make_projection(lens.focal_length_mm, lens.sensor_width_mm, frames_->colour.extent(),
                           state.camera.distance / 100);
}

glm::vec4 Renderer::placement(const State& state) const {
    const glm::vec2 fit = size_of(screen()) / size_of(frames_->colour);
    const glm::vec2 scale = 1.0f / (size_of(frames_->colour) * std::min(fit.x, fit.y) * state.zoom);
    return {scale, 0.5f + state.pan - scale * size_of(screen()) / 2.0f};
}

glm::vec2 Renderer::to_frame(const State& state, glm::vec2 pixel) const {
    const glm::vec4 mapping = placement(state);
    return pixel * glm::vec2(mapping) + glm::vec2(mapping.z, mapping.w);
}

bool Renderer::uses_sheet(const State& state) const {
    return state.use_sheet && !state.uniform_blur && !state.settings.dof.exact &&
           (!scene_ || scene_->has_transparency());
}

void Renderer::record_scene(VkCommandBuffer commands, const State& state) {
    scene_->look(state.camera, projection(state), state.seconds);
    begin_render_pass(commands, scene_pass_, frames_->framebuffer, frames_->colour.extent(), scene_->background());
    scene_->draw(commands, Writes::opaque);
    vkCmdEndRenderPass(commands);
    host::full_barrier(commands);
}

// The sheet starts from the frame's depth, which hides what lies behind. It ends with that of its nearest surface.
void Renderer::record_sheet(VkCommandBuffer commands) const {
    if (!frames_->sheet)
        return;
    const VkExtent2D extent = frames_->depth.extent();
    frames_->depth.copy_to(commands, frames_->sheet->depth);
    begin_render_pass(commands, sheet_pass_, frames_->sheet_framebuffer, extent, {});
    scene_->draw(commands, Writes::blended);
    scene_->draw(commands, Writes::depth);
    vkCmdEndRenderPass(commands);
    host::full_barrier(commands);
}

void Renderer::record_transparency_into_frame(VkCommandBuffer commands) const {
    begin_render_pass(commands, transparency_pass_, frames_->framebuffer, frames_->colour.extent(), {});
    scene_->draw(commands, Writes::blended);
    vkCmdEndRenderPass(commands);
    host::full_barrier(commands);
}

void Renderer::record_effect(VkCommandBuffer commands, const State& state, const kernel::Kernel* probe,
                             host::Timer& timer, uint32_t view) {
    Frame frame = host::frame_for(commands, frame_number_, frames_->colour, frames_->depth, frames_->output);
    timer.attach(frame);
    if (frames_->sheet && uses_sheet(state)) {
        frames_->sheet->attach(frame);
        if (frames_->bare_colour)
            frame.colour = frames_->bare_colour->view();
    }
    if (state.uniform_blur) {
        const Kernel library_kernel = io::to_library(probe ? *probe : state.designed.kernel);
        Blur blur = state.blur;
        blur.kernel = &library_kernel;
        io::expect_ok(context_.record(frame, blur));
    } else {
        io::ResolvedDof dof =
            io::resolve(state.settings, scene_ ? io::DepthSource() : state.depth, int(frame.viewport.extent.width));
        if (probe)
            dof.use_kernel(*probe);
        dof.view = view;
        if (scene_) {
            const glm::mat4 matrix = projection(state);
            io::expect_ok(phasor_dof_set_projection(&dof, &matrix[0][0], 0));
        }
        io::expect_ok(context_.record(frame, dof));
    }
    host::full_barrier(commands);
}

std::string Renderer::record(VkCommandBuffer commands, const State& state, const kernel::Kernel* probe,
                             const std::function<void()>& overlay) {
    ++frame_number_;
    host::full_barrier(commands);
    if (scene_) {
        record_scene(commands, state);
        if (uses_sheet(state))
            record_sheet(commands);
        else
            record_transparency_into_frame(commands);
    }

    std::string fault;
    try {
        fit_context(frames_->colour.extent(), shows_still(),
                    host::features_for(state.settings.dof) |
                        (state.settings.aperture_image ? PHASOR_FEATURE_APERTURE : 0));
        if (probe)
            record_effect(commands, state, probe, probe_timer_, 1);
        record_effect(commands, state, nullptr, timer_, 0);
    } catch (const std::runtime_error& error) {
        fault = error.what();
    }

    if (scene_ && uses_sheet(state)) // For the unblurred side of the split.
        record_transparency_into_frame(commands);
    const float split = !fault.empty() ? 1 : state.show_split ? state.split : 0;
    const PresentBlock block{placement(state), std::exp2(state.settings.exposure_stops),
                             int32_t(state.settings.tone_map), split * size_of(screen()).x};
    begin_render_pass(commands, screen_pass_, screen_->framebuffer, screen().extent(), {});
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, present_pipeline_);
    frames_->present.bind(commands, host::bytes_of(block));
    vkCmdDraw(commands, 3, 1, 0, 0);
    if (overlay)
        overlay();
    vkCmdEndRenderPass(commands);
    return fault;
}

std::optional<float> Renderer::focus_at(const State& state, glm::vec2 pixel) const {
    const glm::vec2 size = size_of(frames_->depth);
    const glm::vec2 at = glm::floor(to_frame(state, pixel) * size);
    if (at != glm::clamp(at, glm::vec2(0), size - 1.0f))
        return std::nullopt;
    std::vector<float> depth(size_t(size.x) * size_t(size.y));
    frames_->depth.download(std::as_writable_bytes(std::span(depth)));
    const float value = depth[size_t(at.y) * size_t(size.x) + size_t(at.x)];
    const float focus = scene_ ? projection(state)[3][2] / value : value;
    return focus > 0 && focus < 1e9f ? std::optional(focus) : std::nullopt;
}

io::Image Renderer::read_screen() const {
    io::Image image = read_back<uint8_t>(screen(), [](uint8_t value) { return io::from_srgb(float(value) / 255); });
    image.has_alpha = false;
    image.samples = io::Image::Samples::uint8;
    return image;
}

io::Image Renderer::read_hdr() const {
    io::Image image = read_back<uint16_t>(frames_->output, glm::unpackHalf1x16);
    image.samples = io::Image::Samples::half;
    return image;
}

} // namespace phasor::demo
