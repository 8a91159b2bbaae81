// How an effect declares a frame. Everything else that a back end needs is derived from these lists; see graph.h.
#pragma once

#include "core/shaders/specialise.h"
#include "shared.h"

#include <array>
#include <cstring>

namespace phasor::graph {

using Extent = phasor_extent;
using Resource = phasor_resource;
using Groups = phasor_groups;
using Upload = phasor_upload;

/// A binding gets the resource of its own number, unless a swap gives it another. Two zeros change nothing.
struct Swap {
    int binding = 0, resource = 0;
    bool operator==(const Swap&) const = default;
};

/// Unordered writes need no order against other such writes: they go to other texels, or are atomic.
enum Writes { ordered, unordered };

/// What it reads and writes is what its shader's code declares.
struct Pass {
    /// The name of its file, as a static string.
    const char* shader;
    Groups groups;
    spirv::Variant variant{};
    Writes writes = ordered;
    std::array<Swap, 3> swaps{};
    phasor_push_constants constants{};
    /// At most, if its work grows with a radius. Frames are cut into parts by this.
    uint64_t fetches = 0;
    /// In reports, if that is not the shader's.
    const char* name = nullptr;
};

struct PassList {
    std::vector<Upload> uploads;
    std::vector<Pass> passes;

    void add(const Pass& pass) { passes.push_back(pass); }
};

constexpr uint32_t divide_up(uint32_t amount, uint32_t by) {
    return (amount + by - 1) / by;
}

constexpr Extent divide_up(Extent extent, uint32_t by) {
    return {divide_up(extent.width, by), divide_up(extent.height, by)};
}

constexpr gpu::ivec2 to_ivec2(Extent extent) {
    return {int32_t(extent.width), int32_t(extent.height)};
}

constexpr gpu::ivec2 to_origin(phasor_offset offset) {
    return {offset.x, offset.y};
}

/// Enough groups of gpu::GROUP on a side for this many invocations, `depth` times over.
inline Groups over(Extent invocations, int depth = 1) {
    return {{divide_up(invocations.width, gpu::GROUP), divide_up(invocations.height, gpu::GROUP), uint32_t(depth)}};
}

inline Groups listed(int resource, int list = 0) {
    return {.resource = resource, .offset = uint32_t(list) * uint32_t{sizeof(gpu::ListHeader)}};
}

template <typename T>
phasor_push_constants push(const T& constants) {
    static_assert(sizeof(T) <= sizeof(phasor_push_constants));
    phasor_push_constants pushed{};
    std::memcpy(pushed.words, &constants, sizeof(T));
    return pushed;
}

/// The effect keeps what it uploads until its next frame.
template <typename T>
Upload upload(int resource, const T& value) {
    return {resource, &value, sizeof value};
}

template <typename T>
Upload upload(int resource, const std::vector<T>& values) {
    return {resource, values.data(), values.size() * sizeof(T)};
}

inline bool has_feature(const phasor_setup& setup, phasor_feature feature) {
    return (setup.features & feature) != 0;
}

/// Where the viewport starts in the image that the shaders store to.
inline gpu::ivec2 output_origin(const phasor_setup& setup, const phasor_target& target) {
    return has_feature(setup, PHASOR_FEATURE_COPY_OUT) ? gpu::ivec2{} : to_origin(target.viewport.offset);
}

} // namespace phasor::graph
