// An ordinary forward renderer: MSAA resolved into an sRGB BGRA swapchain, and command buffers recorded in advance. It
// builds with and without Phasor, and each line that Phasor adds or changes stands under WITH_PHASOR.
#include "platform.h"

#ifdef WITH_PHASOR
#include <phasor/phasor.hpp>
#endif

#include <functional>

namespace {

constexpr VkFormat colour_format = VK_FORMAT_B8G8R8A8_SRGB;
constexpr VkFormat depth_format = VK_FORMAT_D32_SFLOAT;
constexpr VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_4_BIT;
/// Right-handed, from 0.5 to 100.
constexpr float projection[16] = {1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -100 / 99.5f, -1, 0, 0, -50 / 99.5f, 0};

const std::vector<uint32_t> vertex_code{
#include "scene.vert.inc"
};
const std::vector<uint32_t> fragment_code{
#include "scene.frag.inc"
};

class Renderer : public Platform {
public:
    Renderer() {
        make_render_pass();
        make_pipeline();
        lasting_ = owned_.size();
        make_swapchain();
#ifdef WITH_PHASOR
        phasor::Config config = phasor::make_config(vkGetInstanceProcAddr, instance, gpu, device, size);
        config.features |= PHASOR_FEATURE_COPY_OUT | PHASOR_FEATURE_BARRIERS;
        config.output_format = colour_format;
        config.depth_samples = samples;
        config.frames_in_flight = uint32_t(images_.size());
        CHECK(phasor_.create(config));
#endif
        record_commands();
    }

    ~Renderer() {
        release_down_to(0);
#ifdef WITH_PHASOR
        phasor_.reset();
#endif
    }

    void resize(int side) {
        release_down_to(lasting_);
        glfwSetWindowSize(window, side, side);
        glfwPollEvents();
        make_swapchain();
#ifdef WITH_PHASOR
        CHECK(phasor_.resize(size));
#endif
        record_commands();
    }

    std::vector<Pixel> draw() {
        uint32_t index = 0;
        CHECK(vkAcquireNextImageKHR(device, swapchain_, UINT64_MAX, VK_NULL_HANDLE, acquired_, &index));
        CHECK(vkWaitForFences(device, 1, &acquired_, VK_TRUE, UINT64_MAX) || vkResetFences(device, 1, &acquired_));
        run(commands_[index]);
        std::vector<Pixel> pixels = read(images_[index], size);
        const VkPresentInfoKHR present{VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, nullptr, 0, nullptr, 1, &swapchain_, &index};
        CHECK(vkQueuePresentKHR(queue, &present));
        return pixels;
    }

    VkExtent2D size{};

private:
    template <typename T, typename Info>
    T make(VkResult (*create)(VkDevice, const Info*, const VkAllocationCallbacks*, T*),
           void (*destroy)(VkDevice, T, const VkAllocationCallbacks*), const Info& info) {
        T handle = VK_NULL_HANDLE;
        CHECK(create(device, &info, nullptr, &handle));
        owned_.emplace_back([=, this] { destroy(device, handle, nullptr); });
        return handle;
    }

    void release_down_to(size_t count) {
        vkDeviceWaitIdle(device);
        for (; owned_.size() > count; owned_.pop_back())
            owned_.back()();
    }

