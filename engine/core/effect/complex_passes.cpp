#include "core/effect/complex_passes.h"

#include <phasor/errors.hpp>

#include <algorithm>

namespace phasor::effect {
namespace {

using namespace gpu;

void add_in_bands(PassList& frame, Pass whole, ChannelPass constants, uint64_t fetches_per_band) {
    const uint32_t rows = whole.groups.counts[1];
    if (fetches_per_band == 0) {
        whole.constants = push(constants);
        frame.passes.push_back(whole);
        return;
    }
    const uint64_t fetches_per_row = whole.fetches / rows + 1;
    const auto height = uint32_t(std::clamp<uint64_t>(fetches_per_band / fetches_per_row, 1, rows));
    for (uint32_t first = 0; first < rows; first += height) {
        Pass& band = frame.passes.emplace_back(whole);
        constants.first_row = int(first) * GROUP;
        band.constants = push(constants);
        band.groups.counts[1] = std::min(height, rows - first);
        band.fetches = fetches_per_row * band.groups.counts[1];
    }
}

} // namespace

Resource Coefficients::resource() const {
    return {.id = COEFFICIENTS,
            .kind = PHASOR_RESOURCE_BUFFER,
            .bytes = capacity_ * sizeof(vec4),
            .update = PHASOR_UPDATE_WHEN_CHANGED};
}

void Coefficients::require_room(size_t channels, double reach) const {
    constexpr double rounding_and_ends = 5;
    require(double(taps_.size()) + (reach + rounding_and_ends) * double(channels) <= double(capacity_),
            "the kernel's tail is too long for this radius; raise its smallest envelope, or lower the radius");
}

ChannelSet Coefficients::add(const std::vector<kernel::Channel>& channels) {
    require(!channels.empty(), "the kernel sums to zero at this radius");
    const ChannelSet set{int(taps_.size()), int(channels[0].horizontal.size()) - 1, int(channels.size())};
    for (const kernel::Channel& channel : channels) {
        for (size_t i = 0; i < channel.horizontal.size(); ++i)
            taps_.push_back({float(channel.horizontal[i].real()), float(channel.horizontal[i].imag()),
                             float(channel.vertical[i].real()), float(channel.vertical[i].imag())});
        taps_.emplace_back();
    }
    return set;
}

Resource float_image(int id, Extent extent) {
    return {.id = id, .format = PHASOR_FORMAT_RGBA32_FLOAT, .extent = extent};
}

void add_complex_passes(PassList& frame, ChannelSet channels, const Convolution& place) {
    const auto [width, height] = place.size();
    const uint64_t fetches = uint64_t{width} * height * uint64_t(2 * channels.reach + OUTPUTS) / OUTPUTS;
    const Pass horizontal{.shader = "horizontal",
                          .groups = over({divide_up(width, OUTPUTS), height}),
                          .swaps = {Swap{SIGNAL, place.signal}},
                          .fetches = fetches};
    // It fetches twice as much: a real and an imaginary part.
    Pass vertical{.shader = "vertical", .groups = over({width, divide_up(height, OUTPUTS)}), .fetches = 2 * fetches};
    for (int channel = 0; channel < channels.count; ++channel) {
        ChannelPass constants{.viewport_origin = place.region.origin,
                              .first_tap = channels.first_tap + channel * (channels.reach + 2),
                              .reach = channels.reach,
                              .adds_to_sum = channel > 0};
        add_in_bands(frame, horizontal, constants, place.fetches_per_band);
        const int still_to_come = channels.count - 1 - channel;
        constants.viewport_origin = still_to_come == 0 ? place.result_origin : ivec2{};
        if (still_to_come % 2 == 1)
            vertical.swaps = {{{OTHER_SUM, SUM}, {SUM, OTHER_SUM}}};
        else
            vertical.swaps = {Swap{SUM, still_to_come == 0 ? place.result : SUM}};
        add_in_bands(frame, vertical, constants, place.fetches_per_band);
    }
}

} // namespace phasor::effect
