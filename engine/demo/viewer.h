// The demo without its window: what is shown, and opening and saving files.
#pragma once

#include "demo/panels.h"
#include "demo/renderer.h"

namespace phasor::demo {

/// The device must have finished the last frame before any call. Failures throw, and leave what was shown in place.
class Viewer {
public:
    Viewer(const host::Device& device, VkExtent2D extent);

    /// One file of any kind that the demo knows, or a colour image and its depth map in either order.
    void open(const std::vector<std::string>& paths);
    /// With the depth's source spelled out.
    void open_shot(const io::Path& colour, const io::DepthSource& depth);
    void carry_out(const FileRequest& request);
    /// Takes these settings, and the kernel and the sheet that they name.
    void adopt(io::Settings settings);
    /// Without the panels.
    io::Image draw_picture();

    State state;
    Renderer renderer;
    Workshop workshop;

private:
    /// Has the workshop start from the kernel that the settings name.
    void adopt_kernel();
    void open_json(const io::Path& path);
    void open_pair(io::Path colour, io::Path depth);

    const host::Device& device_;
    /// Of the still that is shown.
    io::Path shot_path_;
};

} // namespace phasor::demo
