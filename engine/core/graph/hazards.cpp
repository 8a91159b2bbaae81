#include "core/graph/hazards.h"

namespace phasor::graph {
namespace {

bool depends_on(const Touches& later, const Touches& earlier) {
    const ResourceSet both_write = later.writes() & earlier.writes();
    const ResourceSet in_order = later.written | later.transferred | earlier.written | earlier.transferred;
    return ((later.reads() & earlier.writes()) | (later.writes() & earlier.reads()) | (both_write & in_order)).any();
}

/// All the ways in which the batches read a resource, up to the first that writes it.
uint32_t reads_ahead(std::span<const Batch> batches, size_t resource) {
    uint32_t accesses = 0;
    for (size_t i = 0; i < batches.size() && !batches[i].touches.writes()[resource]; ++i)
        accesses |= batches[i].touches.accesses(resource);
    return accesses;
}

} // namespace

Touches& Touches::operator|=(const Touches& more) {
    read |= more.read;
    constants |= more.constants;
    groups |= more.groups;
    written |= more.written;
    written_unordered |= more.written_unordered;
    transferred |= more.transferred;
    return *this;
}

uint32_t Touches::accesses(size_t resource) const {
    return (read[resource] ? PHASOR_ACCESS_READ : 0) | (constants[resource] ? PHASOR_ACCESS_CONSTANTS : 0) |
           (groups[resource] ? PHASOR_ACCESS_GROUPS : 0) | (transferred[resource] ? PHASOR_ACCESS_TRANSFER : 0) |
           (written[resource] || written_unordered[resource] ? PHASOR_ACCESS_WRITE : 0);
}

std::vector<Batch> find_batches(std::span<const Touches> passes, const Relation& aliases) {
    std::vector<Batch> batches;
    for (size_t i = 0; i < passes.size(); ++i) {
        const ResourceSet used = passes[i].all();
        ResourceSet overlaid;
        for (size_t id = 0; id < used.size(); ++id)
            if (used[id])
                overlaid |= aliases[id];
        if (i == 0 || depends_on(passes[i], batches.back().touches) || (overlaid & batches.back().touches.all()).any())
            batches.push_back({i});
        batches.back().touches |= passes[i];
    }
    return batches;
}

std::vector<std::vector<phasor_barrier>> derive_barriers(std::span<const Batch> batches, const Past& past) {
    constexpr uint32_t writing = PHASOR_ACCESS_WRITE | PHASOR_ACCESS_TRANSFER;
    std::vector<std::vector<phasor_barrier>> barriers(batches.size());
    std::array<uint32_t, PHASOR_MAX_RESOURCES> latest{};
    for (size_t i = 0; i < batches.size(); ++i) {
        const ResourceSet used = batches[i].touches.all();
        const ResourceSet written = batches[i].touches.writes();
        for (size_t id = 0; id < used.size(); ++id) {
            const uint32_t before = latest[id];
            if (!used[id] || (!written[id] && before != 0 && (before & writing) == 0))
                continue;
            latest[id] = written[id] ? batches[i].touches.accesses(id) : reads_ahead(batches.subspan(i), id);
            if (before != 0 || past.discarded[id])
                barriers[i].push_back({int32_t(id), before, latest[id]});
            else if (past.kept[id])
                barriers[0].push_back({int32_t(id), PHASOR_ACCESS_EARLIER, latest[id]});
        }
    }
    return barriers;
}

} // namespace phasor::graph
