// The radial profile that a kernel is designed for, and how far a kernel is from it.
#pragma once

#include "core/kernel/kernel.h"

#include <array>
#include <optional>

namespace phasor::design {

constexpr std::array<const char*, 5> profile_names{"disc", "ring", "soap", "soft", "gaussian"};

/// Defined on the pass band r <= 1. A kernel should then fall to zero by 1 + transition, and stay there.
struct Profile {
    struct Point {
        double radius;
        double value;
        bool operator==(const Point&) const = default;
    };
    /// One of profile_names, or "custom" for a curve through `points`.
    std::string name = "disc";
    /// By rising radius.
    std::vector<Point> points;

    double operator()(double r) const;
    bool operator==(const Profile&) const = default;
};

std::optional<Profile> named_profile(std::string name);
/// Scales the points to end at radius 1 and peak at 1. Throws std::runtime_error if they make no profile.
Profile custom_profile(std::vector<Profile::Point> points);

struct Figures {
    /// The largest error on either band, out to r = 8.
    double ripple = 0;
    double half_radius = 0;
    double most_negative = 0;
    double largest_weight = 0;
};

Figures measure(const kernel::Kernel& kernel, const Profile& profile);

} // namespace phasor::design
