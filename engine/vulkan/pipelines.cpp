#include "vulkan/pipelines.h"

#include "effect/output_format.h"

#include <algorithm>

namespace phasor::vulkan {

Pipeline::Pipeline(Device& device, std::string name, spirv::Code code, const spirv::Specialisation& wanted)
    : interface(spirv::reflect(code)), device_(device), name_(std::move(name)), code_(code), wanted_(wanted) {
    const Functions& vk = device.vk();
    std::vector<VkDescriptorSetLayoutBinding> bindings;
    for (const spirv::Binding& binding : interface.bindings)
        bindings.push_back({uint32_t(binding.number), descriptor_type(binding), 1, VK_SHADER_STAGE_COMPUTE_BIT});
    set_layout =
        device.create("vkCreateDescriptorSetLayout", vk.CreateDescriptorSetLayout, vk.DestroyDescriptorSetLayout,
                      {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                       .bindingCount = uint32_t(bindings.size()),
                       .pBindings = bindings.data()});
    const VkPushConstantRange constants{VK_SHADER_STAGE_COMPUTE_BIT, 0, interface.push_bytes};
    layout = device.create("vkCreatePipelineLayout", vk.CreatePipelineLayout, vk.DestroyPipelineLayout,
                           {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                            .setLayoutCount = 1,
                            .pSetLayouts = &set_layout,
                            .pushConstantRangeCount = constants.size > 0 ? 1u : 0u,
                            .pPushConstantRanges = &constants});
}

void Pipeline::compile() {
    if (pipeline != VK_NULL_HANDLE)
        return;
    const Functions& vk = device_.vk();
    const std::vector<uint32_t> code = spirv::specialise(code_, wanted_);
    VkShaderModule module = device_.create("vkCreateShaderModule", vk.CreateShaderModule, vk.DestroyShaderModule,
                                           {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                            .codeSize = code.size() * sizeof(uint32_t),
                                            .pCode = code.data()});
    const VkComputePipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                           .stage = {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                                     .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                                                     .module = module,
                                                     .pName = "main"},
                                           .layout = layout};
    pipeline = device_.own(
        "vkCreateComputePipelines", vk.DestroyPipeline, [&](const VkAllocationCallbacks* callbacks, VkPipeline* made) {
            return vk.CreateComputePipelines(device_, device_.config().pipeline_cache, 1, &info, callbacks, made);
        });
    const VkDebugUtilsObjectNameInfoEXT name{.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
                                             .objectType = VK_OBJECT_TYPE_PIPELINE,
                                             .objectHandle = (uint64_t)pipeline,
                                             .pObjectName = name_.c_str()};
    if (vk.SetDebugUtilsObjectNameEXT)
        vk.SetDebugUtilsObjectNameEXT(device_, &name);
}

VkDescriptorType descriptor_type(const spirv::Binding& binding) {
    constexpr std::array types{VK_DESCRIPTOR_TYPE_SAMPLER, VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
                               VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
                               VK_DESCRIPTOR_TYPE_STORAGE_BUFFER};
    return types.at(size_t(binding.type));
}

Pipeline& Pipelines::get(const effect::Step& step) {
    const spirv::Code code = spirv::find_shader(step.shader);
    const bool writes_output = std::ranges::any_of(spirv::reflect(code).bindings, [&](const spirv::Binding& binding) {
        return effect::resource_at(step, binding.number) == gpu::OUTPUT;
    });
    const VkFormat format = writes_output ? device_.config().output_format : VK_FORMAT_R32G32B32A32_SFLOAT;
    for (Entry& entry : entries_)
        if (entry.shader == step.shader && entry.variant == step.variant && entry.format == format)
            return entry.pipeline;

    const phasor_config& config = device_.config();
    // SwiftShader would take minutes and gigabytes to compile the layers' passes unrolled.
    Pipeline made(device_, step.shader + (' ' + std::to_string(step.variant)), code,
                  {config.features, step.variant, uint32_t(config.depth_samples), format, !device_.is_swiftshader()});
    if (!device_.has(PHASOR_FEATURE_COMPILE_ON_USE))
        made.compile();
    return entries_.emplace_back(Entry{step.shader, step.variant, format, made}).pipeline;
}

} // namespace phasor::vulkan
