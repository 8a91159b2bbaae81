// Rasterises a scene into HDR colour and a depth buffer.
#pragma once

#include "apps/host/graphics.h"
#include "base/scene.h"

#include <map>

namespace phasor::demo {

using namespace host;

class ScenePass {
public:
    /// Colour is drawn in a pass of scene_samples, and depth alone in a pass of one.
    ScenePass(const host::Device& device, VkRenderPass colour_pass, VkRenderPass depth_pass, Scene scene);

    const Scene& scene() const { return scene_; }
    VkClearColorValue background() const;
    bool has_transparency() const { return !transparent_.empty(); }
    /// Before any draw of a frame, once the last frame has finished. Returns the view times the projection.
    glm::mat4 look(const Orbit& camera, const glm::mat4& projection, float seconds);
    /// These two go inside a render pass. Transparent parts are drawn farthest first.
    enum class Parts { opaque, transparent };
    void draw(VkCommandBuffer commands, Parts parts, Writes writes) const;
    void draw_stars(VkCommandBuffer commands, VkExtent2D extent) const;

private:
    host::Binding binding_for(const host::Device& device, const Mapping& mapping);

    Scene scene_;
    host::Buffer vertices_, indices_, view_;
    std::map<Mapping, host::Owned<VkSampler>> samplers_;
    std::vector<host::Texture> textures_;
    /// By base and emission mapping.
    std::map<std::pair<Mapping, Mapping>, host::Bindings> bindings_;
    /// In the order of Writes.
    std::vector<host::Owned<VkPipeline>> pipelines_;

    struct Placed {
        const Part* part;
        glm::vec3 centre;
        glm::mat4 model{1};
    };
    std::vector<Placed> opaque_, transparent_;
};

/// Reversed, with the far plane at infinity, and y down as Vulkan has it.
glm::mat4 make_projection(float focal_length_mm, float sensor_width_mm, VkExtent2D extent, float near);

} // namespace phasor::demo
