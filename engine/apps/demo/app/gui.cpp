#include "apps/demo/app/gui.h"

#include <GLFW/glfw3.h>
#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_vulkan.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>

namespace phasor::demo {
namespace {

constexpr uint32_t descriptor_count = 16;

/// A common sans-serif of Debian, Fedora, Arch, Windows and macOS. Without one, Dear ImGui's own font serves.
constexpr std::array font_files{"/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
                                "/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
                                "/usr/share/fonts/TTF/DejaVuSans.ttf", "C:/Windows/Fonts/tahoma.ttf",
                                "/System/Library/Fonts/Supplemental/Tahoma.ttf"};

void load_font(const Window& window) {
    constexpr float height = 15;
    // Where the window system scales coordinates, the glyphs are drawn as large as they will be shown.
    int width = 1;
    glfwGetWindowSize(window.handle(), &width, nullptr);
    const float density = std::max(float(window.extent().width) / float(std::max(width, 1)), 1.0f);
    ImFontConfig font;
    font.SizePixels = std::round(height * window.interface_scale());
#if IMGUI_VERSION_NUM < 19200
    font.SizePixels *= density;
    ImGui::GetIO().FontGlobalScale = 1 / density;
#else
    static_cast<void>(density); // Later versions see to that themselves.
#endif
    const auto file = std::ranges::find_if(font_files, [](const char* name) { return std::ifstream(name).good(); });
    if (file == font_files.end())
        ImGui::GetIO().Fonts->AddFontDefault(&font);
    else
        ImGui::GetIO().Fonts->AddFontFromFileTTF(*file, font.SizePixels, &font);
}

void set_style(float scale) {
    ImGuiStyle& style = ImGui::GetStyle();
    style.WindowBorderSize = 0;
    style.WindowPadding = {8, 6};
    style.FramePadding = {6, 3};
    style.ScrollbarSize = 10;
    style.FrameRounding = style.GrabRounding = 3;
    style.ScaleAllSizes(scale);
    const auto paint = [&](std::initializer_list<ImGuiCol> parts, ImU32 colour) {
        for (const ImGuiCol part : parts)
            style.Colors[part] = ImColor(colour);
    };
    paint({ImGuiCol_WindowBg, ImGuiCol_PopupBg}, IM_COL32(24, 26, 31, 255));
    paint({ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Header, ImGuiCol_Tab}, IM_COL32(45, 49, 58, 255));
    paint({ImGuiCol_FrameBgHovered, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered}, IM_COL32(62, 76, 100, 255));
    paint({ImGuiCol_ButtonActive}, IM_COL32(52, 104, 176, 255));
    paint({ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive}, IM_COL32_BLACK_TRANS); // See mark_slider.
    paint({ImGuiCol_ModalWindowDimBg}, IM_COL32(0, 0, 0, 140));
    paint({ImGuiCol_TextDisabled}, IM_COL32(150, 156, 168, 255));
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

Gui::Gui(const host::Device& device, const Window& window, VkRenderPass pass)
    : device_(device), window_(window), scale_(window.interface_scale()) {
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    load_font(window);
    set_style(scale_);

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

void Gui::begin_frame() const {
    ImGui_ImplVulkan_NewFrame();
    ImGui_ImplGlfw_NewFrame();
#if IMGUI_VERSION_NUM < 18700 // It has no queue of events, and would miss a key that is down for less than a frame.
    glfwSetInputMode(window_.handle(), GLFW_STICKY_KEYS, GLFW_TRUE);
    for (int key = GLFW_KEY_ESCAPE; key <= GLFW_KEY_END; ++key)
        ImGui::GetIO().KeysDown[key] = glfwGetKey(window_.handle(), key) == GLFW_PRESS;
#endif
    ImGui::NewFrame();
}

void Gui::draw(VkCommandBuffer commands) {
    ImGui::Render();
    ImGui_ImplVulkan_RenderDrawData(ImGui::GetDrawData(), commands);
}

} // namespace phasor::demo
