// The demo's two panels.
#pragma once

#include "demo/state.h"
#include "demo/workshop.h"
#include "host/timer.h"

namespace phasor::demo {

/// What the user asked to do with a file.
struct FileRequest {
    enum class Kind {
        none,
        open,
        open_aperture,
        open_sheet,
        save_settings,
        save_kernel,
        screenshot,
        hdr_frame
    } kind = Kind::none;
    std::string path;
};

class CameraPanel {
public:
    /// `fault` is why the effect is not running, if so.
    FileRequest draw(State& state, bool still, const std::string& fault);

private:
    FileRequest draw_files();

    std::array<char, 1024> path_{};
};

/// Milliseconds for each component count; 0 until measured.
using Costs = std::array<double, kernel::max_components>;

class KernelPanel {
public:
    /// Returns true if the user asked for the costs to be measured again.
    bool draw(Workshop& workshop, State& state, const Costs& costs, const std::vector<host::PassTime>& times,
              bool software);

private:
    /// Drags the profile's nearest point. True if it moved.
    bool draw_profile(design::Profile& profile, const kernel::Kernel& kernel);

    size_t dragged_ = 0;
};

} // namespace phasor::demo
