// The cases that Linux has written, and how a picture of one is judged.
#pragma once

#include "windows/case.h"

#include <gtest/gtest.h>

#include <cmath>
#include <span>

namespace phasor::test {

inline const auto all_cases =
    testing::Values("night", "hedge", "gentle", "blades", "sheet", "alpha", "multisampled", "autofocus", "exact");

/// From the folder that PHASOR_CASES names.
inline Case read_case(const std::string& name) {
    return Case::read(std::filesystem::path(std::getenv("PHASOR_CASES")) / name);
}

/// In dB, over all four channels, with light compressed as a screen shows it.
inline double agreement(std::span<const float> a, std::span<const float> b) {
    const auto shown = [](double light) { return std::pow(std::max(light, 0.0) / (1 + std::abs(light)), 1 / 2.2); };
    double sum = 0;
    for (size_t i = 0; i < a.size(); ++i)
        sum += std::pow(shown(a[i]) - shown(b[i]), 2);
    return -10 * std::log10(sum / double(a.size()));
}

inline void expect_agreement(std::span<const float> picture, const Case& given) {
    const double decibels = agreement(picture, given.expected);
    std::printf("%.1f dB\n", decibels);
    EXPECT_GE(decibels, 60);
    EXPECT_LT(agreement(given.colour, given.expected), 50) << "the case has too little blur to tell";
}

} // namespace phasor::test