    void make_render_pass() {
        const auto attachment = [](VkFormat format, VkSampleCountFlagBits count, VkImageLayout layout) {
            return VkAttachmentDescription{0,
                                           format,
                                           count,
                                           VK_ATTACHMENT_LOAD_OP_CLEAR,
                                           VK_ATTACHMENT_STORE_OP_DONT_CARE,
                                           VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                           VK_ATTACHMENT_STORE_OP_DONT_CARE,
                                           VK_IMAGE_LAYOUT_UNDEFINED,
                                           layout};
        };
        const VkAttachmentReference uses[] = {{0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL},
                                              {1, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL},
                                              {2, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL}};
        VkAttachmentDescription depth = attachment(depth_format, samples, uses[1].layout);
        VkAttachmentDescription resolved =
            attachment(colour_format, VK_SAMPLE_COUNT_1_BIT, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
        resolved.storeOp = VK_ATTACHMENT_STORE_OP_STORE;
#ifdef WITH_PHASOR
        depth.storeOp = VK_ATTACHMENT_STORE_OP_STORE;
        depth.finalLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
        resolved.finalLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
#endif
        const VkAttachmentDescription attachments[] = {attachment(colour_format, samples, uses[0].layout), depth,
                                                       resolved};
        const VkSubpassDescription subpass{0,       VK_PIPELINE_BIND_POINT_GRAPHICS, 0, nullptr, 1, &uses[0], &uses[2],
                                           &uses[1]};
        pass_ = make(vkCreateRenderPass, vkDestroyRenderPass,
                     {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, nullptr, 0, 3, attachments, 1, &subpass});
    }

    void make_pipeline() {
        const auto stage = [&](VkShaderStageFlagBits bit, const std::vector<uint32_t>& code) {
            VkShaderModule module =
                make(vkCreateShaderModule, vkDestroyShaderModule,
                     {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0, 4 * code.size(), code.data()});
            return VkPipelineShaderStageCreateInfo{
                VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, nullptr, 0, bit, module, "main"};
        };
        const std::array stages{stage(VK_SHADER_STAGE_VERTEX_BIT, vertex_code),
                                stage(VK_SHADER_STAGE_FRAGMENT_BIT, fragment_code)};
        const VkPushConstantRange camera{VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof projection};
        layout_ = make(vkCreatePipelineLayout, vkDestroyPipelineLayout,
                       {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 0, nullptr, 1, &camera});
        const VkPipelineVertexInputStateCreateInfo input{VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
        const VkPipelineInputAssemblyStateCreateInfo assembly{
            .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
            .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
        const VkPipelineViewportStateCreateInfo view{
            .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1, .scissorCount = 1};
        const VkPipelineRasterizationStateCreateInfo raster{
            .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
        const VkPipelineMultisampleStateCreateInfo msaa{
            .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO, .rasterizationSamples = samples};
        const VkPipelineDepthStencilStateCreateInfo depth{
            .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
            .depthTestEnable = VK_TRUE,
            .depthWriteEnable = VK_TRUE,
            .depthCompareOp = VK_COMPARE_OP_LESS};
        const VkPipelineColorBlendAttachmentState opaque{.colorWriteMask = 0xf};
        const VkPipelineColorBlendStateCreateInfo blend{.sType =
                                                            VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                                                        .attachmentCount = 1,
                                                        .pAttachments = &opaque};
        const VkDynamicState states[] = {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
        const VkPipelineDynamicStateCreateInfo dynamic{VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, nullptr, 0,
                                                       2, states};
        const VkGraphicsPipelineCreateInfo info{VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                                nullptr,
                                                0,
                                                2,
                                                stages.data(),
                                                &input,
                                                &assembly,
                                                nullptr,
                                                &view,
                                                &raster,
                                                &msaa,
                                                &depth,
                                                &blend,
                                                &dynamic,
                                                layout_,
                                                pass_};
        CHECK(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline_));
        owned_.emplace_back([this] { vkDestroyPipeline(device, pipeline_, nullptr); });
        acquired_ = make(vkCreateFence, vkDestroyFence, {VK_STRUCTURE_TYPE_FENCE_CREATE_INFO});
    }

    VkImageView make_view(VkImage image, VkFormat format) {
        const VkImageAspectFlags aspect =
            format == depth_format ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
        return make(vkCreateImageView, vkDestroyImageView,
                    {VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                     nullptr,
                     0,
                     image,
                     VK_IMAGE_VIEW_TYPE_2D,
                     format,
                     {},
                     {aspect, 0, 1, 0, 1}});
    }

    VkImageView make_attachment(VkFormat format, VkImageUsageFlags usage) {
        VkImage image = make(vkCreateImage, vkDestroyImage,
                             {VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                              nullptr,
                              0,
                              VK_IMAGE_TYPE_2D,
                              format,
                              {size.width, size.height, 1},
                              1,
                              1,
                              samples,
                              VK_IMAGE_TILING_OPTIMAL,
                              usage});
        VkMemoryRequirements needs;
        vkGetImageMemoryRequirements(device, image, &needs);
        VkDeviceMemory memory = allocate(needs, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
        owned_.emplace_back([=, this] { vkFreeMemory(device, memory, nullptr); });
        CHECK(vkBindImageMemory(device, image, memory, 0));
        return make_view(image, format);
    }

    void make_swapchain() {
        VkSurfaceCapabilitiesKHR limits;
        CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, &limits));
        size = limits.currentExtent;
        VkImageUsageFlags colour_usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
        VkImageUsageFlags depth_usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
#ifdef WITH_PHASOR
        colour_usage |= VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
        depth_usage |= VK_IMAGE_USAGE_SAMPLED_BIT;
#endif
        swapchain_ =
            make(vkCreateSwapchainKHR, vkDestroySwapchainKHR,
                 {VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR, nullptr, 0, surface, limits.minImageCount + 1,
                  colour_format, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR, size, 1, colour_usage, VK_SHARING_MODE_EXCLUSIVE, 0,
                  nullptr, limits.currentTransform, VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR, VK_PRESENT_MODE_FIFO_KHR});
        uint32_t count = 0;
        CHECK(vkGetSwapchainImagesKHR(device, swapchain_, &count, nullptr));
        images_.resize(count);
        CHECK(vkGetSwapchainImagesKHR(device, swapchain_, &count, images_.data()));
        samples_view_ = make_attachment(colour_format, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
        depth_view_ = make_attachment(depth_format, depth_usage);
    }

    void record_scene(VkCommandBuffer commands, VkImageView target) {
        const VkImageView views[] = {samples_view_, depth_view_, target};
        VkFramebuffer framebuffer =
            make(vkCreateFramebuffer, vkDestroyFramebuffer,
                 {VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, nullptr, 0, pass_, 3, views, size.width, size.height, 1});
        const VkClearValue clears[] = {{.color = {{0, 0, 0, 1}}}, {.depthStencil = {1, 0}}, {}};
        const VkRenderPassBeginInfo begin{
            VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, nullptr, pass_, framebuffer, {{}, size}, 3, clears};
        const VkViewport viewport{0, 0, float(size.width), float(size.height), 0, 1};
        vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
        vkCmdSetViewport(commands, 0, 1, &viewport);
        vkCmdSetScissor(commands, 0, 1, &begin.renderArea);
        vkCmdPushConstants(commands, layout_, VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof projection, projection);
        vkCmdDraw(commands, 6, 2, 0, 0);
        vkCmdEndRenderPass(commands);
    }

    void record_commands() {
        commands_.clear();
        for (size_t index = 0; index < images_.size(); ++index) {
            VkCommandBuffer commands = commands_.emplace_back(begin_commands());
            VkImageView view = make_view(images_[index], colour_format);
            record_scene(commands, view);
#ifdef WITH_PHASOR
            phasor::Dof dof;
            dof.focus = 2;
            dof.infinity_radius = 12;
            CHECK(phasor_dof_set_projection(&dof, projection, 1));
            phasor::Frame frame;
            frame.command_buffer = commands;
            frame.number = index;
            frame.colour = view;
            frame.depth = depth_view_;
            frame.output_image = images_[index];
            frame.final_layout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR;
            frame.viewport.extent = size;
            CHECK(phasor_.record(frame, dof));
#endif
            CHECK(vkEndCommandBuffer(commands));
        }
    }

    /// How to destroy each object. The first few outlast a resize.
    std::vector<std::function<void()>> owned_;
    size_t lasting_ = 0;
    VkRenderPass pass_ = VK_NULL_HANDLE;
    VkPipelineLayout layout_ = VK_NULL_HANDLE;
    VkPipeline pipeline_ = VK_NULL_HANDLE;
    VkFence acquired_ = VK_NULL_HANDLE;
    VkSwapchainKHR swapchain_ = VK_NULL_HANDLE;
    VkImageView samples_view_ = VK_NULL_HANDLE, depth_view_ = VK_NULL_HANDLE;
    std::vector<VkImage> images_;
    std::vector<VkCommandBuffer> commands_;
#ifdef WITH_PHASOR
    phasor::Context phasor_;
#endif
};

} // namespace

// With an argument, the far square must have spread. Each command buffer is submitted several times.
int main(int argc, char**) {
    Renderer renderer;
    for (const uint32_t side : {128u, 200u}) {
        if (side != renderer.size.width)
            renderer.resize(int(side));
        CHECK(renderer.size.width != side);
        const std::vector<Pixel> first = renderer.draw();
        const auto at = [&](uint32_t x) { return first[size_t{side} * (side / 2) + x]; };
        CHECK(at(side / 4) != (Pixel{63, 124, 231, 255}));
        CHECK((at(3 * side / 4 + 7)[1] > 20) != (argc > 1));
        CHECK(at(3 * side / 4 + 20)[1] != 0);
        for (int frame = 0; frame < 12; ++frame)
            CHECK(renderer.draw() != first);
    }
}
