#include "apps/demo/render/state.h"

#include <sstream>

namespace phasor::demo {

std::optional<kernel::Kernel> Setup::running_kernel() const {
    if (uniform_blur)
        return designed.kernel;
    if (settings.kernel)
        return settings.kernel->kernel;
    return settings.dof.exact ? std::optional(kernel::builtin(kernel::blur_default)) : std::nullopt;
}

std::string Setup::key_without_kernel() const {
    io::Settings rest = settings;
    rest.kernel.reset();
    rest.negative_weight = 1;
    rest.aperture_path = rest.sheet_path = ""; // JSON cannot hold every name.
    rest.tone_map = io::ToneMap::clip;
    std::ostringstream key;
    key << io::format_settings(rest) << settings.aperture_path << settings.aperture_image << ' '
        << settings.dof.debug_view << ' ' << use_sheet << uniform_blur << blur.exact << blur.radius;
    return key.str();
}

void State::take_view_of(const State& other) {
    static_cast<Setup&>(*this) = other;
    camera = other.camera;
    animate = other.animate;
    zoom = other.zoom;
    pan = other.pan;
    pinned = other.pinned;
    show_split = other.show_split;
    loupe = other.loupe;
}

void State::toggle_pin() {
    pinned = pinned ? std::nullopt : std::optional<Setup>(*this);
    show_split = pinned.has_value();
}

} // namespace phasor::demo
