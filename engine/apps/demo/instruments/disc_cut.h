// Finds a highlight's disc in a rendered picture, and reads a cut through it.
#pragma once

#include "base/image/image.h"
#include "core/kernel/kernel.h"

#include <glm/glm.hpp>

#include <functional>
#include <optional>

namespace phasor::demo {

/// A cut goes this many half-level radii to each side.
constexpr double cut_reach = 2;

/// What a kernel is designed to draw, against half-level radii from its centre. With none, a clean disc.
std::function<double(double)> designed_profile(const std::optional<kernel::Kernel>& kernel);

struct DiscCut {
    /// In the picture's pixels, whose centres are whole numbers. The radius is at half of the level, along the row.
    glm::dvec2 centre;
    double radius;
    /// For each pixel of the row through the centre: its place in radii, and its brightness. The ground is taken off,
    /// and the mean inside the disc is scaled to that of the design.
    std::vector<glm::dvec2> points;
};

/// The disc at `pixel`, or else the nearest one. There is none if nothing stands out there, or its edge is out of
/// sight.
std::optional<DiscCut> cut_disc(const io::Image& picture, glm::ivec2 pixel,
                                const std::function<double(double)>& design);

struct DiscReading {
    std::function<double(double)> design = designed_profile({});
    std::optional<DiscCut> cut;
};

/// The same under spherical aberration, which has this bias on one side of the focus and its opposite on the other. The
/// design is that of the side which the disc looks like, and both are scaled to a peak of about 1.
DiscReading read_disc(const io::Image& picture, glm::ivec2 pixel, const std::optional<kernel::Kernel>& kernel,
                      double bias);

} // namespace phasor::demo
