#include "demo/gui.h"

#include <GLFW/glfw3.h>
#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_vulkan.h>

#include <algorithm>
#include <cmath>

namespace phasor::demo {
namespace {

constexpr uint32_t descriptor_count = 16;

/// The monitor's scale, less what the window system already applies to coordinates.
float interface_scale(const Window& window) {
    float scale = 1;
    int width = 1;
    glfwGetWindowContentScale(window.handle(), &scale, nullptr);
    glfwGetWindowSize(window.handle(), &width, nullptr);
    return std::max(1.0f, std::round(4 * scale * float(width) / float(std::max(window.extent().width, 1u))) / 4);
}

PFN_vkVoidFunction load_function(const char* name, void* instance) {
    return vkGetInstanceProcAddr(static_cast<VkInstance>(instance), name);
}

/// The render pass has moved twice between releases of the back end.
void start_back_end(ImGui_ImplVulkan_InitInfo& info, VkRenderPass pass) {
#if IMGUI_VERSION_NUM >= 19240
    info.PipelineInfoMain.RenderPass = pass;
    ImGui_ImplVulkan_Init(&info);
#elif IMGUI_VERSION_NUM >= 19030
    info.RenderPass = pass;
    ImGui_ImplVulkan_Init(&info);
#else
    ImGui_ImplVulkan_Init(&info, pass);
#endif
}

} // namespace

Gui::Gui(const host::Device& device, const Window& window, VkRenderPass pass) : device_(device) {
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    const float scale = interface_scale(window);
    ImFontConfig font;
    font.SizePixels = std::round(13 * scale);
    ImGui::GetIO().Fonts->AddFontDefault(&font);
    ImGuiStyle& style = ImGui::GetStyle();
    style.WindowRounding = 4;
    style.FrameRounding = style.GrabRounding = 2;
    style.ScaleAllSizes(scale);
    ImGui_ImplGlfw_InitForVulkan(window.handle(), true);

    ImGui_ImplVulkan_InitInfo info{};
    info.Instance = device.instance();
    info.PhysicalDevice = device.physical();
    info.Device = device;
    info.QueueFamily = device.queue_family();
    info.Queue = device.queue();
    info.MinImageCount = info.ImageCount = 2;
#if IMGUI_VERSION_NUM >= 19190
    info.ApiVersion = VK_API_VERSION_1_1;
    info.DescriptorPoolSize = descriptor_count;
    ImGui_ImplVulkan_LoadFunctions(VK_API_VERSION_1_1, load_function, device.instance());
#else
    const VkDescriptorPoolSize size{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, descriptor_count};
    info.DescriptorPool = pool_ = host::create(device, vkCreateDescriptorPool, vkDestroyDescriptorPool,
                                               {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                                .flags = VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT,
                                                .maxSets = descriptor_count,
                                                .poolSizeCount = 1,
                                                .pPoolSizes = &size},
                                               "a descriptor pool");
    ImGui_ImplVulkan_LoadFunctions(load_function, device.instance());
#endif
    start_back_end(info, pass);
#if IMGUI_VERSION_NUM < 19000 // Later back ends upload the font themselves.
    device.run(ImGui_ImplVulkan_CreateFontsTexture);
    ImGui_ImplVulkan_DestroyFontUploadObjects();
#endif
}

Gui::~Gui() {
    vkDeviceWaitIdle(device_);
    ImGui_ImplVulkan_Shutdown();
    ImGui_ImplGlfw_Shutdown();
    ImGui::DestroyContext();
}

void Gui::begin_frame() {
    ImGui_ImplVulkan_NewFrame();
    ImGui_ImplGlfw_NewFrame();
    ImGui::NewFrame();
}

void Gui::draw(VkCommandBuffer commands) {
    ImGui::Render();
    ImGui_ImplVulkan_RenderDrawData(ImGui::GetDrawData(), commands);
}

} // namespace phasor::demo
