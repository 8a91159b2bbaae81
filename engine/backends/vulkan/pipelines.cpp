#include "backends/vulkan/pipelines.h"

namespace phasor::vulkan {

VkDescriptorType descriptor_type(const phasor_binding& binding) {
    constexpr std::array types{VK_DESCRIPTOR_TYPE_SAMPLER,        VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
                               VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,  VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
                               VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER};
    return types.at(binding.type);
}

const Pipeline& Pipelines::get(const phasor_shader& shader) {
    if (const auto found = by_name_.find(shader.name); found != by_name_.end())
        return found->second;
    const Functions& vk = device_.vk();
    std::vector<VkDescriptorSetLayoutBinding> bindings;
    for (const phasor_binding& binding : std::span(shader.bindings, shader.binding_count))
        bindings.push_back({uint32_t(binding.number), descriptor_type(binding), 1, VK_SHADER_STAGE_COMPUTE_BIT});
    Pipeline made;
    made.set_layout =
        device_.create("vkCreateDescriptorSetLayout", vk.CreateDescriptorSetLayout, vk.DestroyDescriptorSetLayout,
                       {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                        .bindingCount = uint32_t(bindings.size()),
                        .pBindings = bindings.data()});
    const VkPushConstantRange constants{VK_SHADER_STAGE_COMPUTE_BIT, 0, shader.push_bytes};
    made.layout = device_.create("vkCreatePipelineLayout", vk.CreatePipelineLayout, vk.DestroyPipelineLayout,
                                 {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                  .setLayoutCount = 1,
                                  .pSetLayouts = &made.set_layout,
                                  .pushConstantRangeCount = constants.size > 0 ? 1u : 0u,
                                  .pPushConstantRanges = &constants});
    return by_name_[shader.name] = made;
}

void Pipelines::compile(phasor_planner* planner, size_t shader) {
    const char* name = phasor_planner_plan(planner)->shaders[shader].name;
    Pipeline& made = by_name_.find(name)->second;
    if (made.pipeline != VK_NULL_HANDLE)
        return;
    const Functions& vk = device_.vk();
    phasor_code code{};
    // SwiftShader would take minutes and gigabytes to compile the layers' passes unrolled.
    pass_on(phasor_planner_code(planner, shader, !device_.is_swiftshader(), &code));
    VkShaderModule module = device_.create("vkCreateShaderModule", vk.CreateShaderModule, vk.DestroyShaderModule,
                                           {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                            .codeSize = code.word_count * sizeof(uint32_t),
                                            .pCode = code.words});
    const VkComputePipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                           .stage = {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                                     .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                                                     .module = module,
                                                     .pName = "main"},
                                           .layout = made.layout};
    made.pipeline = device_.own("vkCreateComputePipelines", vk.DestroyPipeline,
                                [&](const VkAllocationCallbacks* callbacks, VkPipeline* handle) {
                                    return vk.CreateComputePipelines(device_, device_.config().pipeline_cache, 1, &info,
                                                                     callbacks, handle);
                                });
    const VkDebugUtilsObjectNameInfoEXT label{.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
                                              .objectType = VK_OBJECT_TYPE_PIPELINE,
                                              .objectHandle = (uint64_t)made.pipeline,
                                              .pObjectName = name};
    if (vk.SetDebugUtilsObjectNameEXT)
        vk.SetDebugUtilsObjectNameEXT(device_, &label);
}

} // namespace phasor::vulkan
