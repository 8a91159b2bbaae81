#include "vulkan/resources.h"

#include "vulkan/output_format.h"

#include <algorithm>

namespace phasor::vulkan {
namespace {

using Kind = effect::Resource::Kind;

VkDescriptorImageInfo callers_image(int id, const phasor_frame& frame) {
    switch (id) {
    case gpu::COLOUR:
        return {VK_NULL_HANDLE, frame.colour, frame.colour_layout};
    case gpu::DEPTH:
        return {VK_NULL_HANDLE, frame.depth, frame.depth_layout};
    case gpu::SHEET_COLOUR:
        return {VK_NULL_HANDLE, frame.sheet, frame.sheet_layout};
    case gpu::SHEET_DEPTH:
        return {VK_NULL_HANDLE, frame.sheet_depth, frame.sheet_depth_layout};
    default:
        return {VK_NULL_HANDLE, frame.output, VK_IMAGE_LAYOUT_GENERAL};
    }
}

VkBufferUsageFlags usage_for(Kind kind) {
    switch (kind) {
    case Kind::constants:
        return VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT;
    case Kind::texels:
        return VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT;
    case Kind::group_counts:
        return usage_for(Kind::buffer) | VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT;
    case Kind::finding:
        return VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT;
    default:
        return VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT;
    }
}

VkDescriptorType type_for(Kind kind, bool written) {
    if (kind == Kind::image)
        return written ? VK_DESCRIPTOR_TYPE_STORAGE_IMAGE : VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE;
    if (kind == Kind::texels)
        return VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER;
    const bool uniform = kind == Kind::constants || (kind == Kind::finding && !written);
    return uniform ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER : VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
}

} // namespace

Resources::Resources(Device& device, Pipelines& pipelines, const effect::Plan& plan)
    : device_(device), pipelines_(pipelines) {
    if (!is_callers(gpu::OUTPUT))
        create({.id = gpu::OUTPUT,
                .format = find_output_format(device.config().output_format).value().stored,
                .extent = device.config().max_extent});
    create({.id = gpu::TRAFFIC, .kind = Kind::buffer, .bytes = traffic_bytes, .cleared_bytes = traffic_bytes});
    for (const effect::Resource& resource : plan.resources)
        create(resource);
    if (device.is_measuring())
        return;
    VkDescriptorPool pool = create_pool(plan);
    for (const effect::Step& step : plan.steps)
        add_step(step, pool);
}

void Resources::inherit_state(const Resources& before) {
    for (size_t id = 0; id < made_.size(); ++id)
        if (made_[id].plan.kind == Kind::state)
            std::memcpy(made_[id].buffer.mapped, before[id].buffer.mapped, made_[id].plan.bytes);
}

bool Resources::is_callers(int id) const {
    return id == gpu::OUTPUT ? !device_.has(PHASOR_FEATURE_COPY_OUT) : id < gpu::TRAFFIC;
}

uint32_t Resources::copies_of(const effect::Resource& resource) const {
    return resource.update == effect::Resource::Update::when_changed ? slot_count(device_.config()) : 1;
}

void Resources::create(const effect::Resource& resource) {
    Made& made = made_.at(size_t(resource.id));
    made.plan = resource;
    if (resource.kind == Kind::image) {
        made.image = device_.create_image(resource.extent, resource.slices, resource.format,
                                          resource.id == gpu::OUTPUT ? VK_IMAGE_USAGE_TRANSFER_SRC_BIT : 0);
        return;
    }
    // Only the host can clear state before the first frame, since any one record may be dropped.
    made.buffer = device_.create_buffer(offset_of_copy(resource, copies_of(resource) - 1) + resource.bytes,
                                        usage_for(resource.kind), resource.kind == Kind::state);
    if (resource.kind == Kind::state && made.buffer.mapped)
        std::memset(made.buffer.mapped, 0, resource.bytes);
    if (resource.kind != Kind::texels || device_.is_measuring())
        return;
    for (uint32_t slot = 0; slot < copies_of(resource); ++slot)
        made.texels.push_back(device_.create("vkCreateBufferView", device_.vk().CreateBufferView,
                                             device_.vk().DestroyBufferView,
                                             {.sType = VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO,
                                              .buffer = made.buffer.buffer,
                                              .format = resource.format,
                                              .offset = offset_of_copy(resource, slot),
                                              .range = resource.bytes}));
}

std::vector<Resources::Descriptor> Resources::descriptors_of(const effect::Step& step) const {
    std::vector<Descriptor> descriptors{{gpu::TRAFFIC, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, true}};
    for (const bool written : {false, true})
        for (const effect::Use& use : written ? step.writes : step.reads)
            descriptors.push_back({use, type_for(made_[size_t(use.resource)].plan.kind, written), written});
    return descriptors;
}

VkDescriptorPool Resources::create_pool(const effect::Plan& plan) {
    const uint32_t slots = slot_count(device_.config());
    std::vector<VkDescriptorPoolSize> sizes;
    for (const effect::Step& step : plan.steps)
        for (const Descriptor& descriptor : descriptors_of(step))
            sizes.push_back({descriptor.type, slots});
    return device_.create("vkCreateDescriptorPool", device_.vk().CreateDescriptorPool,
                          device_.vk().DestroyDescriptorPool,
                          {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                           .maxSets = slots * uint32_t(plan.steps.size()),
                           .poolSizeCount = uint32_t(sizes.size()),
                           .pPoolSizes = sizes.data()});
}

void Resources::add_step(const effect::Step& planned, VkDescriptorPool pool) {
    // Every shader names the counters, but touches them only with the feature.
    const bool counting = device_.has(PHASOR_FEATURE_COUNTERS);
    const std::vector<Descriptor> descriptors = descriptors_of(planned);
    Step& step = steps_.emplace_back();
    std::vector<VkDescriptorSetLayoutBinding> bindings;
    uint32_t copies = 1;
    for (const auto& [use, type, written] : descriptors) {
        bindings.push_back({uint32_t(use.binding), type, 1, VK_SHADER_STAGE_COMPUTE_BIT, nullptr});
        const Access access = written ? (planned.fills_in && use.resource != gpu::TRAFFIC ? shader_fill : shader_write)
                              : type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER ? uniform_read
                                                                          : shader_read;
        if (use.resource != gpu::TRAFFIC || counting)
            step.touches[access].set(size_t(use.resource));
        if (is_callers(use.resource))
            step.callers.push_back(use);
        copies = std::max(copies, copies_of(made_[size_t(use.resource)].plan));
    }
    step.pipeline = pipelines_.get(planned, bindings);

    step.sets.resize(step.callers.empty() ? copies : slot_count(device_.config()));
    const std::vector<VkDescriptorSetLayout> layouts(step.sets.size(), step.pipeline.set_layout);
    const VkDescriptorSetAllocateInfo info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                           .descriptorPool = pool,
                                           .descriptorSetCount = uint32_t(layouts.size()),
                                           .pSetLayouts = layouts.data()};
    check(device_.vk().AllocateDescriptorSets(device_, &info, step.sets.data()), "vkAllocateDescriptorSets");
    for (uint32_t slot = 0; slot < step.sets.size(); ++slot)
        for (const auto& [use, type, written] : descriptors) {
            const Made& made = made_[size_t(use.resource)];
            if (!is_callers(use.resource))
                write(step.sets[slot], use.binding, type, {VK_NULL_HANDLE, made.image.view, VK_IMAGE_LAYOUT_GENERAL},
                      {made.buffer.buffer, offset_of_copy(made.plan, slot), made.plan.bytes},
                      made.texels.empty() ? VK_NULL_HANDLE : made.texels[slot % made.texels.size()]);
        }
}

void Resources::write(VkDescriptorSet set, int binding, VkDescriptorType type, VkDescriptorImageInfo image,
                      VkDescriptorBufferInfo buffer, VkBufferView texels) const {
    const VkWriteDescriptorSet update{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                      .dstSet = set,
                                      .dstBinding = uint32_t(binding),
                                      .descriptorCount = 1,
                                      .descriptorType = type,
                                      .pImageInfo = &image,
                                      .pBufferInfo = &buffer,
                                      .pTexelBufferView = &texels};
    device_.vk().UpdateDescriptorSets(device_, 1, &update, 0, nullptr);
}

void Resources::point_at_callers_images(const Step& step, uint32_t slot, const phasor_frame& frame) const {
    for (const effect::Use& use : step.callers)
        write(step.set_for(slot), use.binding, type_for(Kind::image, use.resource == gpu::OUTPUT),
              callers_image(use.resource, frame));
}

} // namespace phasor::vulkan
