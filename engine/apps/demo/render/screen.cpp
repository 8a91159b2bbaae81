#include "apps/demo/render/screen.h"

#include "demo_shaders.h"

namespace phasor::demo {
namespace {

constexpr VkFormat screen_format = VK_FORMAT_R8G8B8A8_UNORM;
/// Left of any place in the frame.
constexpr float no_split = -1;

// These mirror shaders/demo/present.frag.
enum class Shown : int32_t { live, pinned, sharp, sharp_with_overlay };
struct Side {
    Shown source;
    float exposure;
    int32_t curve;
};
struct PresentBlock {
    glm::vec4 placement;
    Side left, right;
    float split;
};

/// A side shows the sharp frame until its picture is made. A debug view keeps the colours that its legend has.
Side side_for(const Renderer& renderer, const Setup& setup, std::optional<Renderer::Target> target) {
    const Shown sharp = renderer.source().overlay() ? Shown::sharp_with_overlay : Shown::sharp;
    const bool made = target && renderer.picture(*target).is_made();
    const Shown source = !made ? sharp : target == Renderer::live ? Shown::live : Shown::pinned;
    if (made && setup.shows_false_colours())
        return {source, 1, int32_t(io::ToneMap::clip)};
    return {source, std::exp2(setup.settings.exposure_stops), int32_t(setup.settings.tone_map)};
}

VkRect2D to_rectangle(Area area, VkExtent2D screen) {
    const glm::vec2 limit(screen.width, screen.height);
    const glm::ivec2 first = glm::clamp(glm::round(area.corner), glm::vec2(0), limit);
    const glm::ivec2 last = glm::clamp(glm::round(area.corner + area.size), glm::vec2(first), limit);
    return {{first.x, first.y}, {uint32_t(last.x - first.x), uint32_t(last.y - first.y)}};
}

} // namespace

Placement place_picture(const State& state, glm::vec2 frame_size, Area area) {
    const glm::vec2 fit = area.size / frame_size;
    return {area, 0.5f + state.pan, 1.0f / (frame_size * std::min(fit.x, fit.y) * state.zoom)};
}

Placement place_loupe(const State& state, glm::vec2 frame_size, Area area) {
    return {area, state.loupe.place, state.loupe.span * frame_size.y / area.size.y / frame_size};
}

float split_in_frame(const State& state, const Placement& picture) {
    return state.show_split ? picture.to_frame(picture.area.corner + picture.area.size * state.split).x : no_split;
}

Screen::Target::Target(const host::Device& device, VkRenderPass pass, VkExtent2D extent)
    : image(device, extent, screen_format, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT),
      framebuffer(create_framebuffer(device, pass, extent, {image.view()})) {}

Screen::Screen(const host::Device& device, VkExtent2D extent)
    : device_(device), pass_(create_render_pass(device, screen_format, Start::cleared, std::nullopt)),
      sampler_(create_sampler(device, VK_FILTER_NEAREST, VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                              VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE)),
      target_(std::make_unique<Target>(device, pass_, extent)) {}

void Screen::resize(VkExtent2D extent) {
    if (extent.width != image().extent().width || extent.height != image().extent().height)
        target_ = std::make_unique<Target>(device_, pass_, extent);
}

void Screen::bind_to(const Renderer& renderer) {
    const Source& source = renderer.source();
    const std::pair wanted{renderer.generation(), source.overlay()};
    if (wanted == bound_)
        return;
    std::vector<host::Binding> images;
    for (const host::Texture* texture :
         {&renderer.picture(Renderer::live).image, &renderer.picture(Renderer::pinned).image, &source.colour(),
          source.overlay() ? source.overlay() : &source.colour()})
        images.push_back({VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, texture->view(), sampler_});
    bindings_ = std::make_unique<host::Bindings>(device_, images, VK_SHADER_STAGE_FRAGMENT_BIT);
    if (pipeline_ == VK_NULL_HANDLE)
        pipeline_ =
            create_pipeline(device_, pass_, bindings_->layout(), {shaders::present_vert, shaders::present_frag});
    bound_ = wanted;
}

void Screen::record(VkCommandBuffer commands, const Renderer& renderer, const State& state, const Placement& picture,
                    const std::optional<Placement>& loupe, const std::function<void()>& overlay) {
    bind_to(renderer);
    const auto draw = [&](const Placement& placement, float stops, float split) {
        PresentBlock block{{placement.step, placement.to_frame({})},
                           state.pinned ? side_for(renderer, *state.pinned, Renderer::pinned)
                                        : side_for(renderer, state, {}),
                           side_for(renderer, state, Renderer::live),
                           split};
        block.left.exposure *= std::exp2(stops);
        block.right.exposure *= std::exp2(stops);
        const VkRect2D scissor = to_rectangle(placement.area, image().extent());
        vkCmdSetScissor(commands, 0, 1, &scissor);
        bindings_->bind(commands, host::bytes_of(block));
        vkCmdDraw(commands, 3, 1, 0, 0);
    };
    host::full_barrier(commands);
    begin_render_pass(commands, pass_, target_->framebuffer, image().extent(), {});
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
    draw(picture, 0, split_in_frame(state, picture));
    if (loupe) // Wherever it is, it shows the live picture, which its plot is of. A pinned one takes its left half.
        draw(*loupe, state.loupe.stops, state.compares() ? loupe->centre.x : no_split);
    if (overlay)
        overlay();
    vkCmdEndRenderPass(commands);
}

io::Image Screen::read(Area area) const {
    const VkRect2D part = to_rectangle(area, image().extent());
    io::Image result(int(part.extent.width), int(part.extent.height));
    std::vector<uint8_t> bytes(result.values.size());
    image().download(std::as_writable_bytes(std::span(bytes)), part);
    std::transform(bytes.begin(), bytes.end(), result.values.begin(),
                   [](uint8_t value) { return io::from_srgb(float(value) / 255); });
    result.has_alpha = false;
    result.samples = io::Image::Samples::uint8;
    return result;
}

} // namespace phasor::demo
