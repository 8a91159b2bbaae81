// Dear ImGui's context and back ends: version 1.86, or 1.92.4 and later.
#pragma once

#include "demo/window.h"

namespace phasor::demo {

class Gui {
public:
    Gui(const host::Device& device, const Window& window, VkRenderPass pass);
    Gui(const Gui&) = delete;
    Gui& operator=(const Gui&) = delete;
    ~Gui();

    static void begin_frame();
    /// Inside the render pass.
    static void draw(VkCommandBuffer commands);

private:
    const host::Device& device_;
    host::Owned<VkDescriptorPool> pool_;
};

} // namespace phasor::demo
