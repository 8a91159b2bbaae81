#include "apps/demo/app/window.h"

#include <GLFW/glfw3.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace phasor::demo {

std::unique_ptr<Window> Window::open(VkExtent2D size) {
#ifdef GLFW_PLATFORM_X11
    // GLFW 3.4 would try Wayland first, whose library prints an error where there is none.
    if (!std::getenv("WAYLAND_DISPLAY") && glfwPlatformSupported(GLFW_PLATFORM_X11))
        glfwInitHint(GLFW_PLATFORM, GLFW_PLATFORM_X11);
#endif
    if (!glfwInit())
        return nullptr;
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    glfwWindowHint(GLFW_SCALE_TO_MONITOR, GLFW_TRUE);
    GLFWwindow* window = glfwCreateWindow(int(size.width), int(size.height), "Phasor", nullptr, nullptr);
    if (!window) {
        glfwTerminate();
        throw std::runtime_error("the window cannot be opened");
    }
    return std::unique_ptr<Window>(new Window(window));
}

Window::Window(GLFWwindow* window) : window_(window) {
    glfwSetWindowUserPointer(window, this);
    glfwSetDropCallback(window, [](GLFWwindow* target, int count, const char** paths) {
        static_cast<Window*>(glfwGetWindowUserPointer(target))->dropped_.assign(paths, paths + count);
    });
    // Dear ImGui passes on to these whatever it takes.
    const auto note = [](GLFWwindow* target, auto...) {
        static_cast<Window*>(glfwGetWindowUserPointer(target))->has_news_ = true;
    };
    glfwSetKeyCallback(window, note);
    glfwSetMouseButtonCallback(window, note);
    glfwSetCursorPosCallback(window, note);
    glfwSetCursorEnterCallback(window, note);
    glfwSetScrollCallback(window, note);
    glfwSetFramebufferSizeCallback(window, note);
    glfwSetWindowRefreshCallback(window, note);
}

Window::~Window() {
    glfwTerminate();
}

host::DeviceOptions Window::with_presentation(host::DeviceOptions options) {
    uint32_t count = 0;
    const char** extensions = glfwGetRequiredInstanceExtensions(&count);
    if (!extensions)
        throw std::runtime_error("no Vulkan device can draw to a window (without a GPU, install mesa-vulkan-drivers)");
    options.instance_extensions.assign(extensions, extensions + count);
    options.device_extensions.push_back(VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    options.can_present = glfwGetPhysicalDevicePresentationSupport;
    return options;
}

bool Window::poll() {
    glfwPollEvents();
    while (!glfwWindowShouldClose(window_) &&
           (extent().width == 0 || extent().height == 0 || glfwGetWindowAttrib(window_, GLFW_ICONIFIED)))
        glfwWaitEvents();
    return !glfwWindowShouldClose(window_);
}

void Window::wait(double seconds) {
    glfwWaitEventsTimeout(seconds);
}

VkExtent2D Window::extent() const {
    int width = 0;
    int height = 0;
    glfwGetFramebufferSize(window_, &width, &height);
    return {uint32_t(width), uint32_t(height)};
}

float Window::interface_scale() const {
    float scale = 1;
    int width = 1;
    glfwGetWindowContentScale(window_, &scale, nullptr);
    glfwGetWindowSize(window_, &width, nullptr);
    return std::max(1.0f, std::round(4 * scale * float(std::max(width, 1)) / float(std::max(extent().width, 1u))) / 4);
}

void Window::set_title(const std::string& title) {
    if (title != std::exchange(title_, title))
        glfwSetWindowTitle(window_, title.c_str());
}

} // namespace phasor::demo
