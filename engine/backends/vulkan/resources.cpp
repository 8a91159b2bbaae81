#include "backends/vulkan/resources.h"

#include <algorithm>
#include <map>

namespace phasor::vulkan {
namespace {

VkDescriptorImageInfo callers_image(int id, const phasor_frame& frame) {
    switch (id) {
    case PHASOR_IMAGE_COLOUR:
        return {VK_NULL_HANDLE, frame.colour, frame.colour_layout};
    case PHASOR_IMAGE_DEPTH:
        return {VK_NULL_HANDLE, frame.depth, frame.depth_layout};
    case PHASOR_IMAGE_SHEET:
        return {VK_NULL_HANDLE, frame.sheet, frame.sheet_layout};
    case PHASOR_IMAGE_SHEET_DEPTH:
        return {VK_NULL_HANDLE, frame.sheet_depth, frame.sheet_depth_layout};
    default:
        return {VK_NULL_HANDLE, frame.output, VK_IMAGE_LAYOUT_GENERAL};
    }
}

VkBufferUsageFlags usage_for(phasor_resource_kind kind) {
    if (kind == PHASOR_RESOURCE_CONSTANTS)
        return VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT;
    return VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
           (kind == PHASOR_RESOURCE_LISTS ? VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT : 0);
}

} // namespace

Resources::Resources(Device& device, Pipelines& pipelines, phasor_planner* planner) : device_(device) {
    const phasor_plan& plan = *phasor_planner_plan(planner);
    VkFormat stored = device.config().output_format;
    for (const phasor_resource& resource : std::span(plan.resources, plan.resource_count))
        stored = resource.id == PHASOR_IMAGE_OUTPUT ? formats.at(resource.format) : stored;
    device.require_storage(stored);
    for (const phasor_resource& resource : std::span(plan.resources, plan.resource_count))
        create(resource);
    give_images_memory(planner);
    if (device.is_measuring())
        return;
    for (const phasor_step& step : std::span(plan.steps, plan.step_count)) {
        steps_.push_back({&plan.shaders[step.shader], &pipelines.get(plan.shaders[step.shader])});
        if (!device.has(PHASOR_FEATURE_COMPILE_ON_USE))
            pipelines.compile(planner, step.shader);
    }
    VkDescriptorPool pool = create_pool();
    for (size_t i = 0; i < steps_.size(); ++i)
        describe(steps_[i], plan.steps[i].resources, pool);
}

void Resources::inherit_state(const Resources& before) {
    for (size_t id = 0; id < made_.size(); ++id)
        if (made_[id].plan.kind == PHASOR_RESOURCE_STATE)
            std::memcpy(made_[id].buffer.mapped, before[id].buffer.mapped, made_[id].plan.bytes);
}

uint32_t Resources::copies_of(const phasor_resource& resource) const {
    return resource.update == PHASOR_UPDATE_WHEN_CHANGED ? slot_count(device_.config()) : 1;
}

void Resources::create(const phasor_resource& resource) {
    Made& made = made_.at(size_t(resource.id));
    made.plan = resource;
    if (resource.kind == PHASOR_RESOURCE_IMAGE) {
        made.image =
            device_.create_image(resource, resource.id == PHASOR_IMAGE_OUTPUT ? VK_IMAGE_USAGE_TRANSFER_SRC_BIT : 0);
    } else if (resource.kind == PHASOR_RESOURCE_SAMPLER) {
        constexpr VkSamplerAddressMode edge = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
        made.sampler = device_.create("vkCreateSampler", device_.vk().CreateSampler, device_.vk().DestroySampler,
                                      {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                       .magFilter = VK_FILTER_LINEAR,
                                       .minFilter = VK_FILTER_LINEAR,
                                       .addressModeU = edge,
                                       .addressModeV = edge,
                                       .addressModeW = edge});
    } else {
        // Only the host can clear state before the first frame, since any one record may be dropped.
        made.buffer = device_.create_buffer(offset_of_copy(resource, copies_of(resource) - 1) + resource.bytes,
                                            usage_for(resource.kind), resource.kind == PHASOR_RESOURCE_STATE);
        if (resource.kind == PHASOR_RESOURCE_STATE && made.buffer.mapped)
            std::memset(made.buffer.mapped, 0, resource.bytes);
    }
}

// Images share memory as far as one kind of it suits them.
void Resources::give_images_memory(phasor_planner* planner) {
    const phasor_plan& plan = *phasor_planner_plan(planner);
    const auto made_at = [&](size_t index) -> Made& { return made_[size_t(plan.resources[index].id)]; };
    std::vector<phasor_placement> placements(plan.resource_count);
    VkMemoryRequirements shared{0, 1, ~0u};
    for (size_t i = 0; i < placements.size(); ++i)
        if (const VkMemoryRequirements& needs = made_at(i).image.needs; shared.memoryTypeBits & needs.memoryTypeBits) {
            shared = {0, std::max(shared.alignment, needs.alignment), shared.memoryTypeBits & needs.memoryTypeBits};
            placements[i] = {needs.size, needs.alignment};
        }
    pass_on(phasor_planner_share_memory(planner, placements.data()));
    std::map<size_t, phasor_allocation> blocks;
    for (size_t i = 0; i < placements.size(); ++i) {
        Made& made = made_at(i);
        const auto [size, alignment, block, offset] = placements[i];
        if (size > 0 && !blocks.contains(block)) {
            shared.size = 0;
            for (const phasor_placement& other : placements)
                shared.size = std::max(shared.size, other.block == block ? other.offset + other.size : 0);
            blocks[block] = device_.allocate(shared, false, true);
        }
        if (made.image.image != VK_NULL_HANDLE)
            device_.place_image(made.image, made.plan,
                                size > 0 ? blocks[block] : device_.allocate(made.image.needs, false, true), offset);
    }
}

VkDescriptorPool Resources::create_pool() {
    const uint32_t slots = slot_count(device_.config());
    std::vector<VkDescriptorPoolSize> sizes;
    for (const Step& step : steps_)
        for (const phasor_binding& binding : std::span(step.shader->bindings, step.shader->binding_count))
            sizes.push_back({descriptor_type(binding), slots});
    return device_.create("vkCreateDescriptorPool", device_.vk().CreateDescriptorPool,
                          device_.vk().DestroyDescriptorPool,
                          {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                           .maxSets = slots * uint32_t(steps_.size()),
                           .poolSizeCount = uint32_t(sizes.size()),
                           .pPoolSizes = sizes.data()});
}

void Resources::describe(Step& step, const int32_t* resources, VkDescriptorPool pool) {
    std::vector<Descriptor> own;
    uint32_t copies = 1;
    for (const phasor_binding& binding : std::span(step.shader->bindings, step.shader->binding_count)) {
        const int resource = *resources++;
        (is_callers(resource) ? step.callers : own).push_back({resource, binding});
        step.writes_state |= made_[size_t(resource)].plan.kind == PHASOR_RESOURCE_STATE;
        copies = std::max(copies, copies_of(made_[size_t(resource)].plan));
    }

    step.sets.resize(step.callers.empty() ? copies : slot_count(device_.config()));
    const std::vector<VkDescriptorSetLayout> layouts(step.sets.size(), step.pipeline->set_layout);
    const VkDescriptorSetAllocateInfo info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                           .descriptorPool = pool,
                                           .descriptorSetCount = uint32_t(layouts.size()),
                                           .pSetLayouts = layouts.data()};
    check(device_.vk().AllocateDescriptorSets(device_, &info, step.sets.data()), "vkAllocateDescriptorSets");
    for (uint32_t slot = 0; slot < step.sets.size(); ++slot)
        for (const auto& [resource, binding] : own) {
            const Made& made = made_[size_t(resource)];
            write(step.sets[slot], binding, {made.sampler, made.image.view, VK_IMAGE_LAYOUT_GENERAL},
                  {made.buffer.buffer, offset_of_copy(made.plan, slot), made.plan.bytes});
        }
}

void Resources::write(VkDescriptorSet set, const phasor_binding& binding, VkDescriptorImageInfo image,
                      VkDescriptorBufferInfo buffer) const {
    const VkWriteDescriptorSet update{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                      .dstSet = set,
                                      .dstBinding = uint32_t(binding.number),
                                      .descriptorCount = 1,
                                      .descriptorType = descriptor_type(binding),
                                      .pImageInfo = &image,
                                      .pBufferInfo = &buffer};
    device_.vk().UpdateDescriptorSets(device_, 1, &update, 0, nullptr);
}

void Resources::point_at_callers_images(const Step& step, uint32_t slot, const phasor_frame& frame) const {
    for (const auto& [resource, binding] : step.callers)
        write(step.set_for(slot), binding, callers_image(resource, frame));
}

} // namespace phasor::vulkan
