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
    {31.7, 30.2, 38.3, 32.8, 35.3, 36.2, 41.9, 31.7, 34.6},
    {31.8, 30.2, 38.8, 32.9, 35.5, 36.7, 42.5, 31.6, 34.7},
    {31.9, 30.6, 39.0, 32.9, 35.5, 37.1, 42.5, 31.5, 35.0},
}};
/// How far under its published score a device may fall.
constexpr double score_margin = 0.1;

/// Throws std::runtime_error, and names the file, if one of the scene's three cannot be read.
Scene read_scene(const std::filesystem::path& folder, const std::string& name);
/// The lens that the scene's truth was made with.
Dof lens_of(const Scene& scene, phasor_quality quality = PHASOR_QUALITY_MEDIUM);

} // namespace phasor::reference
