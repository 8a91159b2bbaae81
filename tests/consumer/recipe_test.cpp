// The recipes of docs/integration.md, in a renderer of Vulkan 1.3. The guide prints the lines between the marks.
#include "base/files.h"
#include "support/gpu.h"

#include <Imath/half.h>
#ifdef PHASOR_HAS_VMA
#include <vk_mem_alloc.h>
#endif

#include <sstream>

namespace phasor::test::recipe_tests {
namespace {

#define CHECK(call) ASSERT_EQ(call, PHASOR_OK) << phasor_last_error()

constexpr VkExtent2D size{128, 128};
/// Reversed depth with no far plane: a depth is 0.1 over the distance.
constexpr float projection[16]{1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 0, -1, 0, 0, 0.1f, 0};
constexpr VkRect2D lamp{{63, 31}, {2, 2}};
constexpr VkRect2D weapon{{80, 96}, {24, 32}};

host::DeviceOptions for_vulkan_1_3() {
    static const VkPhysicalDeviceVulkan13Features features{.sType =
                                                               VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
                                                           .synchronization2 = VK_TRUE,
                                                           .dynamicRendering = VK_TRUE};
    host::DeviceOptions options = validated();
    options.api_version = VK_API_VERSION_1_3;
    options.features = &features;
    options.can_present = [](VkInstance, VkPhysicalDevice, uint32_t) { return true; };
    return options;
}

class Recipe : public testing::Test {
protected:
    void start() {
        // begin recipe
        config.features |= PHASOR_FEATURE_COPY_OUT | PHASOR_FEATURE_BARRIERS;
        config.output_format = VK_FORMAT_R16G16B16A16_SFLOAT;
        CHECK(context.create(config));
        // end recipe
        dof.focus = 1;
        dof.infinity_radius = 10;
        CHECK(phasor_dof_set_projection(&dof, projection, 0));
    }

    void blur_in_place(VkCommandBuffer commands) {
        // begin recipe
        const VkImageMemoryBarrier2 barriers[] = {
            {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
             .srcStageMask = VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
             .srcAccessMask = VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT,
             .dstStageMask = VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT,
             .dstAccessMask = VK_ACCESS_2_SHADER_READ_BIT,
             .oldLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
             .newLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
             .image = hdr.image(),
             .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}},
            {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
             .srcStageMask = VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT,
             .srcAccessMask = VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT,
             .dstStageMask = VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT,
             .dstAccessMask = VK_ACCESS_2_SHADER_READ_BIT,
             .oldLayout = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
             .newLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
             .image = depth.image(),
             .subresourceRange = {VK_IMAGE_ASPECT_DEPTH_BIT, 0, 1, 0, 1}}};
        const VkDependencyInfo dependency{
            .sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO, .imageMemoryBarrierCount = 2, .pImageMemoryBarriers = barriers};
        vkCmdPipelineBarrier2(commands, &dependency);

        phasor::Frame frame;
        frame.command_buffer = commands;
        frame.number = frame_number;
        frame.colour = hdr.view();
        frame.depth = depth.view();
        frame.output_image = hdr.image();
        frame.final_layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
        frame.viewport.extent = size;
        CHECK(context.record(frame, dof));
        // end recipe
    }

    void blur_after_upscaler(VkCommandBuffer commands, const host::Texture& output, VkExtent2D render_size,
                             std::array<float, 2> jitter) {
        // begin recipe
        phasor::Frame frame;
        frame.command_buffer = commands;
        frame.number = frame_number;
        frame.colour = hdr.view();
        frame.depth = depth.view();
        frame.output_image = output.image();
        frame.viewport.extent = size;
        frame.depth_viewport.extent = render_size;
        frame.depth_jitter[0] = jitter[0];
        frame.depth_jitter[1] = jitter[1];
        // end recipe
        frame.output_layout = VK_IMAGE_LAYOUT_GENERAL;
        CHECK(context.record(frame, dof));
    }

    void draw_sharp_things(VkCommandBuffer commands) {
        // begin recipe
        colour_attachment.loadOp = VK_ATTACHMENT_LOAD_OP_LOAD;
        depth_attachment.loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR;
        depth.transition(commands, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL);
        vkCmdBeginRendering(commands, &rendering);
        draw_weapon(commands);
        vkCmdEndRendering(commands);
        // end recipe
    }

