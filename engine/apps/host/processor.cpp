#include "apps/host/processor.h"

namespace phasor::host {
namespace {

constexpr VkFormat rgba32f = VK_FORMAT_R32G32B32A32_SFLOAT;

Config with_features(Config config, uint32_t features, phasor_quality max_quality) {
    config.features = features | PHASOR_FEATURE_COMPILE_ON_USE;
    config.max_quality = max_quality;
    return config;
}

} // namespace

void expect_ok(phasor_result result) {
    if (result != PHASOR_OK)
        throw std::runtime_error(phasor_last_error());
}

Context create_context(const phasor_config& config) {
    Context context;
    expect_ok(context.create(config));
    return context;
}

Config config_for(const Device& device, VkExtent2D max_extent) {
    Config config = make_config(vkGetInstanceProcAddr, device.instance(), device.physical(), device, max_extent);
    config.features |= PHASOR_FEATURE_COMPILE_ON_USE;
    return config;
}

uint32_t features_for(const phasor_dof& dof, bool sheet) {
    return phasor_dof_features(&dof) | (sheet ? PHASOR_FEATURE_SHEET : 0);
}

void SheetTextures::attach(phasor_frame& frame) const {
    frame.sheet = colour.view();
    frame.sheet_depth = depth.view();
    frame.sheet_layout = frame.sheet_depth_layout = VK_IMAGE_LAYOUT_GENERAL;
    frame.sheet_viewport.extent = colour.extent();
}

SheetTextures upload_sheet(const Device& device, const io::Sheet& sheet) {
    const VkExtent2D extent{uint32_t(sheet.colour.width), uint32_t(sheet.colour.height)};
    SheetTextures textures{{device, extent, rgba32f, VK_IMAGE_USAGE_SAMPLED_BIT},
                           {device, extent, VK_FORMAT_R32_SFLOAT, VK_IMAGE_USAGE_SAMPLED_BIT}};
    textures.colour.upload(std::as_bytes(std::span(sheet.colour.values)));
    textures.depth.upload(std::as_bytes(std::span(sheet.depth.values)));
    return textures;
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

Processor::Processor(const Device& device, const Config& config)
    : viewport{{}, config.max_extent}, device_(device), config_(config),
      colour_(device, viewport.extent, rgba32f, VK_IMAGE_USAGE_SAMPLED_BIT),
      depth_(device, config.features & PHASOR_FEATURE_DOF ? viewport.extent : VkExtent2D{1, 1}, VK_FORMAT_R32_SFLOAT,
             VK_IMAGE_USAGE_SAMPLED_BIT),
      output_(device, viewport.extent, rgba32f, VK_IMAGE_USAGE_STORAGE_BIT),
      counters_(device, 4 * sizeof(uint32_t), VK_BUFFER_USAGE_TRANSFER_DST_BIT), timer_(device) {
    config_.output_format = rgba32f;
    context_ = create_context(config_);
}

Processor::Processor(const Device& device, VkExtent2D extent, uint32_t features, phasor_quality max_quality)
    : Processor(device, with_features(config_for(device, extent), features, max_quality)) {}

void Processor::resize(VkExtent2D extent) {
    expect_ok(context_.resize(extent));
    config_.max_extent = viewport.extent = extent;
    colour_ = {device_, extent, rgba32f, VK_IMAGE_USAGE_SAMPLED_BIT};
    output_ = {device_, extent, rgba32f, VK_IMAGE_USAGE_STORAGE_BIT};
    if (config_.features & PHASOR_FEATURE_DOF)
        depth_ = {device_, extent, VK_FORMAT_R32_SFLOAT, VK_IMAGE_USAGE_SAMPLED_BIT};
    sheet_.reset();
}

void Processor::load(const io::Image& colour) const {
    colour_.upload(std::as_bytes(std::span(colour.values)));
}

void Processor::load(const io::Plane& depth) const {
    depth_.upload(std::as_bytes(std::span(depth.values)));
}

void Processor::load(const std::optional<io::Sheet>& sheet) {
    sheet_ = sheet ? std::make_unique<SheetTextures>(upload_sheet(device_, *sheet)) : nullptr;
}

void Processor::load(const io::Shot& shot) {
    load(shot.colour);
    load(shot.depth);
    load(shot.sheet);
}

void Processor::result(io::Image& into) const {
    output_.download(std::as_writable_bytes(std::span(into.values)));
}

VkDeviceSize Processor::memory_bytes() const {
    VkDeviceSize bytes = 0;
    expect_ok(phasor_query_memory(&config_, &bytes));
    return bytes;
}

Frame Processor::next_frame(VkCommandBuffer commands, uint32_t part) {
    Frame frame = frame_for(commands, frames_++, colour_, depth_, output_);
    frame.viewport = viewport;
    frame.depth_viewport = depth_viewport;
    std::ranges::copy(depth_jitter, frame.depth_jitter);
    frame.fetches_per_part = fetches_per_part;
    frame.part = part;
    if (sheet_)
        sheet_->attach(frame);
    if (config_.features & PHASOR_FEATURE_COUNTERS)
        frame.counters = counters_;
    timer_.attach(frame);
    return frame;
}

} // namespace phasor::host
