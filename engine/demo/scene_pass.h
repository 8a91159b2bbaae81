// Rasterises a scene into HDR colour and a depth buffer.
#pragma once

#include "demo/graphics.h"
#include "demo/scene.h"

#include <map>

namespace phasor::demo {

class ScenePass {
public:
    ScenePass(const host::Device& device, VkRenderPass pass, Scene scene);

    const Scene& scene() const { return scene_; }
    VkClearColorValue background() const;
    bool has_transparency() const { return !transparent_.empty(); }
    /// Before any draw of a frame, once the last frame has finished.
    void look(const Orbit& camera, const glm::mat4& projection, float seconds);
    /// Inside a render pass. Opaque writes draw the opaque parts, and the others the transparent ones, farthest first.
    void draw(VkCommandBuffer commands, Writes writes) const;

private:
    Scene scene_;
    host::Buffer vertices_, indices_, view_;
    host::Owned<VkSampler> sampler_;
    std::vector<host::Texture> textures_;
    /// By base and emission picture.
    std::map<std::pair<size_t, size_t>, host::Bindings> bindings_;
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
