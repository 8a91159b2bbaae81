#include "apps/host/pipelines.h"
#include "support/flush.h"
#include "support/gpu.h"
#include "test_shaders.h"

namespace phasor::test::flush_tests {
namespace {

// The tests that run with $PHASOR_FLUSH_HALVES mean nothing unless the patch does flush.
TEST(Flush, PatchedShadersLoseDenormalsAndNothingElse) {
    const auto round_trip = [](std::span<const uint32_t> code) {
        const host::Texture image(device(), {1, 1}, VK_FORMAT_R32G32B32A32_SFLOAT, VK_IMAGE_USAGE_STORAGE_BIT);
        const host::ComputePass pass(device(), code, {{VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, image.view()}});
        std::array<float, 4> values{0x1p-20f, 0.75f, 0, 0};
        device().run([&](VkCommandBuffer commands) { pass.dispatch(commands, {1, 1}, host::bytes_of(values)); });
        image.download(std::as_writable_bytes(std::span(values)));
        return values;
    };
    EXPECT_THAT(round_trip(shaders::halves_comp), testing::ElementsAre(0x1p-20f, 0.75f, 0, 0));
    EXPECT_THAT(round_trip(with_halves_flushed(shaders::halves_comp)), testing::ElementsAre(0, 0.75f, 0, 0));
}

} // namespace
} // namespace phasor::test::flush_tests
