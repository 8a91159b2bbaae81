// Where the effect's input comes from: a scene that is drawn as a game draws it, or a still.
#pragma once

#include "apps/demo/render/scene_pass.h"
#include "apps/demo/render/state.h"
#include "apps/host/processor.h"

namespace phasor::demo {

constexpr VkFormat hdr_format = VK_FORMAT_R16G16B16A16_SFLOAT;
constexpr VkImageUsageFlags as_colour = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
constexpr VkImageUsageFlags as_depth = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;

class Source {
public:
    Source() = default;
    Source(const Source&) = delete;
    Source& operator=(const Source&) = delete;
    virtual ~Source() = default;

    /// The frame without the effect, and what is still to be laid over it to show it so, if anything.
    virtual const host::Texture& colour() const = 0;
    virtual const host::Texture* overlay() const = 0;
    /// Whether it has anything that could go to the effect as a sheet.
    virtual bool offers_sheet() const = 0;
    /// Sets what a context needs for these images.
    virtual void configure(phasor_config& config) const = 0;

    /// Brings the images up to date, and waits.
    virtual void draw(const State& state, const Setup& setup) = 0;
    /// A record from these images.
    virtual Frame frame_for(const Setup& setup, const host::Texture& output) const = 0;
    virtual io::ResolvedDof resolve(const State& state, const Setup& setup) const = 0;
    /// The focus setting that makes a pixel sharp.
    virtual float focus_at(const State& state, VkOffset2D pixel) = 0;
    virtual float pixel_aspect() const { return 1; }
};

/// What drawing a scene takes, at any size.
struct SceneStage {
    SceneStage(const host::Device& device, Scene scene);
    host::Owned<VkRenderPass> frame_pass, sheet_pass, depth_pass;
    ScenePass parts;
};

/// These two may throw. A scene has the size that it is given, and a still its own.
std::unique_ptr<Source> make_source(const host::Device& device, const std::shared_ptr<SceneStage>& stage,
                                    VkExtent2D extent, bool upscaled);
std::unique_ptr<Source> make_source(const host::Device& device, io::Shot shot, const io::DepthSource& depth);

inline float read_depth_at(const host::Texture& depth, VkOffset2D pixel) {
    float value = 0;
    depth.download(std::as_writable_bytes(std::span(&value, 1)), {pixel, {1, 1}});
    return value;
}

} // namespace phasor::demo
