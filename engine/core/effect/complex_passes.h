// The article's passes through RGBA32F images: for each channel a horizontal and a vertical one, into a weighted sum.
#pragma once

#include "complex/shared.h"
#include "core/graph/passes.h"
#include "core/kernel/channels.h"

namespace phasor::effect {

using namespace graph;

/// Where a kernel's channels lie in the coefficient buffer.
struct ChannelSet {
    int first_tap = 0;
    int reach = 0;
    int count = 0;
};

class Coefficients {
public:
    /// The buffer has room for `capacity` taps.
    explicit Coefficients(size_t capacity) : capacity_(capacity) {}

    Resource resource() const;
    /// Throws unless there is room for channels of this reach. Ask before making them, since that takes time.
    void require_room(size_t channels, double reach) const;
    ChannelSet add(const std::vector<kernel::Channel>& channels);
    Upload upload() const { return graph::upload(gpu::COEFFICIENTS, taps_); }

private:
    size_t capacity_;
    std::vector<gpu::vec4> taps_;
};

Resource float_image(int id, Extent extent);

/// Where one signal is blurred into one result. The sum so far alternates between gpu::SUM and gpu::OTHER_SUM.
struct Convolution {
    int signal, result;
    /// The viewport's corner in the signal, and the size; and its corner in the result.
    gpu::Region region;
    gpu::ivec2 result_origin{};
    /// A pass with more fetches runs in bands. Zero is no limit.
    uint64_t fetches_per_band = 0;

    Extent size() const { return {uint32_t(region.size.x), uint32_t(region.size.y)}; }
};

void add_complex_passes(PassList& frame, ChannelSet channels, const Convolution& place);

} // namespace phasor::effect
