// Line charts, drawn into an image.
#pragma once

#include "base/image/image.h"
#include "saved/kernel_file.h"

namespace phasor::io {

struct Series {
    std::string label;
    std::vector<std::array<double, 2>> points;
};

struct Chart {
    std::string title;
    std::string x_label;
    std::vector<Series> series;
    bool mark_points = false;
};

constexpr int chart_width = 560;
constexpr int chart_height = 400;

/// Side by side.
Image draw_charts(const std::vector<Chart>& charts);
/// The kernel's profile, its error, and a picture of it that shows faint rings.
Image plot_kernel(const KernelFile& file);

/// The colour of a kernel's value in such a picture: grey above zero, blue below, linear.
std::array<float, 3> kernel_colour(double value);

} // namespace phasor::io
