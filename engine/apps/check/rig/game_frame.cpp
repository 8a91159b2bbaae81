#include "apps/check/rig/game_frame.h"

#include "apps/host/graphics.h"
#include "apps/host/measure.h"
#include "base/image/geometry.h"
#include "check_shaders.h"

namespace phasor::check {
namespace {

host::Texture float_image(const host::Device& device, VkExtent2D extent) {
    return {device, extent, VK_FORMAT_R32G32B32A32_SFLOAT, VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT};
}

} // namespace

host::Texture half_image(const host::Device& device, VkExtent2D extent) {
    return {device, extent, VK_FORMAT_R16G16B16A16_SFLOAT, VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT};
}

io::Image read_back(const host::Device& device, const host::Texture& image) {
    const host::Texture floats = float_image(device, image.extent());
    const host::ComputePass copy = host::copying(device, image, floats);
    device.run([&](VkCommandBuffer commands) { copy.dispatch(commands, image.extent()); });
    io::Image picture(int(image.extent().width), int(image.extent().height));
    floats.download(std::as_writable_bytes(std::span(picture.values)));
    return picture;
}

host::ComputePass enlarging(const host::Device& device, const host::Texture& from, const host::Texture& to) {
    return {device,
            shaders::enlarge_to_halves_comp,
            {{VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, from.view()}, {VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, to.view()}}};
}

host::Texture upload_samples(const host::Device& device, const io::Image& depths) {
    using namespace host;
    const VkExtent2D extent{uint32_t(depths.width), uint32_t(depths.height)};
    const host::Texture source(device, extent, VK_FORMAT_R32G32B32A32_SFLOAT, VK_IMAGE_USAGE_SAMPLED_BIT);
    source.upload(std::as_bytes(std::span(depths.values)));
    constexpr VkFormat format = VK_FORMAT_R8G8B8A8_UNORM;
    const host::Texture unused(device, extent, format, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, 1, scene_samples);
    const host::Texture resolved(device, extent, format, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    host::Texture depth(device, extent, depth_format,
                        VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, 1, scene_samples);
    const auto pass = create_render_pass(device, format, Start::cleared, Start::cleared, scene_samples);
    const auto target = create_framebuffer(device, pass, extent, {unused.view(), depth.view(), resolved.view()});
    const host::Bindings bindings(device, {{VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, source.view()}},
                                  VK_SHADER_STAGE_FRAGMENT_BIT);
    const auto pipeline = create_pipeline(
        device, pass, bindings.layout(),
        {.vertex_code = shaders::one_sample_vert, .fragment_code = shaders::one_sample_frag, .samples = scene_samples});
    device.run([&](VkCommandBuffer commands) {
        begin_render_pass(commands, pass, target, extent, {});
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
        for (int32_t index = 0; index < 4; ++index) {
            bindings.bind(commands, host::bytes_of(index));
            vkCmdDraw(commands, 3, 1, 0, 0);
        }
        vkCmdEndRenderPass(commands);
    });
    return depth;
}

GameFrame::GameFrame(const host::Device& device, const io::Shot& shot, int scale)
    : colour(half_image(device, {uint32_t(scale * shot.colour.width), uint32_t(scale * shot.colour.height)})),
      depth(device, extent(), VK_FORMAT_R32_SFLOAT, VK_IMAGE_USAGE_SAMPLED_BIT), output(half_image(device, extent())) {
    const host::Texture given = float_image(device, {uint32_t(shot.colour.width), uint32_t(shot.colour.height)});
    given.upload(std::as_bytes(std::span(shot.colour.values)));
    const host::ComputePass enlarge = enlarging(device, given, colour);
    device.run([&](VkCommandBuffer commands) { enlarge.dispatch(commands, extent()); });
    const io::Plane enlarged = io::resize_nearest(shot.depth, int(extent().width), int(extent().height));
    depth.upload(std::as_bytes(std::span(enlarged.values)));
}

} // namespace phasor::check
