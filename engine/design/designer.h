// Finds the components of a kernel for a radial profile. docs/kernels.md explains the method.
#pragma once

#include "design/profile.h"

#include <atomic>
#include <cstdint>
#include <functional>

namespace phasor::design {

struct Brief {
    Profile profile;
    int components = 5;
    double transition = 0.2;
    /// An error below zero counts this many times over. 1 is equal ripple.
    double negative_weight = 1;
    /// No cos or sin weight passes this. Large ones cancel, which costs precision in the article's form.
    double max_weight = 500;
    uint32_t seed = 1;
    bool operator==(const Brief&) const = default;
};

struct Progress {
    double fraction = 0;
    /// The best so far, and its weighted error.
    kernel::Kernel kernel;
    double error = 0;
};

/// Minimises the largest error. The same brief gives the same kernel, on any number of cores. `report` may be called
/// from any thread, one at a time. Once `stop` is set, it returns the best so far. Throws std::runtime_error for a bad
/// brief.
kernel::Kernel design_minimax(const Brief& brief, const std::function<void(const Progress&)>& report = {},
                              const std::atomic<bool>& stop = false);

/// The article's first method: a Fourier series in r², whose repeats one envelope damps.
kernel::Kernel design_fourier(const Brief& brief);

} // namespace phasor::design
