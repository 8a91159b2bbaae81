#include "effect/uniform_blur.h"

#include "effect/layer_plan.h"
#include "library_shaders.h"

#include <algorithm>
#include <cstring>

namespace phasor::effect {
namespace {

/// Enough for any kernel whose half-level radius is 1 or more, at the largest radius.
constexpr size_t max_taps = kernel::max_components * (size_t(kernel::domain) * PHASOR_MAX_BLUR_RADIUS + 2);
constexpr VkDeviceSize tap_bytes = max_taps * sizeof(gpu::vec4);

int reduced(int size, int reduction) {
    return (size + reduction - 1) / reduction + 2 * gpu::BLUR_MARGIN;
}

/// The fast mode leaves the radius 8 texels or more, and more for a rim steeper than the published discs'. Once the
/// image is a quarter as wide, resampling is most of the cost, so there it leaves twice as many.
int reduction_for(const kernel::Shape& shape, float radius) {
    const double coarsest = radius / std::max(8.0, 0.8 * shape.steepness);
    return std::max({1, std::min(int(coarsest), 4), int(coarsest / 2)});
}

} // namespace

UniformBlur::UniformBlur(Device& device) : device_(device) {
    const auto room = [](uint32_t size) { return std::max(size, uint32_t(reduced(int(size), 2))); };
    const VkExtent2D extent = device.config().max_extent;
    images_ = device.create_image({room(extent.width), room(extent.height)}, gpu::BLUR_SLICES,
                                  VK_FORMAT_R32G32B32A32_SFLOAT, VK_IMAGE_USAGE_STORAGE_BIT);
    tap_buffer_ =
        device.create_buffer(tap_bytes, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT, false);
    uploads_ = device.create_buffer(tap_bytes * slot_count(device.config()), VK_BUFFER_USAGE_TRANSFER_SRC_BIT, true);
    if (device.is_measuring())
        return;
    program_.create(device, descriptors({}));
    const auto compile_pair = [&](std::span<const uint32_t> code, int variant) {
        return std::array{program_.compile(device, code), program_.compile(device, code, variant)};
    };
    horizontal_ = compile_pair(shaders::blur_horizontal_comp, gpu::BLUR_FROM_COLOUR);
    vertical_ = compile_pair(shaders::blur_vertical_comp, gpu::BLUR_TO_OUTPUT);
    down_ = compile_pair(shaders::blur_down_comp, gpu::BLUR_FROM_COLOUR);
    up_ = compile_pair(shaders::blur_up_comp, gpu::BLUR_TO_OUTPUT);
}

std::vector<Descriptor> UniformBlur::descriptors(const phasor_frame& frame) const {
    return {storage_buffer(gpu::BINDING_BLUR_TAPS, tap_buffer_.buffer),
            sampled(gpu::BINDING_COLOUR, frame.colour, frame.colour_layout), storage(gpu::BINDING_OUTPUT, frame.output),
            sampled(gpu::BINDING_BLUR_IMAGES, images_.view), storage(gpu::BINDING_BLUR_IMAGES_OUT, images_.view)};
}

UniformBlur::Taps UniformBlur::make_taps(const phasor_blur& blur, const kernel::Kernel& kernel) {
    Taps taps{kernel, blur.radius, blur.exact != VK_FALSE};
    const kernel::Shape shape = kernel::measure_shape(kernel);
    taps.reduction = taps.exact ? 1 : reduction_for(shape, blur.radius);
    const double reach = kernel::reach(kernel, 1e-7 * shape.level) / shape.half_radius * blur.radius / taps.reduction;
    require((reach + 5) * double(kernel.components.size()) <= max_taps,
            "the kernel's tail is too long for this radius; raise its smallest envelope, or lower the radius");
    const std::vector<kernel::Channel> channels =
        taps.exact ? kernel::component_channels(kernel, blur.radius)
                   : kernel::eigen_channels(kernel, blur.radius, kernel::invisible_tail, taps.reduction);
    require(!channels.empty(), "the kernel sums to zero at this radius");
    taps.channels = int(channels.size());
    taps.reach = int(channels[0].horizontal.size()) - 1;
    for (const kernel::Channel& channel : channels) {
        for (size_t i = 0; i < channel.horizontal.size(); ++i)
            taps.values.push_back({float(channel.horizontal[i].real()), float(channel.horizontal[i].imag()),
                                   float(channel.vertical[i].real()), float(channel.vertical[i].imag())});
        taps.values.emplace_back();
    }
    return taps;
}

phasor_report UniformBlur::record(const phasor_frame& frame, uint32_t slot, const phasor_blur& blur,
                                  const kernel::Kernel& kernel) {
    if (kernel != taps_.kernel || blur.radius != taps_.radius || (blur.exact != VK_FALSE) != taps_.exact)
        taps_ = make_taps(blur, kernel);
    program_.bind(device_, frame.command_buffer, slot, descriptors(frame));
    Recorder recorder(device_, frame, program_.layout(), {{images_.image}});
    const VkBufferCopy region{slot * tap_bytes, 0, taps_.values.size() * sizeof(gpu::vec4)};
    std::memcpy(uploads_.mapped + region.srcOffset, taps_.values.data(), region.size);
    device_.vk().CmdCopyBuffer(frame.command_buffer, uploads_.buffer, tap_buffer_.buffer, 1, &region);

    const int width = int(frame.viewport.extent.width);
    const int height = int(frame.viewport.extent.height);
    const bool full = taps_.reduction == 1;
    const int w = full ? width : reduced(width, taps_.reduction);
    const int h = full ? height : reduced(height, taps_.reduction);
    const gpu::ivec4 viewport{frame.viewport.offset.x, frame.viewport.offset.y, width, height};
    const auto resample = [&](const char* name, VkPipeline pipeline, gpu::ivec4 size, int from, int to, bool across,
                              uint32_t along) {
        recorder.push(gpu::BlurPass{
            viewport, size, {from, to, 0, taps_.reduction}, {0, 0, across, !across}, cubic_factors(sharp_cubic)});
        recorder.dispatch(name, pipeline, {across ? along : uint32_t(size.z), across ? uint32_t(size.w) : along});
    };

    if (!full) {
        resample("reduce", down_[1], {width, height, width, h}, 0, gpu::BLUR_REAL, false,
                 divide_up(uint32_t(h), gpu::RESAMPLED));
        resample("reduce", down_[0], {width, h, w, h}, gpu::BLUR_REAL, gpu::BLUR_SOURCE, true,
                 divide_up(uint32_t(w), gpu::RESAMPLED));
    }
    for (int channel = 0; channel < taps_.channels; ++channel) {
        recorder.push(gpu::BlurPass{viewport,
                                    {w, h, w, h},
                                    {gpu::BLUR_SOURCE, 0, channel > 0, 1},
                                    {channel * (taps_.reach + 2), taps_.reach, 0, 0}});
        recorder.dispatch("horizontal", horizontal_[full], {divide_up(uint32_t(w), gpu::OUTPUTS), uint32_t(h)});
        recorder.dispatch("vertical", vertical_[full && channel + 1 == taps_.channels],
                          {uint32_t(w), divide_up(uint32_t(h), gpu::OUTPUTS)});
    }
    if (!full) {
        // A span needs four texels, so there are three fewer spans than texels.
        resample("enlarge", up_[0], {w, h, width, h}, gpu::BLUR_SUM, gpu::BLUR_REAL, true, uint32_t(w - 3));
        resample("enlarge", up_[1], {width, h, width, height}, gpu::BLUR_REAL, 0, false, uint32_t(h - 3));
    }
    return recorder.finish();
}

} // namespace phasor::effect
