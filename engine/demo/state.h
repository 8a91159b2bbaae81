// Everything that the user can change.
#pragma once

#include "demo/scene.h"
#include "io/settings.h"

namespace phasor::demo {

struct State {
    io::Settings settings;
    /// What the kernel panel shows. Depth of field runs it only while the settings name a kernel.
    io::KernelFile designed = io::builtin_kernel(kernel::dof_default);
    io::DepthSource depth;
    /// The article's blur of the whole frame, in place of depth of field.
    bool uniform_blur = false;
    Blur blur;
    /// Whether what is transparent goes to the effect as a sheet, or is drawn into the frame first.
    bool use_sheet = true;

    Orbit camera;
    bool animate = true;
    float seconds = 0;
    /// Of a still: 1 fits it to the window. The pan is in shares of its size.
    float zoom = 1;
    glm::vec2 pan{};

    bool show_split = false;
    /// A share of the window's width.
    float split = 0.5f;
    /// What last went wrong, or was saved.
    std::string message;
};

} // namespace phasor::demo
