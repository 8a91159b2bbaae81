#include "effect/depth_of_field.h"

#include "effect/uniforms.h"
#include "library_shaders.h"

#include <algorithm>
#include <cstring>

namespace phasor::effect {
namespace {

constexpr VkDeviceSize word_bytes = sizeof(uint32_t);
// 256 is the largest alignment that a device may ask of uniforms.
constexpr VkDeviceSize uniform_bytes = VkDeviceSize{256} * divide_up(sizeof(gpu::Uniforms), 256);
constexpr VkDeviceSize autofocus_bytes = sizeof(float) * 2 * PHASOR_MAX_VIEWS;
constexpr VkImageLayout receiving = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
static_assert(sizeof(gpu::Uniforms) <= 16384, "past the guaranteed range of a uniform buffer");

size_t compose_variant(const LayerPlan& plan, int kind) {
    return size_t(kind) + (plan.cubic && kind != gpu::COMPOSE_SHARP ? gpu::COMPOSE_CUBIC : 0);
}

} // namespace

DepthOfField::DepthOfField(Device& device) : device_(device) {
    const phasor_config& config = device.config();
    uint32_t words = 0;
    uint32_t tap_rows = 0;
    for (int quality = PHASOR_QUALITY_LOW; quality <= config.max_quality; ++quality) {
        levels_.push_back({plan_layers(phasor_quality(quality), config.max_extent, device.has(PHASOR_FEATURE_ALPHA))});
        const LayerPlan& plan = levels_.back().plan;
        slices_ = std::max(slices_, plan.slice_count);
        words = std::max(words, plan.work_words);
        tap_rows = std::max(tap_rows, tap_image_rows(plan));
    }
    if (words * word_bytes > device.limits().maxStorageBufferRange)
        throw Error(PHASOR_ERROR_UNSUPPORTED, "max_extent needs a buffer past the device's limits");
    slot_bytes_ = uniform_bytes + sizeof(TapImage::Texel) * gpu::TABLE_RADII * tap_rows;

    atlas_ = device.create_image(levels_[0].plan.slice_extent, slices_ * (device.has(PHASOR_FEATURE_FLOAT32) ? 2 : 1),
                                 VK_FORMAT_R32G32B32A32_UINT, VK_IMAGE_USAGE_STORAGE_BIT);
    radii_ =
        device.create_image({2 * divide_up(config.max_extent.width, 4), 2 * divide_up(config.max_extent.height, 4)}, 0,
                            VK_FORMAT_R16G16B16A16_SFLOAT, VK_IMAGE_USAGE_STORAGE_BIT);
    taps_ = device.create_image({gpu::TABLE_RADII, tap_rows}, 0, VK_FORMAT_R32G32B32A32_UINT,
                                VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    work_ = device.create_buffer(words * word_bytes,
                                 VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT |
                                     VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                                 false);
    uploads_ = device.create_buffer(slot_bytes_ * slot_count(config),
                                    VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT, true);
    autofocus_state_ = device.create_buffer(autofocus_bytes, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, true);
    if (device.is_measuring())
        return;
    std::memset(autofocus_state_.mapped, 0, autofocus_bytes);
    compile_pipelines();
}

void DepthOfField::compile_pipelines() {
    program_.create(device_, descriptors({}, 0));
    const auto compile = [&](std::span<const uint32_t> code, int variant = 0) {
        return program_.compile(device_, code, variant);
    };
    passes_ = {.autofocus = compile(shaders::autofocus_comp),
               .classify = compile(shaders::classify_comp),
               .mark = compile(shaders::mark_tiles_comp),
               .list = compile(shaders::list_tiles_comp),
               .split = compile(shaders::split_comp),
               .reduce = compile(shaders::reduce_comp),
               .backdrop = compile(shaders::backdrop_comp),
               .fill = compile(shaders::fill_comp),
               .horizontal = compile(shaders::horizontal_comp),
               .vertical = compile(shaders::vertical_comp),
               .debug = compile(shaders::debug_comp)};
    for (const Level& level : levels_)
        for (int kind = 0; kind < gpu::COMPOSE_KINDS; ++kind)
            if (const size_t variant = compose_variant(level.plan, kind); !passes_.compose[variant])
                passes_.compose[variant] = compile(shaders::compose_comp, int(variant));
}

std::vector<Descriptor> DepthOfField::descriptors(const phasor_frame& frame, uint32_t slot) const {
    return {{gpu::BINDING_UNIFORMS,
             VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
             {},
             {uploads_.buffer, slot * slot_bytes_, sizeof(gpu::Uniforms)}},
            sampled(gpu::BINDING_COLOUR, frame.colour, frame.colour_layout),
            sampled(gpu::BINDING_DEPTH, frame.depth, frame.depth_layout),
            storage(gpu::BINDING_OUTPUT, frame.output),
            sampled(gpu::BINDING_ATLAS, atlas_.view),
            storage(gpu::BINDING_ATLAS_OUT, atlas_.view),
            sampled(gpu::BINDING_RADII, radii_.view),
            storage(gpu::BINDING_RADII_OUT, radii_.view),
            sampled(gpu::BINDING_TAPS, taps_.view),
            storage_buffer(gpu::BINDING_WORK, work_.buffer),
            storage_buffer(gpu::BINDING_AUTOFOCUS, autofocus_state_.buffer)};
}

// Every record uploads all that it needs, so none depends on an earlier one having been submitted.
void DepthOfField::upload(const phasor_frame& frame, uint32_t slot, const Level& level,
                          const gpu::Uniforms& uniforms) const {
    const Functions& vk = device_.vk();
    const std::vector<TapImage::Texel>& texels = level.taps.texels;
    const VkDeviceSize start = slot * slot_bytes_;
    std::memcpy(uploads_.mapped + start, &uniforms, sizeof uniforms);
    std::memcpy(uploads_.mapped + start + uniform_bytes, texels.data(), texels.size() * sizeof(TapImage::Texel));
    const VkBufferImageCopy region{.bufferOffset = start + uniform_bytes,
                                   .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                   .imageExtent = {gpu::TABLE_RADII, uint32_t(texels.size() / gpu::TABLE_RADII), 1}};
    vk.CmdCopyBufferToImage(frame.command_buffer, uploads_.buffer, taps_.image, receiving, 1, &region);

    auto headers = level.plan.headers;
    const VkExtent2D backdrop =
        divide_up(page_extent(frame.viewport.extent, level.plan.layers.back().gpu.page.w), gpu::TILE);
    const std::array<uint32_t, 3> until_needed{backdrop.width, backdrop.height, 0};
    std::copy(until_needed.begin(), until_needed.end(), &headers[size_t{gpu::LIST_BACKDROP} * gpu::HEADER_WORDS]);
    vk.CmdUpdateBuffer(frame.command_buffer, work_.buffer, 0, sizeof headers, headers.data());
    vk.CmdFillBuffer(frame.command_buffer, work_.buffer, sizeof headers,
                     level.plan.zeroed_end * word_bytes - sizeof headers, 0);
}

void DepthOfField::run_list(Recorder& recorder, const char* name, VkPipeline pipeline, int list, int word) const {
    recorder.dispatch_indirect(name, pipeline, work_.buffer,
                               VkDeviceSize(list * gpu::HEADER_WORDS + word) * word_bytes);
}

phasor_report DepthOfField::record(const phasor_frame& frame, uint32_t slot, const phasor_dof& dof,
                                   const kernel::Kernel& kernel) {
    Level& level = levels_[dof.quality];
    const LayerPlan& plan = level.plan;
    const float excess = kernel == level.kernel ? level.excess : support_excess(kernel);
    const std::array<float, 2> scale = aperture_scale(dof, excess);
    if (kernel != level.kernel || scale != level.scale)
        level = {plan, kernel, excess, scale, build_tap_image(plan, kernel, scale[0], scale[1])};
    const gpu::Uniforms uniforms = make_uniforms(device_.config(), frame, dof, plan, level.taps, scale, slices_);
    const Needs needs = find_needs(dof, plan, scale);
    const VkExtent2D extent = frame.viewport.extent;
    const VkExtent2D screen_tiles = divide_up(extent, gpu::SCREEN_TILE);

    program_.bind(device_, frame.command_buffer, slot, descriptors(frame, slot));
    Recorder recorder(device_, frame, program_.layout(),
                      {{atlas_.image}, {radii_.image}, {taps_.image, VK_IMAGE_LAYOUT_UNDEFINED, receiving}});
    upload(frame, slot, level, uniforms);
    recorder.transition({taps_.image, receiving});

    if (uniforms.modes.y)
        recorder.dispatch("autofocus", passes_.autofocus, {1, 1});
    recorder.dispatch("classify", passes_.classify, divide_up(extent, 4));
    recorder.dispatch("tiles", passes_.mark, screen_tiles, uint32_t(plan.layers.size()));
    if (needs[gpu::LIST_SPLIT])
        run_list(recorder, "split", passes_.split, gpu::LIST_SPLIT);
    if (needs[gpu::LIST_REDUCE])
        run_list(recorder, "split", passes_.reduce, gpu::LIST_REDUCE);
    if (needs[gpu::LIST_FILL]) {
        run_list(recorder, "fill", passes_.backdrop, gpu::LIST_BACKDROP);
        run_list(recorder, "fill", passes_.fill, gpu::LIST_FILL);
    }
    for (int32_t list = gpu::LIST_BATCHES; list < gpu::LIST_BATCHES + plan.batch_count; ++list)
        if (needs[size_t(list)]) {
            recorder.push(list);
            run_list(recorder, "horizontal", passes_.horizontal, list);
            run_list(recorder, "vertical", passes_.vertical, list, gpu::HEADER_PACKED);
        }
    recorder.dispatch("tiles", passes_.list, screen_tiles);
    if (dof.debug_view != PHASOR_DEBUG_NONE)
        recorder.dispatch("debug view", passes_.debug, extent);
    else
        for (int kind = 0; kind < gpu::COMPOSE_KINDS; ++kind)
            run_list(recorder, "compose", passes_.compose[compose_variant(plan, kind)], gpu::LIST_COMPOSE + kind);

    if (frame.counters != VK_NULL_HANDLE) {
        recorder.barrier();
        const VkBufferCopy region{gpu::WORD_COUNTERS * word_bytes, 0, 4 * word_bytes};
        device_.vk().CmdCopyBuffer(frame.command_buffer, work_.buffer, frame.counters, 1, &region);
    }
    return recorder.finish();
}

} // namespace phasor::effect