    static void draw_box(VkCommandBuffer commands, VkRect2D box, VkClearColorValue colour, float distance) {
        const VkClearAttachment values[] = {{VK_IMAGE_ASPECT_COLOR_BIT, 0, {.color = colour}},
                                            {VK_IMAGE_ASPECT_DEPTH_BIT, 0, {.depthStencil = {0.1f / distance, 0}}}};
        const VkClearRect area{box, 0, 1};
        vkCmdClearAttachments(commands, 2, values, 1, &area);
    }

    static void draw_weapon(VkCommandBuffer commands) { draw_box(commands, weapon, {{0, 1, 0, 1}}, 0.3f); }

    enum class Weapon { none, in_scene, afterwards };

    /// Draws a red lamp in a black sky.
    void draw_frame(Weapon drawn) {
        device.run([&](VkCommandBuffer commands) {
            hdr.transition(commands, VK_IMAGE_LAYOUT_UNDEFINED, colour_attachment.imageLayout);
            depth.transition(commands, VK_IMAGE_LAYOUT_UNDEFINED, depth_attachment.imageLayout);
            colour_attachment.loadOp = depth_attachment.loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR;
            vkCmdBeginRendering(commands, &rendering);
            draw_box(commands, lamp, {{80, 0, 0, 1}}, INFINITY);
            if (drawn == Weapon::in_scene)
                draw_weapon(commands);
            vkCmdEndRendering(commands);
            blur_in_place(commands);
            if (drawn == Weapon::afterwards)
                draw_sharp_things(commands);
            hdr.transition(commands, colour_attachment.imageLayout, VK_IMAGE_LAYOUT_GENERAL);
        });
        ++frame_number;
        hdr.download(std::as_writable_bytes(std::span(texels)));
    }

    int count_red_disc() const {
        return int(std::ranges::count_if(texels, [](const Texel& texel) { return texel[0] > 0.5f; }));
    }

    int count_sharp_green() const {
        return int(std::ranges::count_if(texels, [](const Texel& texel) { return texel[1] == 1.0f; }));
    }

    static constexpr int disc_area = 314;
    static constexpr int weapon_area = int(weapon.extent.width * weapon.extent.height);
    using Texel = std::array<Imath::half, 4>;

