#include "vulkan/pipelines.h"

#include <algorithm>

namespace phasor::vulkan {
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

VkPipeline compile(Device& device, const effect::Step& step, VkFormat format, VkPipelineLayout layout) {
    const Functions& vk = device.vk();
    const std::vector<uint32_t> code = with_output_format(step.code, format);
    VkShaderModule module = device.create("vkCreateShaderModule", vk.CreateShaderModule, vk.DestroyShaderModule,
                                          {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                           .codeSize = code.size() * sizeof(uint32_t),
                                           .pCode = code.data()});
    std::array<int32_t, 4> values{};
    values[gpu::CONSTANT_ALPHA] = device.has(PHASOR_FEATURE_ALPHA);
    values[gpu::CONSTANT_FLOAT32] = device.has(PHASOR_FEATURE_FLOAT32);
    values[gpu::CONSTANT_COUNTERS] = device.has(PHASOR_FEATURE_COUNTERS);
    values[gpu::CONSTANT_VARIANT] = step.variant;
    std::array<VkSpecializationMapEntry, values.size()> entries{};
    for (uint32_t id = 0; id < entries.size(); ++id)
        entries[id] = {id, id * uint32_t(sizeof(int32_t)), sizeof(int32_t)};
    const VkSpecializationInfo constants{uint32_t(entries.size()), entries.data(), sizeof values, values.data()};
    const VkComputePipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                           .stage = {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                                     .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                                                     .module = module,
                                                     .pName = "main",
                                                     .pSpecializationInfo = &constants},
                                           .layout = layout};
    return device.own("vkCreateComputePipelines", vk.DestroyPipeline,
                      [&](const VkAllocationCallbacks* callbacks, VkPipeline* pipeline) {
                          return vk.CreateComputePipelines(device, device.config().pipeline_cache, 1, &info, callbacks,
                                                           pipeline);
                      });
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

Pipeline Pipelines::get(Device& device, const effect::Step& step,
                        std::span<const VkDescriptorSetLayoutBinding> bindings) {
    const bool writes_output = std::any_of(step.writes.begin(), step.writes.end(),
                                           [](const effect::Use& use) { return use.resource == gpu::OUTPUT; });
    const VkFormat format = writes_output ? device.config().output_format : VK_FORMAT_R32G32B32A32_SFLOAT;
    for (const Entry& entry : entries_)
        if (entry.code == step.code.data() && entry.variant == step.variant && entry.format == format)
            return entry.pipeline;

    const Functions& vk = device.vk();
    Pipeline made;
    made.set_layout =
        device.create("vkCreateDescriptorSetLayout", vk.CreateDescriptorSetLayout, vk.DestroyDescriptorSetLayout,
                      {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                       .bindingCount = uint32_t(bindings.size()),
                       .pBindings = bindings.data()});
    const VkPushConstantRange constants{VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(effect::PushConstants)};
    made.layout = device.create("vkCreatePipelineLayout", vk.CreatePipelineLayout, vk.DestroyPipelineLayout,
                                {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                 .setLayoutCount = 1,
                                 .pSetLayouts = &made.set_layout,
                                 .pushConstantRangeCount = 1,
                                 .pPushConstantRanges = &constants});
    made.pipeline = compile(device, step, format, made.layout);
    entries_.push_back({step.code.data(), step.variant, format, made});
    return made;
}

} // namespace phasor::vulkan
