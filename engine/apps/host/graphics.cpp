#include "apps/host/graphics.h"

#include <array>

namespace phasor::host {

Owned<VkRenderPass> create_render_pass(const Device& device, VkFormat format, Start colour, std::optional<Start> depth,
                                       VkSampleCountFlagBits samples) {
    const auto attachment = [](VkFormat texels, Start start, VkSampleCountFlagBits count) {
        return VkAttachmentDescription{.format = texels,
                                       .samples = count,
                                       .loadOp = start == Start::kept ? VK_ATTACHMENT_LOAD_OP_LOAD
                                                                      : VK_ATTACHMENT_LOAD_OP_CLEAR,
                                       .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                       .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
                                       .initialLayout = VK_IMAGE_LAYOUT_GENERAL,
                                       .finalLayout = VK_IMAGE_LAYOUT_GENERAL};
    };
    const bool resolves = samples != VK_SAMPLE_COUNT_1_BIT;
    std::vector attachments{attachment(format, colour, samples)};
    if (depth)
        attachments.push_back(attachment(depth_format, *depth, samples));
    const VkAttachmentReference resolved_use{uint32_t(attachments.size()), VK_IMAGE_LAYOUT_GENERAL};
    if (resolves)
        attachments.push_back(attachment(format, Start::kept, VK_SAMPLE_COUNT_1_BIT));
    const VkAttachmentReference colour_use{0, VK_IMAGE_LAYOUT_GENERAL};
    const VkAttachmentReference depth_use{1, VK_IMAGE_LAYOUT_GENERAL};
    const VkSubpassDescription subpass{.colorAttachmentCount = 1,
                                       .pColorAttachments = &colour_use,
                                       .pResolveAttachments = resolves ? &resolved_use : nullptr,
                                       .pDepthStencilAttachment = depth ? &depth_use : nullptr};
    return create(device, vkCreateRenderPass, vkDestroyRenderPass,
                  {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                   .attachmentCount = uint32_t(attachments.size()),
                   .pAttachments = attachments.data(),
                   .subpassCount = 1,
                   .pSubpasses = &subpass},
                  "a render pass");
}

Owned<VkFramebuffer> create_framebuffer(const Device& device, VkRenderPass pass, VkExtent2D extent,
                                        const std::vector<VkImageView>& views) {
    return create(device, vkCreateFramebuffer, vkDestroyFramebuffer,
                  {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                   .renderPass = pass,
                   .attachmentCount = uint32_t(views.size()),
                   .pAttachments = views.data(),
                   .width = extent.width,
                   .height = extent.height,
                   .layers = 1},
                  "a framebuffer");
}

void begin_render_pass(VkCommandBuffer commands, VkRenderPass pass, VkFramebuffer framebuffer, VkExtent2D extent,
                       VkClearColorValue background) {
    const std::array<VkClearValue, 2> clears{{{background}, {}}};
    const VkRenderPassBeginInfo info{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                     .renderPass = pass,
                                     .framebuffer = framebuffer,
                                     .renderArea = {{}, extent},
                                     .clearValueCount = uint32_t(clears.size()),
                                     .pClearValues = clears.data()};
    vkCmdBeginRenderPass(commands, &info, VK_SUBPASS_CONTENTS_INLINE);
    const VkViewport viewport{0, 0, float(extent.width), float(extent.height), 0, 1};
    vkCmdSetViewport(commands, 0, 1, &viewport);
    vkCmdSetScissor(commands, 0, 1, &info.renderArea);
}

Owned<VkPipeline> create_pipeline(const Device& device, VkRenderPass pass, VkPipelineLayout layout,
                                  const PipelineRecipe& recipe) {
    const auto vertex = create_shader(device, recipe.vertex_code);
    const auto fragment = create_shader(device, recipe.fragment_code);
    const auto stage = [](VkShaderStageFlagBits bit, VkShaderModule module) {
        return VkPipelineShaderStageCreateInfo{.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                               .stage = bit,
                                               .module = module,
                                               .pName = "main"};
    };
    const std::array stages{stage(VK_SHADER_STAGE_VERTEX_BIT, vertex), stage(VK_SHADER_STAGE_FRAGMENT_BIT, fragment)};
    const VkVertexInputBindingDescription binding{0, recipe.vertex_bytes, VK_VERTEX_INPUT_RATE_VERTEX};
    const VkPipelineVertexInputStateCreateInfo input{.sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
                                                     .vertexBindingDescriptionCount = recipe.vertex_bytes > 0,
                                                     .pVertexBindingDescriptions = &binding,
                                                     .vertexAttributeDescriptionCount =
                                                         uint32_t(recipe.attributes.size()),
                                                     .pVertexAttributeDescriptions = recipe.attributes.data()};
    const VkPipelineInputAssemblyStateCreateInfo assembly{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    const VkPipelineViewportStateCreateInfo viewport{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1, .scissorCount = 1};
    const VkPipelineRasterizationStateCreateInfo raster{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
    const VkPipelineMultisampleStateCreateInfo samples{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO, .rasterizationSamples = recipe.samples};
    const VkPipelineDepthStencilStateCreateInfo depth{.sType =
                                                          VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
                                                      .depthTestEnable = VK_TRUE,
                                                      .depthWriteEnable = recipe.writes != Writes::blended,
                                                      .depthCompareOp = VK_COMPARE_OP_GREATER};
    const VkPipelineColorBlendAttachmentState over{.blendEnable = recipe.writes == Writes::blended,
                                                   .srcColorBlendFactor = VK_BLEND_FACTOR_ONE,
                                                   .dstColorBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
                                                   .srcAlphaBlendFactor = VK_BLEND_FACTOR_ONE,
                                                   .dstAlphaBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
                                                   .colorWriteMask = recipe.writes == Writes::depth ? 0u : 0xfu};
    const VkPipelineColorBlendStateCreateInfo blend{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = 1, .pAttachments = &over};
    const std::array states{VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
    const VkPipelineDynamicStateCreateInfo dynamic{.sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
                                                   .dynamicStateCount = uint32_t(states.size()),
                                                   .pDynamicStates = states.data()};
    const VkGraphicsPipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                            .stageCount = uint32_t(stages.size()),
                                            .pStages = stages.data(),
                                            .pVertexInputState = &input,
                                            .pInputAssemblyState = &assembly,
                                            .pViewportState = &viewport,
                                            .pRasterizationState = &raster,
                                            .pMultisampleState = &samples,
                                            .pDepthStencilState = &depth,
                                            .pColorBlendState = &blend,
                                            .pDynamicState = &dynamic,
                                            .layout = layout,
                                            .renderPass = pass};
    VkPipeline pipeline = VK_NULL_HANDLE;
    check(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline), "compiling a pipeline");
    return {pipeline, [&device](VkPipeline owned) { vkDestroyPipeline(device, owned, nullptr); }};
}

Owned<VkSampler> create_sampler(const Device& device, VkFilter filter, VkSamplerAddressMode across,
                                VkSamplerAddressMode down) {
    return create(device, vkCreateSampler, vkDestroySampler,
                  {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                   .magFilter = filter,
                   .minFilter = VK_FILTER_LINEAR,
                   .mipmapMode = VK_SAMPLER_MIPMAP_MODE_LINEAR,
                   .addressModeU = across,
                   .addressModeV = down,
                   .maxLod = VK_LOD_CLAMP_NONE},
                  "a sampler");
}

} // namespace phasor::host