    host::Device device{for_vulkan_1_3()};
    host::Texture hdr{device, size, VK_FORMAT_R16G16B16A16_SFLOAT,
                      VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT |
                          VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    host::Texture depth{device, size, VK_FORMAT_D32_SFLOAT,
                        VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT};
    VkRenderingAttachmentInfo colour_attachment{.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                                .imageView = hdr.view(),
                                                .imageLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    VkRenderingAttachmentInfo depth_attachment{.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                               .imageView = depth.view(),
                                               .imageLayout = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
    const VkRenderingInfo rendering{.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                                    .renderArea = {{}, size},
                                    .layerCount = 1,
                                    .colorAttachmentCount = 1,
                                    .pColorAttachments = &colour_attachment,
                                    .pDepthAttachment = &depth_attachment};
    Config config = host::config_for(device, size);
    Context context;
    Dof dof;
    uint64_t frame_number = 0;
    std::vector<Texel> texels{size_t{size.width} * size.height};
};

TEST_F(Recipe, AnHdrTargetIsBlurredInPlaceAndAWeaponStaysSharpEitherWay) {
    start();
    draw_frame(Weapon::in_scene);
    EXPECT_NEAR(count_red_disc(), disc_area, 20);
    EXPECT_LT(count_sharp_green(), weapon_area / 2);

    draw_frame(Weapon::afterwards);
    EXPECT_NEAR(count_red_disc(), disc_area, 20);
    EXPECT_EQ(count_sharp_green(), weapon_area);

    // begin recipe
    dof.near_limit = 0;
    // end recipe
    draw_frame(Weapon::in_scene);
    EXPECT_NEAR(count_red_disc(), disc_area, 20);
    EXPECT_EQ(count_sharp_green(), weapon_area);
}

TEST_F(Recipe, AfterAnUpscalerTheDepthHasItsOwnSize) {
    start();
    const host::Texture output{device, size, VK_FORMAT_R16G16B16A16_SFLOAT,
                               VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    device.run([&](VkCommandBuffer commands) {
        hdr.transition(commands, VK_IMAGE_LAYOUT_UNDEFINED, colour_attachment.imageLayout);
        depth.transition(commands, VK_IMAGE_LAYOUT_UNDEFINED, depth_attachment.imageLayout);
        colour_attachment.loadOp = depth_attachment.loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR;
        vkCmdBeginRendering(commands, &rendering);
        draw_box(commands, lamp, {{80, 0, 0, 1}}, INFINITY);
        draw_box(commands, weapon, {{0, 1, 0, 1}}, INFINITY);
        // The weapon is in focus, and its depth was drawn at half the size.
        draw_box(commands, {{40, 48}, {12, 16}}, {}, 1);
        vkCmdEndRendering(commands);
        hdr.transition(commands, colour_attachment.imageLayout, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
        depth.transition(commands, depth_attachment.imageLayout, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
        blur_after_upscaler(commands, output, {size.width / 2, size.height / 2}, {0.2f, -0.1f});
    });
    output.download(std::as_writable_bytes(std::span(texels)));
    EXPECT_NEAR(count_red_disc(), disc_area, 20);
    EXPECT_EQ(count_sharp_green(), weapon_area);
}

TEST_F(Recipe, VmaHoldsAllOfTheMemoryAndGetsItBack) {
#ifdef PHASOR_HAS_VMA
    const VmaVulkanFunctions functions{.vkGetInstanceProcAddr = vkGetInstanceProcAddr,
                                       .vkGetDeviceProcAddr = vkGetDeviceProcAddr};
    const VmaAllocatorCreateInfo info{.physicalDevice = device.physical(),
                                      .device = device,
                                      .pVulkanFunctions = &functions,
                                      .instance = device.instance()};
    VmaAllocator allocator = nullptr;
    ASSERT_EQ(vmaCreateAllocator(&info, &allocator), VK_SUCCESS);
    // begin recipe
    config.allocator_user = allocator;
    config.allocate = [](void* user, const VkMemoryRequirements* needs, VkMemoryPropertyFlags properties, VkBool32,
                         phasor_allocation* block) {
        VmaAllocationCreateInfo request{.requiredFlags = properties};
        if ((properties & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT) != 0)
            request.flags = VMA_ALLOCATION_CREATE_MAPPED_BIT;
        VmaAllocation allocation = nullptr;
        VmaAllocationInfo place{};
        const VkResult result = vmaAllocateMemory(VmaAllocator(user), needs, &request, &allocation, &place);
        *block = {place.deviceMemory, place.offset, place.pMappedData, allocation};
        return result;
    };
    config.free = [](void* user, const phasor_allocation* block) {
        vmaFreeMemory(VmaAllocator(user), VmaAllocation(block->handle));
    };
    // end recipe
    const auto bytes_in_use = [&] {
        VmaTotalStatistics statistics{};
        vmaCalculateStatistics(allocator, &statistics);
        return statistics.total.statistics.allocationBytes;
    };
    start();
    draw_frame(Weapon::none);
    EXPECT_NEAR(count_red_disc(), disc_area, 20);
    VkDeviceSize promised = 0;
    CHECK(phasor_query_memory(&config, &promised));
    EXPECT_NEAR(double(bytes_in_use()) / double(promised), 1, 0.01); // VMA rounds small blocks up.
    context.reset();
    EXPECT_EQ(bytes_in_use(), 0);
    vmaDestroyAllocator(allocator);
#else
    GTEST_SKIP() << "VMA's header is not installed.";
#endif
}

TEST(Guide, PrintsEachRecipeAsItIsTested) {
    const auto unindented = [](const char* path) {
        std::istringstream lines(io::read_text(io::Path(PHASOR_SOURCE_DIR) / path));
        std::string text;
        for (std::string line; std::getline(lines, line);)
            text += line.erase(0, line.find_first_not_of(' ')) + '\n';
        return text;
    };
    const auto count_printed = [&](const char* page, const char* test) {
        const std::string guide = unindented(page), source = unindented(test), begin = "\n// begin recipe\n";
        int count = 0;
        for (size_t at = source.find(begin); at != std::string::npos; at = source.find(begin, at), ++count) {
            at += begin.size();
            EXPECT_THAT(guide, testing::HasSubstr("```cpp\n" +
                                                  source.substr(at, source.find("// end recipe", at) - at) + "```"));
        }
        return count;
    };
    EXPECT_EQ(count_printed("docs/integration.md", "tests/consumer/recipe_test.cpp"), 6);
    EXPECT_EQ(count_printed("docs/windows.md", "tests/windows/suite/guide_test.cpp"), 3);
}

#undef CHECK

} // namespace
} // namespace phasor::test::recipe_tests
