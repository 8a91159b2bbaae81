// The frames of assets/scenes, with their ray-traced truth.
#pragma once

#include "apps/check/reference/painting.h"
#include "base/image/shot.h"

#include <phasor/phasor.hpp>

#include <filesystem>

namespace phasor::reference {

struct Scene {
    io::Shot shot;
    /// Empty for a frame that is only timed.
    io::Image truth;
    float focus = 1;
    float infinity_radius = 0;
};

inline constexpr std::array scene_names{"night",    "fence",  "rows",    "hedge", "glitter",
                                        "branches", "gentle", "windows", "posts"};

/// In dB, as docs/quality.md gives them: by quality, and then by scene.
inline constexpr std::array<std::array<double, scene_names.size()>, 3> published_scores{{
    {32.4, 30.1, 38.3, 32.8, 35.9, 36.3, 42.0, 33.8, 34.7},
    {32.5, 30.2, 38.8, 32.9, 36.0, 36.7, 42.6, 33.9, 34.8},
    {32.5, 30.5, 38.9, 32.9, 36.0, 37.3, 42.6, 33.8, 35.1},
}};
/// How far under its published score a device may fall.
constexpr double score_margin = 0.1;

/// Throws std::runtime_error, and names the file, if one of the scene's three cannot be read.
Scene read_scene(const std::filesystem::path& folder, const std::string& name);
/// The lens that the scene's truth was made with.
Dof lens_of(const Scene& scene, phasor_quality quality = PHASOR_QUALITY_MEDIUM);

} // namespace phasor::reference
