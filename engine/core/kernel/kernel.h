// Kernels as sums of Gaussian phasors: Olli Niemitalo, "Circularly symmetric convolution and lens blur" (2010).
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace phasor::kernel {

constexpr size_t max_components = 8;
/// Kernels are measured out to this r, and are zero past it.
constexpr double domain = 8;

/// exp(-envelope r²) (cos_weight cos(frequency r²) + sin_weight sin(frequency r²))
struct Component {
    double envelope = 1;
    double frequency = 0;
    double cos_weight = 0;
    double sin_weight = 0;
    bool operator==(const Component&) const = default;
};

struct Kernel {
    double transition = 0.2;
    std::vector<Component> components;

    double operator()(double r) const;
    bool operator==(const Kernel&) const = default;
};

/// What a kernel looks like, whatever it was designed for. Values are relative to `level`.
struct Shape {
    /// 1 for a kernel that peaks near 1, as designed ones do; otherwise its peak.
    double level = 1;
    /// The last r at which it falls through half of its level.
    double half_radius = 1;
    /// Where that fall ends: at zero, or at the first trough.
    double support = 1;
    /// The largest magnitude past `support`.
    double tail = 0;
    double most_negative = 0;
    /// The largest slope, in levels for each half-level radius.
    double steepness = 0;
};

/// Why the kernel cannot be used, naming the field as kernel files do; empty if it can.
std::string find_fault(const Kernel& kernel);
/// Needs a kernel without a fault.
Shape measure_shape(const Kernel& kernel);
/// The r past which the kernel's magnitude stays under `tolerance`.
double reach(const Kernel& kernel, double tolerance);

} // namespace phasor::kernel
