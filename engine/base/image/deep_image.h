// Images with any number of samples in each pixel, and their reduction to what the effect takes.
#pragma once

#include "base/image/shot.h"

#include <array>

namespace phasor::io {

struct DeepSample {
    /// Premultiplied.
    std::array<float, 4> colour{};
    float distance = 0;
};

struct DeepImage {
    /// Black, with the size and the windows of the file.
    Image blank;
    /// Those of each pixel in turn, nearest first.
    std::vector<DeepSample> samples;
    /// For each pixel, where its samples end.
    std::vector<size_t> ends;
};

/// Composes each pixel's samples, and gives it the distance of the one that shows most.
Shot flatten(const DeepImage& deep);
/// Where a pixel shows two distances, the nearer goes to the sheet. Where it shows one and hides another, the hidden
/// one does. In both cases the sheet and the frame compose to the flattened image.
Shot split_in_two(const DeepImage& deep);

} // namespace phasor::io
