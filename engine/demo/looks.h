// Lenses to start from. A look is the aperture's character; it leaves the camera and the focus alone.
#pragma once

#include "demo/state.h"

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
    float squeeze = 1;
    float tilt_y = 0;

    /// `start` has the blur that the scene starts with. The profile is the designer's business.
    void apply(io::Settings& settings, const io::Settings& start) const;
    bool describes(const io::Settings& settings, const design::Profile& designed) const;
};

inline constexpr std::array looks{
    Look{.name = "plain"}, Look{.name = "portrait", .strength = 1.6f, .cats_eye = 0.35f},
    Look{.name = "cinema anamorphic", .strength = 1.8f, .cats_eye = 0.3f, .fringe = 0.4f, .squeeze = 2},
    Look{.name = "vintage soap bubble", .strength = 1.4f, .profile = "soap", .cats_eye = 0.6f, .fringe = 0.3f},
    Look{.name = "six blades", .strength = 1.2f, .blades = 6, .blade_rotation = 15, .blade_curve = 0.1f},
    Look{.name = "mirror lens", .strength = 1.4f, .profile = "ring"},
    // With a small aperture and a steep tilt, blur follows height in the frame and hardly distance.
    Look{.name = "miniature", .strength = 0.15f, .tilt_y = -7}};

} // namespace phasor::demo
