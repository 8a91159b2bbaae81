#include "effect/program.h"

#include "shared.h"

#include <array>

namespace phasor::effect {
namespace {

// Numbers from the SPIR-V specification.
constexpr size_t header_words = 5;
constexpr uint32_t op_type_image = 25;
constexpr size_t format_operand = 8;
enum SpirvFormat : uint32_t { rgba32f = 1, rgba16f = 2, rgba8 = 4, r11f_g11f_b10f = 8, rgb10_a2 = 11 };

/// Gives the output image its format. That spares both a shader for each format and a device feature.
std::vector<uint32_t> with_output_format(std::span<const uint32_t> code, VkFormat format) {
    std::vector<uint32_t> patched(code.begin(), code.end());
    for (size_t at = header_words; at < patched.size(); at += patched[at] >> 16)
        if ((patched[at] & 0xffff) == op_type_image && patched[at + format_operand] == r11f_g11f_b10f)
            patched[at + format_operand] = spirv_format(format);
    return patched;
}

} // namespace

uint32_t spirv_format(VkFormat format) {
    switch (format) {
    case VK_FORMAT_R32G32B32A32_SFLOAT:
        return rgba32f;
    case VK_FORMAT_R16G16B16A16_SFLOAT:
        return rgba16f;
    case VK_FORMAT_R8G8B8A8_UNORM:
        return rgba8;
    case VK_FORMAT_B10G11R11_UFLOAT_PACK32:
        return r11f_g11f_b10f;
    case VK_FORMAT_A2B10G10R10_UNORM_PACK32:
        return rgb10_a2;
    default:
        return 0;
    }
}

Descriptor sampled(int binding, VkImageView view, VkImageLayout layout) {
    return {binding, VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, {VK_NULL_HANDLE, view, layout}};
}

Descriptor storage(int binding, VkImageView view) {
    return {binding, VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, {VK_NULL_HANDLE, view, VK_IMAGE_LAYOUT_GENERAL}};
}

Descriptor storage_buffer(int binding, VkBuffer buffer) {
    return {binding, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, {}, {buffer, 0, VK_WHOLE_SIZE}};
}

void Program::create(Device& device, std::span<const Descriptor> descriptors) {
    const Functions& vk = device.vk();
    const uint32_t slots = slot_count(device.config());
    std::vector<VkDescriptorSetLayoutBinding> bindings;
    std::vector<VkDescriptorPoolSize> sizes;
    for (const Descriptor& descriptor : descriptors) {
        bindings.push_back({uint32_t(descriptor.binding), descriptor.type, 1, VK_SHADER_STAGE_COMPUTE_BIT, nullptr});
        sizes.push_back({descriptor.type, slots});
    }
    VkDescriptorSetLayout set_layout =
        device.create("vkCreateDescriptorSetLayout", vk.CreateDescriptorSetLayout, vk.DestroyDescriptorSetLayout,
                      {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                       .bindingCount = uint32_t(bindings.size()),
                       .pBindings = bindings.data()});
    const VkPushConstantRange constants{VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(gpu::BlurPass)};
    layout_ = device.create("vkCreatePipelineLayout", vk.CreatePipelineLayout, vk.DestroyPipelineLayout,
                            {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                             .setLayoutCount = 1,
                             .pSetLayouts = &set_layout,
                             .pushConstantRangeCount = 1,
                             .pPushConstantRanges = &constants});
    VkDescriptorPool pool = device.create("vkCreateDescriptorPool", vk.CreateDescriptorPool, vk.DestroyDescriptorPool,
                                          {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                           .maxSets = slots,
                                           .poolSizeCount = uint32_t(sizes.size()),
                                           .pPoolSizes = sizes.data()});
    const std::vector<VkDescriptorSetLayout> layouts(slots, set_layout);
    const VkDescriptorSetAllocateInfo info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                           .descriptorPool = pool,
                                           .descriptorSetCount = slots,
                                           .pSetLayouts = layouts.data()};
    sets_.resize(slots);
    check(vk.AllocateDescriptorSets(device, &info, sets_.data()), "vkAllocateDescriptorSets");
}

VkPipeline Program::compile(Device& device, std::span<const uint32_t> code, int variant) const {
    const Functions& vk = device.vk();
    const std::vector<uint32_t> patched = with_output_format(code, device.config().output_format);
    VkShaderModule module = device.create("vkCreateShaderModule", vk.CreateShaderModule, vk.DestroyShaderModule,
                                          {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                           .codeSize = patched.size() * sizeof(uint32_t),
                                           .pCode = patched.data()});
    std::array<int32_t, 4> values{};
    values[gpu::CONSTANT_ALPHA] = device.has(PHASOR_FEATURE_ALPHA);
    values[gpu::CONSTANT_FLOAT32] = device.has(PHASOR_FEATURE_FLOAT32);
    values[gpu::CONSTANT_COUNTERS] = device.has(PHASOR_FEATURE_COUNTERS);
    values[gpu::CONSTANT_VARIANT] = variant;
    const std::array<VkSpecializationMapEntry, 4> entries{{{0, 0, 4}, {1, 4, 4}, {2, 8, 4}, {3, 12, 4}}};
    const VkSpecializationInfo constants{uint32_t(entries.size()), entries.data(), sizeof values, values.data()};
    const VkComputePipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                           .stage = {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                                     .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                                                     .module = module,
                                                     .pName = "main",
                                                     .pSpecializationInfo = &constants},
                                           .layout = layout_};
    return device.own("vkCreateComputePipelines", vk.DestroyPipeline,
                      [&](const VkAllocationCallbacks* callbacks, VkPipeline* pipeline) {
                          return vk.CreateComputePipelines(device, device.config().pipeline_cache, 1, &info, callbacks,
                                                           pipeline);
                      });
}

void Program::bind(const Device& device, VkCommandBuffer commands, uint32_t slot,
                   std::span<const Descriptor> descriptors) const {
    std::vector<VkWriteDescriptorSet> writes;
    for (const Descriptor& descriptor : descriptors)
        writes.push_back({.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                          .dstSet = sets_[slot],
                          .dstBinding = uint32_t(descriptor.binding),
                          .descriptorCount = 1,
                          .descriptorType = descriptor.type,
                          .pImageInfo = &descriptor.image,
                          .pBufferInfo = &descriptor.buffer});
    device.vk().UpdateDescriptorSets(device, uint32_t(writes.size()), writes.data(), 0, nullptr);
    device.vk().CmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout_, 0, 1, &sets_[slot], 0,
                                      nullptr);
}

} // namespace phasor::effect
