#include "host/processor.h"

namespace phasor::host {
namespace {

constexpr VkFormat rgba32f = VK_FORMAT_R32G32B32A32_SFLOAT;

} // namespace

Config config_for(const Device& device, VkExtent2D max_extent) {
    Config config;
    config.get_instance_proc_addr = vkGetInstanceProcAddr;
    config.instance = device.instance();
    config.physical_device = device.physical();
    config.device = device;
    config.max_extent = max_extent;
    return config;
}

Frame frame_for(VkCommandBuffer commands, uint64_t number, const Texture& colour, const Texture& depth,
                const Texture& output) {
    Frame frame;
    frame.command_buffer = commands;
    frame.number = number;
    frame.colour = colour.view();
    frame.depth = depth.view();
    frame.output = output.view();
    frame.colour_layout = frame.depth_layout = VK_IMAGE_LAYOUT_GENERAL;
    frame.viewport.extent = colour.extent();
    return frame;
}

Processor::Processor(const Device& device, VkExtent2D extent, uint32_t features, phasor_quality max_quality,
                     PFN_vkGetInstanceProcAddr loader)
    : viewport{{}, extent}, device_(device), config_(config_for(device, extent)),
      colour_(device, extent, rgba32f, VK_IMAGE_USAGE_SAMPLED_BIT),
      depth_(device, features & PHASOR_FEATURE_DOF ? extent : VkExtent2D{1, 1}, VK_FORMAT_R32_SFLOAT,
             VK_IMAGE_USAGE_SAMPLED_BIT),
      output_(device, extent, rgba32f, VK_IMAGE_USAGE_STORAGE_BIT),
      counters_(device, 4 * sizeof(uint32_t), VK_BUFFER_USAGE_TRANSFER_DST_BIT), timer_(device) {
    if (loader)
        config_.get_instance_proc_addr = loader;
    config_.features = features;
    config_.max_quality = max_quality;
    config_.output_format = rgba32f;
    if (context_.create(config_) != PHASOR_OK)
        throw std::runtime_error(phasor_last_error());
}

void Processor::load(const io::Image& colour) const {
    colour_.upload(std::as_bytes(std::span(colour.values)));
}

void Processor::load(const io::Plane& depth) const {
    depth_.upload(std::as_bytes(std::span(depth.values)));
}

void Processor::result(io::Image& into) const {
    output_.download(std::as_writable_bytes(std::span(into.values)));
}

VkDeviceSize Processor::memory_bytes() const {
    VkDeviceSize bytes = 0;
    if (phasor_query_memory(&config_, &bytes) != PHASOR_OK)
        throw std::runtime_error(phasor_last_error());
    return bytes;
}

Frame Processor::next_frame(VkCommandBuffer commands) {
    Frame frame = frame_for(commands, frames_++, colour_, depth_, output_);
    frame.viewport = viewport;
    if (config_.features & PHASOR_FEATURE_COUNTERS)
        frame.counters = counters_;
    timer_.attach(frame);
    return frame;
}

} // namespace phasor::host
