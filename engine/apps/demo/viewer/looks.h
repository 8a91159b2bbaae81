// Lenses to start from. A look is the aperture's character; it leaves the camera and the focus alone.
#pragma once

#include "apps/demo/render/state.h"

namespace phasor::demo {

struct Look {
    /// As in the menu. `--preset` takes it with hyphens.
    const char* name;
    /// Times the blur that the scene starts with.
    float strength = 1;
    /// Of the highlights; one of design::profile_names.
    const char* profile = "disc";
    uint32_t blades = 0;
    float blade_rotation = 0;
    float blade_curve = 0;
    float cats_eye = 0;
    float fringe = 0;
    float spherical = 0;
    float swirl = 0;
    float squeeze = 1;
    /// With a small aperture and a steep tilt, blur follows height in the frame and hardly distance.
    float tilt_y = 0;

    /// `start` has the blur that the scene starts with. The profile is the designer's business.
    void apply(io::Settings& settings, const io::Settings& start) const;
    bool describes(const io::Settings& settings, const design::Profile& designed) const;
};

/// From assets/looks/looks.json, which the page and the Godot add-on read too.
inline constexpr std::array looks{
#include "looks.inc"
};

} // namespace phasor::demo
