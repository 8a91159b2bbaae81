// The image that goes to the window: the pictures, tone-mapped into their area, and the loupe's view of them.
#pragma once

#include "apps/demo/render/renderer.h"

namespace phasor::demo {

/// A rectangle of the screen, in pixels.
struct Area {
    glm::vec2 corner{}, size{};

    bool holds(glm::vec2 point) const { return point == glm::clamp(point, corner, corner + size); }
};

/// How an area of the screen shows the frame.
struct Placement {
    Area area;
    /// The place in the frame at the area's centre, from 0 to 1, and how far that moves for each pixel.
    glm::vec2 centre{}, step{};

    glm::vec2 to_frame(glm::vec2 pixel) const { return centre + (pixel - area.corner - area.size / 2.0f) * step; }
    glm::vec2 to_screen(glm::vec2 place) const { return area.corner + area.size / 2.0f + (place - centre) / step; }
};

Placement place_picture(const State& state, glm::vec2 frame_size, Area area);
Placement place_loupe(const State& state, glm::vec2 frame_size, Area area);
/// The x in the frame, left of which the pinned picture or the sharp frame shows.
float split_in_frame(const State& state, const Placement& picture);

class Screen {
public:
    Screen(const host::Device& device, VkExtent2D extent);

    /// The device has finished the last frame.
    void resize(VkExtent2D extent);
    const host::Texture& image() const { return target_->image; }
    VkRenderPass pass() const { return pass_; }

    /// `overlay` may draw more in the same render pass.
    void record(VkCommandBuffer commands, const Renderer& renderer, const State& state, const Placement& picture,
                const std::optional<Placement>& loupe, const std::function<void()>& overlay);
    io::Image read(Area area) const;

private:
    struct Target {
        Target(const host::Device& device, VkRenderPass pass, VkExtent2D extent);
        host::Texture image;
        host::Owned<VkFramebuffer> framebuffer;
    };
    void bind_to(const Renderer& renderer);

    const host::Device& device_;
    host::Owned<VkRenderPass> pass_;
    host::Owned<VkSampler> sampler_;
    std::unique_ptr<Target> target_;
    std::unique_ptr<host::Bindings> bindings_;
    std::pair<uint64_t, const host::Texture*> bound_;
    host::Owned<VkPipeline> pipeline_;
};

} // namespace phasor::demo
