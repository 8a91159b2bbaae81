// Dear ImGui's context and back ends: from version 1.86 on; and the interface's font and style.
#pragma once

#include "apps/demo/app/window.h"

namespace phasor::demo {

class Gui {
public:
    Gui(const host::Device& device, const Window& window, VkRenderPass pass);
    Gui(const Gui&) = delete;
    Gui& operator=(const Gui&) = delete;
    ~Gui();

    /// Of the window when this was made. Another takes a new Gui.
    float scale() const { return scale_; }
    void begin_frame() const;
    /// Inside the render pass.
    static void draw(VkCommandBuffer commands);

private:
    const host::Device& device_;
    [[maybe_unused]] const Window& window_;
    float scale_;
    host::Owned<VkDescriptorPool> pool_;
};

} // namespace phasor::demo
