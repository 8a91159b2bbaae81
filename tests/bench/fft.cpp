#include "apps/host/pipelines.h"
#include "bench/baselines.h"
#include "bench_shaders.h"

#include <algorithm>
#include <cstring>

#include <glslang_c_interface.h>

// VkFFT 1.2, which is one header, spells out glslang's limits in the layout of glslang 11. Version 12 added fields
// before the last two.
#if !__has_include(<vkFFT/vkFFT_Structs/vkFFT_Structs.h>)
struct OldLimits {
    int counts[93];
    glslang_limits_t limits;
    const glslang_resource_t* operator&() const {
        static glslang_resource_t current{};
        std::memcpy(&current, counts, sizeof counts);
        current.limits = limits;
        return &current;
    }
};
#define glslang_resource_t OldLimits
#endif
#define VKFFT_BACKEND 0
#include <vkFFT.h>

namespace phasor::bench {
namespace {

/// The next multiple of 16 whose factors VkFFT is fastest at.
int smooth_size(int least) {
    for (int size = (least + 15) / 16 * 16;; size += 16) {
        int rest = size;
        for (const int factor : {2, 3, 5})
            while (rest % factor == 0)
                rest /= factor;
        if (rest == 1)
            return size;
    }
}

void expect(VkFFTResult result) {
    if (result != VKFFT_SUCCESS)
        throw std::runtime_error("VkFFT failed with error " + std::to_string(result));
}

/// Real-to-complex transforms of three planes, in place.
class Transform {
public:
    Transform(const host::Device& device, VkBuffer buffer, uint64_t bytes, int width, int height)
        : physical_(device.physical()), device_(device), queue_(device.queue()), buffer_(buffer), bytes_(bytes),
          pool_(host::create(
              device, vkCreateCommandPool, vkDestroyCommandPool,
              {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, .queueFamilyIndex = device.queue_family()},
              "a pool")),
          fence_(host::create(device, vkCreateFence, vkDestroyFence, {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO},
                              "a fence")) {
        VkFFTConfiguration config{};
        config.FFTdim = 2;
        config.size[0] = uint64_t(width);
        config.size[1] = uint64_t(height);
        config.numberBatches = 3;
        config.performR2C = config.normalize = 1;
        config.physicalDevice = &physical_;
        config.device = &device_;
        config.queue = &queue_;
        config.commandPool = const_cast<VkCommandPool*>(pool_.address());
        config.fence = const_cast<VkFence*>(fence_.address());
        config.buffer = &buffer_;
        config.bufferSize = &bytes_;
        expect(initializeVkFFT(&application_, config));
    }
    Transform(const Transform&) = delete;
    ~Transform() { deleteVkFFT(&application_); }

    void record(VkCommandBuffer commands, bool inverse) {
        VkFFTLaunchParams launch{};
        launch.commandBuffer = &commands;
        expect(VkFFTAppend(&application_, inverse ? 1 : -1, &launch));
        host::full_barrier(commands);
    }

private:
    VkPhysicalDevice physical_;
    VkDevice device_;
    VkQueue queue_;
    VkBuffer buffer_;
    uint64_t bytes_;
    host::Owned<VkCommandPool> pool_;
    host::Owned<VkFence> fence_;
    VkFFTApplication application_{};
};

} // namespace

Baseline convolve_by_fft(const host::Device& device, const host::Processor& images, const io::Image& colour,
                         const io::Plane& quadrant, int runs) {
    const int reach = quadrant.width - 1;
    const int width = smooth_size(colour.width + 2 * reach);
    const int height = smooth_size(colour.height + 2 * reach);
    const VkDeviceSize bytes = sizeof(float) * 3 * size_t(width + 2) * size_t(height);
    constexpr VkBufferUsageFlags usage =
        VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT;
    const host::Buffer staging(device, bytes, usage);
    const host::Buffer frame(device, bytes, usage, host::Buffer::Place::device);
    const host::Buffer spectrum(device, bytes, usage, host::Buffer::Place::device);
    const auto at = [&](int x, int y, int plane) -> float& {
        return static_cast<float*>(staging.data())[size_t(plane * height + y) * size_t(width + 2) + size_t(x)];
    };
    const auto copy = [&](VkBuffer from, VkBuffer to) {
        const VkBufferCopy region{0, 0, bytes};
        device.run([&](VkCommandBuffer commands) { vkCmdCopyBuffer(commands, from, to, 1, &region); });
    };
    Transform transform(device, frame, bytes, width, height);

    std::memset(staging.data(), 0, bytes);
    for (int y = -reach; y <= reach; ++y)
        for (int x = -reach; x <= reach; ++x)
            at((x + width) % width, (y + height) % height, 0) = *quadrant.at(std::abs(x), std::abs(y));
    copy(staging, frame);
    device.run([&](VkCommandBuffer commands) { transform.record(commands, false); });
    copy(frame, spectrum);

    for (int plane = 0; plane < 3; ++plane)
        for (int y = 0; y < height; ++y)
            for (int x = 0; x < width; ++x)
                at(x, y, plane) = colour.at(std::clamp(x - reach, 0, colour.width - 1),
                                            std::clamp(y - reach, 0, colour.height - 1))[plane];
    copy(staging, frame);
    const host::ComputePass multiply(device, shaders::multiply_comp,
                                     {{.type = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, .buffer = frame},
                                      {.type = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, .buffer = spectrum}});
    const auto convolve = [&](VkCommandBuffer commands) {
        const VkExtent2D size{uint32_t(width / 2 + 1), uint32_t(height)};
        transform.record(commands, false);
        multiply.dispatch(commands, size, host::bytes_of(size));
        host::full_barrier(commands);
        transform.record(commands, true);
    };
    device.run(convolve);
    copy(frame, staging);
    Baseline baseline{time_commands(device, images, runs, convolve), colour};
    for (int plane = 0; plane < 3; ++plane)
        for (int y = 0; y < colour.height; ++y)
            for (int x = 0; x < colour.width; ++x)
                baseline.picture.at(x, y)[plane] = at(x + reach, y + reach, plane);
    return baseline;
}

} // namespace phasor::bench
