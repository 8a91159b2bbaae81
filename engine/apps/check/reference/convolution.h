// Direct 2-D convolution in double precision. It shares no code with the library.
#pragma once

#include "base/image/image.h"

#include <functional>

namespace phasor::reference {

/// A kernel's value at each distance from its centre.
using Profile = std::function<double(double)>;

/// The kernel's last fall through one half, by scanning.
double half_level_radius(const Profile& kernel);
/// Integrates the kernel over each pixel, normalises it, and repeats the image's edge.
io::Image convolve_directly(const io::Image& image, const Profile& kernel, double radius);

/// The green channel through a plain disc whose rim is a pixel wide, repeating the edge.
io::Plane convolve_with_disc(const io::Image& image, double radius);

} // namespace phasor::reference
