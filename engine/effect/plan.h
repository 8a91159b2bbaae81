// An effect as data: the memory that it needs, the steps that it can take, and the passes of one frame. Nothing here
// calls Vulkan; vulkan/executor.h runs it, and derives the barriers from what each pass reads and writes.
#pragma once

#include "shared.h"

#include <phasor/phasor.h>

#include <array>
#include <cstring>
#include <optional>
#include <span>
#include <vector>

namespace phasor::effect {

/// Resources have the numbers that the shaders' shared.h files give them, all below this.
constexpr size_t max_resources = 64;

struct Resource {
    enum class Kind {
        image,        ///< Sampled by a step that reads it, and a storage image to one that writes it.
        buffer,       ///< A storage buffer.
        constants,    ///< A uniform buffer.
        texels,       ///< A uniform texel buffer.
        group_counts, ///< A storage buffer that passes are dispatched from.
        finding,      ///< A storage buffer to the step that writes it, and a uniform buffer to those that read it.
        state,        ///< A storage buffer in host memory, which starts at zero and lasts from frame to frame.
    };
    int id = 0;
    Kind kind = Kind::image;

    VkFormat format = VK_FORMAT_UNDEFINED;
    VkExtent2D extent{};
    /// Zero for an image that is not an array.
    uint32_t slices = 0;

    size_t bytes = 0;
    /// This many bytes from its start are zero when a frame that uses it begins.
    size_t cleared_bytes = 0;
    /// When a frame's upload to it is carried out. Tables are large, and seldom change.
    enum class Update { never, always, when_changed } update = Update::never;
};

/// A resource as a shader sees it. Most are bound at their own number.
struct Use {
    Use(int id) : resource(id), binding(id) {}
    Use(int id, int bound_as) : resource(id), binding(bound_as) {}
    int resource;
    int binding;
};

/// A shader with its resources. What it writes it may also read, but never by sampling.
struct Step {
    std::span<const uint32_t> code;
    int variant = 0;
    std::vector<Use> reads;
    std::vector<Use> writes;
    /// It reads nothing that it writes, and writes no texel that another such step writes with no read between.
    bool fills_in = false;
};

struct Plan {
    std::vector<Resource> resources;
    std::vector<Step> steps;

    /// Returns the step's index.
    size_t add(Step step) {
        steps.push_back(std::move(step));
        return steps.size() - 1;
    }
};

/// How many work groups a pass has: a number, or a list's counts in a resource that an earlier pass wrote.
struct Groups {
    std::array<uint32_t, 3> counts{};
    std::optional<int> resource;
    int list = 0;
};

constexpr uint32_t divide_up(uint32_t amount, uint32_t by) {
    return (amount + by - 1) / by;
}

constexpr VkExtent2D divide_up(VkExtent2D extent, uint32_t by) {
    return {divide_up(extent.width, by), divide_up(extent.height, by)};
}

constexpr gpu::ivec2 to_ivec2(VkExtent2D extent) {
    return {int32_t(extent.width), int32_t(extent.height)};
}

/// Enough groups of gpu::GROUP on a side for this many invocations.
inline Groups over(VkExtent2D invocations) {
    return {{divide_up(invocations.width, gpu::GROUP), divide_up(invocations.height, gpu::GROUP), 1}};
}

inline Groups listed(int resource, int list) {
    return {{}, resource, list};
}

using PushConstants = std::array<std::byte, 48>;

template <typename T>
PushConstants push(const T& constants) {
    static_assert(sizeof(T) <= sizeof(PushConstants));
    PushConstants bytes{};
    std::memcpy(bytes.data(), &constants, sizeof(T));
    return bytes;
}

struct Pass {
    /// A static string. Neighbours of one name are reported, timed and labelled as one.
    const char* name;
    size_t step;
    Groups groups;
    PushConstants constants{};
    /// At most, if its work grows with a radius.
    uint64_t fetches = 0;
};

struct Upload {
    int resource;
    /// The effect keeps these until its next frame.
    std::span<const std::byte> bytes;
};

template <typename T>
Upload upload(int resource, const T& value) {
    return {resource, std::as_bytes(std::span(&value, 1))};
}

/// Every frame lists all the uploads that it needs, so none depends on an earlier one having been submitted.
struct Frame {
    std::vector<Upload> uploads;
    std::vector<Pass> passes;
};

/// Where each part of a frame starts among its passes, and then where the last ends. A part takes passes for as long as
/// their fetches fit, and at least one. With a limit of zero, the frame is one part.
inline std::vector<size_t> find_parts(const Frame& frame, uint64_t fetches_per_part) {
    std::vector<size_t> bounds{0};
    uint64_t fetches = 0;
    for (size_t i = 0; i < frame.passes.size() && fetches_per_part > 0; ++i) {
        const uint64_t more = frame.passes[i].fetches;
        if (fetches > 0 && more > 0 && fetches + more > fetches_per_part) {
            bounds.push_back(i);
            fetches = 0;
        }
        fetches += more;
    }
    bounds.push_back(frame.passes.size());
    return bounds;
}

inline bool has_feature(const phasor_config& config, phasor_feature feature) {
    return (config.features & feature) != 0;
}

/// Where the viewport starts in gpu::OUTPUT. That is the library's own image if the result is copied out.
inline gpu::ivec2 output_origin(const phasor_frame& target) {
    const bool own = target.output_image != VK_NULL_HANDLE;
    return own ? gpu::ivec2{} : gpu::ivec2{target.viewport.offset.x, target.viewport.offset.y};
}

} // namespace phasor::effect
