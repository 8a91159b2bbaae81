// Vulkan's pictures on Windows against those on Linux.
#include "apps/check/reference/painting.h"
#include "apps/check/rig/game_frame.h"
#include "windows/suite/agreement.h"

namespace phasor::test::vulkan_tests {
namespace {

template <int N>
io::Raster<N> raster_of(const Case& given, const std::vector<float>& values) {
    io::Raster<N> raster(int(given.head.extent.width), int(given.head.extent.height));
    raster.values = values;
    return raster;
}

io::Image render_multisampled(check::Rig& rig, io::Shot shot, const Case& given) {
    const host::Processor& images = rig.processor_for(shot.colour.width, shot.colour.height);
    images.load(shot.colour);
    const host::Texture depth =
        check::upload_samples(rig.device(), reference::paint(shot.depth.width, shot.depth.height, [&](int x, int y) {
                                  const float own = *shot.depth.at(x, y);
                                  return reference::Rgba{own, own, own, own};
                              }));
    Config config = rig.config(depth.extent());
    config.output_format = VK_FORMAT_R32G32B32A32_SFLOAT;
    config.depth_samples = VkSampleCountFlagBits(given.head.depth_samples);
    Context context = host::create_context(config);
    rig.device().run([&](VkCommandBuffer commands) {
        host::expect_ok(
            context.record(host::frame_for(commands, 0, images.colour(), depth, images.output()), given.head.dof));
    });
    images.result(shot.colour);
    return shot.colour;
}

using VulkanPicture = testing::TestWithParam<const char*>;

TEST_P(VulkanPicture, AgreesWithLinux) {
    const Case given = read_case(GetParam());
    io::Shot shot{raster_of<4>(given, given.colour), raster_of<1>(given, given.depth)};
    if (!given.sheet.empty())
        shot.sheet = {raster_of<4>(given, given.sheet), raster_of<1>(given, given.sheet_depth)};
    check::Rig rig({});
    const io::Image picture = given.head.depth_samples > 1 ? render_multisampled(rig, shot, given)
                                                           : rig.render(shot, given.head.dof, given.head.features);
    expect_agreement(picture.values, given);
}

INSTANTIATE_TEST_SUITE_P(, VulkanPicture, all_cases, [](const auto& test) { return std::string(test.param); });

} // namespace
} // namespace phasor::test::vulkan_tests
