#include "bench/baselines.h"

#include "apps/host/pipelines.h"
#include "bench_shaders.h"
#include "core/kernel/channels.h"

namespace phasor::bench {
namespace {

constexpr VkDescriptorType read = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE;
constexpr VkDescriptorType write = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;

Baseline finish(const host::Processor& images, const host::Timing& timing) {
    Baseline baseline{timing, {int(images.output().extent().width), int(images.output().extent().height)}};
    images.result(baseline.picture);
    return baseline;
}

} // namespace

host::Timing time_commands(const host::Device& device, const host::Processor& images, int runs,
                           const std::function<void(VkCommandBuffer)>& record) {
    host::Timer timer(device);
    return host::time_against_copy(device, images, runs, [&] {
        return std::vector<host::PassTime>{{"all", timer.measure(record)}};
    });
}

io::Plane sample_quadrant(const kernel::Kernel& kernel, float radius) {
    const std::vector<kernel::Channel> channels = kernel::eigen_channels(kernel, radius, kernel::invisible_tail);
    const auto side = int(channels[0].horizontal.size());
    io::Plane quadrant(side, side);
    for (const kernel::Channel& channel : channels)
        for (int y = 0; y < side; ++y)
            for (int x = 0; x < side; ++x)
                *quadrant.at(x, y) += float((channel.horizontal[size_t(x)] * channel.vertical[size_t(y)]).real());
    return quadrant;
}

Baseline convolve_directly(const host::Device& device, const host::Processor& images, const io::Plane& quadrant,
                           int runs) {
    const host::Texture taps(device, {uint32_t(quadrant.width), uint32_t(quadrant.height)}, VK_FORMAT_R32_SFLOAT,
                             VK_IMAGE_USAGE_SAMPLED_BIT);
    taps.upload(std::as_bytes(std::span(quadrant.values)));
    const host::ComputePass pass(
        device, shaders::plain_2d_comp,
        {{read, images.colour().view()}, {read, taps.view()}, {write, images.output().view()}});
    return finish(images, time_commands(device, images, runs, [&](VkCommandBuffer commands) {
                      pass.dispatch(commands, images.output().extent());
                  }));
}

} // namespace phasor::bench
