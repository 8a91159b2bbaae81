#include "core/graph/aliasing.h"

#include <algorithm>
#include <numeric>

namespace phasor::graph {
namespace {

/// Far under the 1 GiB that any Vulkan device can allocate at once, and a size that allocators commonly work in.
constexpr uint64_t block_bytes = 256 << 20;

bool overlap(const phasor_placement& a, const phasor_placement& b) {
    return a.block == b.block && a.offset < b.offset + b.size && b.offset < a.offset + a.size;
}

} // namespace

void note_lifetimes(std::span<const Batch> batches, Relation& alive_together) {
    std::vector<ResourceSet> still_needed(batches.size() + 1);
    for (size_t i = batches.size(); i-- > 0;)
        still_needed[i] = still_needed[i + 1] | batches[i].touches.all();
    ResourceSet begun;
    for (size_t i = 0; i < batches.size(); ++i) {
        begun |= batches[i].touches.all();
        const ResourceSet alive = begun & still_needed[i];
        for (size_t id = 0; id < alive.size(); ++id)
            if (alive[id])
                alive_together[id] |= alive;
    }
}

// The largest go first, each to the first place where it meets none that is alive with it.
Relation share_memory(std::span<phasor_placement> placements, std::span<const size_t> ids,
                      const Relation& alive_together) {
    std::vector<size_t> order(placements.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](size_t a, size_t b) { return placements[a].size > placements[b].size; });
    Relation aliases;
    std::vector<uint64_t> room;
    for (auto next = order.begin(); next != order.end(); ++next) {
        phasor_placement& own = placements[*next];
        const auto is_in_the_way = [&](size_t other) {
            return alive_together[ids[*next]][ids[other]] && overlap(own, placements[other]);
        };
        for (own.block = 0;; ++own.block) {
            if (own.block == room.size())
                room.push_back(std::max(own.size, block_bytes));
            own.offset = 0;
            for (auto other = next; (other = std::find_if(order.begin(), next, is_in_the_way)) != next;)
                own.offset = (placements[*other].offset + placements[*other].size + own.alignment - 1) / own.alignment *
                             own.alignment;
            if (own.offset + own.size <= room[own.block])
                break;
        }
        for (auto other = order.begin(); other != next; ++other)
            aliases[ids[*next]][ids[*other]] = aliases[ids[*other]][ids[*next]] = overlap(own, placements[*other]);
    }
    return aliases;
}

} // namespace phasor::graph
