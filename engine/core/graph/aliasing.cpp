#include "core/graph/aliasing.h"

#include <algorithm>
#include <numeric>

namespace phasor::graph {
namespace {

bool overlap(const phasor_placement& a, const phasor_placement& b) {
    return a.host == b.host && a.offset < b.offset + b.size && b.offset < a.offset + a.size;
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

// The largest go first, each into the first image that has room beside those that are alive with it. So no block of
// memory is larger than the largest image, which a device that can make that image can always allocate.
Relation share_memory(std::span<phasor_placement> placements, std::span<const size_t> ids,
                      const Relation& alive_together) {
    std::vector<size_t> order(placements.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](size_t a, size_t b) { return placements[a].size > placements[b].size; });
    Relation aliases;
    for (auto next = order.begin(); next != order.end(); ++next) {
        phasor_placement& own = placements[*next];
        const auto is_in_the_way = [&](size_t other) {
            return alive_together[ids[*next]][ids[other]] && overlap(own, placements[other]);
        };
        const auto fits_in = [&](size_t host) {
            own.host = host;
            own.offset = 0;
            for (auto other = next; (other = std::find_if(order.begin(), next, is_in_the_way)) != next;)
                own.offset = (placements[*other].offset + placements[*other].size + own.alignment - 1) / own.alignment *
                             own.alignment;
            return placements[host].host == host && own.offset + own.size <= placements[host].size;
        };
        if (own.size == 0 || std::none_of(order.begin(), next, fits_in)) {
            own.host = *next;
            own.offset = 0;
        }
        for (auto other = order.begin(); other != next; ++other)
            aliases[ids[*next]][ids[*other]] = aliases[ids[*other]][ids[*next]] = overlap(own, placements[*other]);
    }
    return aliases;
}

} // namespace phasor::graph
