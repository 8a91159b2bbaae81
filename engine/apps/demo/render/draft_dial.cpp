#include "apps/demo/render/draft_dial.h"

#include <array>
#include <cmath>

namespace phasor::demo {
namespace {

constexpr std::array<uint32_t, 8> dial_stops{1, 2, 3, 4, 6, 8, 12, 16};
/// A software driver cannot keep a frame rate at any dial, so there a draft may take longer, and shows more.
constexpr double seconds_on_gpu = 1.0 / 30, seconds_in_software = 0.5;

/// In no unit. What all components share costs about as much as one and a half of them.
double work_of(size_t components, uint32_t texels) {
    constexpr double shared = 1.5, growth = 0.75;
    return (double(components) + shared) * std::pow(double(texels), growth);
}

} // namespace

DraftDial::DraftDial(bool is_software)
    : allowed_seconds_(is_software ? seconds_in_software : seconds_on_gpu),
      seconds_per_work_(allowed_seconds_ / work_of(3, is_software ? 2 : real_time_texels)) {}

uint32_t DraftDial::choose(size_t components, uint32_t setting) const {
    uint32_t chosen = dial_stops.front();
    for (const uint32_t texels : dial_stops)
        if (work_of(components, texels) * seconds_per_work_ <= allowed_seconds_)
            chosen = texels;
    return is_coarser(chosen, setting) ? chosen : setting;
}

void DraftDial::learn(size_t components, uint32_t texels, double seconds) {
    if (texels != 0)
        seconds_per_work_ = seconds / work_of(components, texels);
}

} // namespace phasor::demo
