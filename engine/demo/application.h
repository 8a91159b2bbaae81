// The interactive loop.
#pragma once

#include "demo/gui.h"
#include "demo/swapchain.h"
#include "demo/viewer.h"

namespace phasor::demo {

class Application {
public:
    Application(const host::Device& device, Window& window, Viewer& viewer);

    /// Returns false once the window has been closed. The frame has finished on return.
    bool run_frame();

private:
    void handle_mouse();
    bool drag_split();
    void follow_workshop(const Workshop::Entries& entries);
    /// The index of a kernel whose cost is unknown or stale, or -1.
    int next_probe(const Workshop::Entries& entries);
    void attempt(const std::function<void()>& action);

    const host::Device& device_;
    Window& window_;
    Viewer& viewer_;
    host::Commands commands_;
    Swapchain swapchain_;
    Gui gui_;
    CameraPanel camera_panel_;
    KernelPanel kernel_panel_;

    std::string fault_;
    std::vector<host::PassTime> times_;
    Costs costs_{};
    std::array<kernel::Kernel, kernel::max_components> timed_kernels_;
    std::array<uint32_t, 6> timed_setup_{}, warmed_setup_{};
    bool pressed_on_picture_ = false;
    bool dragging_split_ = false;
};

} // namespace phasor::demo
