#include "vulkan/pipelines.h"

#include "vulkan/output_format.h"

#include <algorithm>
#include <bit>

namespace phasor::vulkan {
namespace {

// Numbers from the SPIR-V specification.
constexpr size_t header_words = 5;
constexpr uint32_t op_type_image = 25, op_image_fetch = 95;
constexpr size_t depth_word = 4, multisampled_word = 6, format_word = 8; // Of OpTypeImage.
constexpr size_t operands_word = 5;                                      // Of OpImageFetch.
constexpr uint32_t level_operand = 0x2, sample_operand = 0x40;
constexpr uint32_t maybe_depth = 2;
/// The OUTPUT_FORMAT of shaders/output.glsl.
constexpr uint32_t placeholder_format = 8;

/// Gives the output image its format, and makes the depth image a plain one unless it is multisampled; sample 0 then
/// becomes level 0. That spares a shader for each case, and a device feature.
std::vector<uint32_t> for_callers_images(std::span<const uint32_t> code, uint32_t output_format, bool multisampled) {
    std::vector<uint32_t> patched(code.begin(), code.end());
    for (size_t at = header_words; at < patched.size(); at += patched[at] >> 16) {
        const std::span<uint32_t> words(&patched[at], patched[at] >> 16);
        const uint32_t opcode = words[0] & 0xffff;
        if (opcode == op_type_image && words[format_word] == placeholder_format)
            words[format_word] = output_format;
        if (opcode == op_type_image && words[multisampled_word] != 0 && !multisampled) {
            words[multisampled_word] = 0;
            words[depth_word] = maybe_depth; // Vulkan ignores this, but no two types may be alike.
        }
        if (opcode == op_image_fetch && words.size() > operands_word && words[operands_word] == sample_operand &&
            !multisampled)
            words[operands_word] = level_operand;
    }
    return patched;
}

/// SwiftShader would take minutes and gigabytes to compile the layers' passes unrolled.
void forbid_unrolling(std::vector<uint32_t>& code) {
    constexpr uint32_t op_loop_merge = 246, unroll_control = 0x1;
    constexpr size_t control_word = 3;
    for (size_t at = header_words; at < code.size(); at += code[at] >> 16)
        if ((code[at] & 0xffff) == op_loop_merge)
            code[at + control_word] &= ~unroll_control;
}

VkPipeline compile(Device& device, const effect::Step& step, OutputFormat format, VkPipelineLayout layout) {
    const Functions& vk = device.vk();
    const uint32_t depth_samples = device.config().depth_samples;
    std::vector<uint32_t> code = for_callers_images(step.code, format.spirv, depth_samples > 1);
    if (device.is_swiftshader())
        forbid_unrolling(code);
    VkShaderModule module = device.create("vkCreateShaderModule", vk.CreateShaderModule, vk.DestroyShaderModule,
                                          {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                           .codeSize = code.size() * sizeof(uint32_t),
                                           .pCode = code.data()});
    std::array<int32_t, gpu::SPECIALISATION_CONSTANTS> values{};
    values[gpu::CONSTANT_ALPHA] = device.has(PHASOR_FEATURE_ALPHA);
    values[gpu::CONSTANT_FLOAT32] = device.has(PHASOR_FEATURE_FLOAT32);
    values[gpu::CONSTANT_COUNTERS] = device.has(PHASOR_FEATURE_COUNTERS);
    values[gpu::CONSTANT_VARIANT] = step.variant;
    values[gpu::CONSTANT_DEPTH_SAMPLES] = int32_t(depth_samples);
    values[gpu::CONSTANT_LARGEST_OUTPUT] = std::bit_cast<int32_t>(format.largest);
    values[gpu::CONSTANT_OUTPUT_IS_SRGB] = format.is_srgb;
    values[gpu::CONSTANT_OUTPUT_IS_BGR] = format.is_bgr;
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

Pipeline Pipelines::get(const effect::Step& step, std::span<const VkDescriptorSetLayoutBinding> bindings) {
    const bool writes_output = std::any_of(step.writes.begin(), step.writes.end(),
                                           [](const effect::Use& use) { return use.resource == gpu::OUTPUT; });
    const VkFormat format = writes_output ? device_.config().output_format : VK_FORMAT_R32G32B32A32_SFLOAT;
    for (const Entry& entry : entries_)
        if (entry.code == step.code.data() && entry.variant == step.variant && entry.format == format)
            return entry.pipeline;

    const Functions& vk = device_.vk();
    Pipeline made;
    made.set_layout =
        device_.create("vkCreateDescriptorSetLayout", vk.CreateDescriptorSetLayout, vk.DestroyDescriptorSetLayout,
                       {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                        .bindingCount = uint32_t(bindings.size()),
                        .pBindings = bindings.data()});
    const VkPushConstantRange constants{VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(effect::PushConstants)};
    made.layout = device_.create("vkCreatePipelineLayout", vk.CreatePipelineLayout, vk.DestroyPipelineLayout,
                                 {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                  .setLayoutCount = 1,
                                  .pSetLayouts = &made.set_layout,
                                  .pushConstantRangeCount = 1,
                                  .pPushConstantRanges = &constants});
    made.pipeline = compile(device_, step, find_output_format(format).value(), made.layout);
    entries_.push_back({step.code.data(), step.variant, format, made});
    return made;
}

} // namespace phasor::vulkan
