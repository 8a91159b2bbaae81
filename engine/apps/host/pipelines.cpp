#include "apps/host/pipelines.h"

namespace phasor::host {

Owned<VkShaderModule> create_shader(const Device& device, std::span<const uint32_t> code) {
    return create(
        device, vkCreateShaderModule, vkDestroyShaderModule,
        {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = code.size_bytes(), .pCode = code.data()},
        "a shader");
}

Bindings::Bindings(const Device& device, const std::vector<Binding>& bindings, VkShaderStageFlags stages)
    : stages_(stages) {
    std::vector<VkDescriptorSetLayoutBinding> slots;
    std::vector<VkDescriptorPoolSize> sizes;
    for (const Binding& binding : bindings) {
        slots.push_back({uint32_t(slots.size()), binding.type, 1, stages, nullptr});
        sizes.push_back({binding.type, 1});
    }
    set_layout_ = create(device, vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
                         {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                          .bindingCount = uint32_t(slots.size()),
                          .pBindings = slots.data()},
                         "a descriptor layout");
    const VkPushConstantRange constants{stages, 0, 128};
    layout_ = create(device, vkCreatePipelineLayout, vkDestroyPipelineLayout,
                     {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                      .setLayoutCount = 1,
                      .pSetLayouts = set_layout_.address(),
                      .pushConstantRangeCount = 1,
                      .pPushConstantRanges = &constants},
                     "a pipeline layout");
    pool_ = create(device, vkCreateDescriptorPool, vkDestroyDescriptorPool,
                   {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                    .maxSets = 1,
                    .poolSizeCount = uint32_t(sizes.size()),
                    .pPoolSizes = sizes.data()},
                   "a descriptor pool");
    const VkDescriptorSetAllocateInfo info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                           .descriptorPool = pool_,
                                           .descriptorSetCount = 1,
                                           .pSetLayouts = set_layout_.address()};
    check(vkAllocateDescriptorSets(device, &info, &set_), "allocating a descriptor set");
    for (uint32_t index = 0; index < bindings.size(); ++index) {
        const Binding& binding = bindings[index];
        const VkDescriptorImageInfo image{binding.sampler, binding.view, VK_IMAGE_LAYOUT_GENERAL};
        const VkDescriptorBufferInfo buffer{binding.buffer, 0, VK_WHOLE_SIZE};
        const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                         .dstSet = set_,
                                         .dstBinding = index,
                                         .descriptorCount = 1,
                                         .descriptorType = binding.type,
                                         .pImageInfo = &image,
                                         .pBufferInfo = &buffer};
        vkUpdateDescriptorSets(device, 1, &write, 0, nullptr);
    }
}

void Bindings::bind(VkCommandBuffer commands, std::span<const std::byte> constants) const {
    const VkPipelineBindPoint point =
        stages_ == VK_SHADER_STAGE_COMPUTE_BIT ? VK_PIPELINE_BIND_POINT_COMPUTE : VK_PIPELINE_BIND_POINT_GRAPHICS;
    vkCmdBindDescriptorSets(commands, point, layout_, 0, 1, &set_, 0, nullptr);
    if (!constants.empty())
        vkCmdPushConstants(commands, layout_, stages_, 0, uint32_t(constants.size()), constants.data());
}

ComputePass::ComputePass(const Device& device, std::span<const uint32_t> code, const std::vector<Binding>& bindings)
    : bindings_(device, bindings, VK_SHADER_STAGE_COMPUTE_BIT) {
    const Owned<VkShaderModule> shader = create_shader(device, code);
    const VkComputePipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                           .stage = {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                                     .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                                                     .module = shader,
                                                     .pName = "main"},
                                           .layout = bindings_.layout()};
    VkPipeline pipeline = VK_NULL_HANDLE;
    check(vkCreateComputePipelines(device, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline), "compiling a shader");
    pipeline_ = {pipeline, [&device](VkPipeline owned) { vkDestroyPipeline(device, owned, nullptr); }};
}

void ComputePass::dispatch(VkCommandBuffer commands, VkExtent2D extent, std::span<const std::byte> constants) const {
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline_);
    bindings_.bind(commands, constants);
    vkCmdDispatch(commands, (extent.width + 7) / 8, (extent.height + 7) / 8, 1);
}

} // namespace phasor::host
