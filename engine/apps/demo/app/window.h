// The window and its events.
#pragma once

#include "apps/host/resources.h"

#include <memory>

struct GLFWwindow;

namespace phasor::demo {

class Window {
public:
    /// Null if there is no display.
    static std::unique_ptr<Window> open(VkExtent2D size);
    Window(const Window&) = delete;
    Window& operator=(const Window&) = delete;
    ~Window();

    GLFWwindow* handle() const { return window_; }
    /// Adds what presenting takes.
    static host::DeviceOptions with_presentation(host::DeviceOptions options);
    /// Handles events, and sleeps while minimised. False once the window should close.
    bool poll();
    /// Sleeps until an event comes, or for this long.
    static void wait(double seconds);
    /// Whether the user or the window system has done anything since the last call.
    bool take_news() { return std::exchange(has_news_, false); }
    VkExtent2D extent() const;
    /// The monitor's scale, less what the window system already applies to coordinates.
    float interface_scale() const;
    void set_title(const std::string& title);
    std::vector<std::string> take_dropped_files() { return std::exchange(dropped_, {}); }

private:
    explicit Window(GLFWwindow* window);

    GLFWwindow* window_;
    bool has_news_ = true;
    std::string title_;
    std::vector<std::string> dropped_;
};

} // namespace phasor::demo
