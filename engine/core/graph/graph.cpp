#include "core/graph/graph.h"

#include "core/graph/aliasing.h"
#include "core/shaders/output_format.h"

#include <phasor/errors.hpp>

namespace phasor::graph {
namespace {

static_assert(gpu::COLOUR == PHASOR_IMAGE_COLOUR && gpu::DEPTH == PHASOR_IMAGE_DEPTH &&
              gpu::OUTPUT == PHASOR_IMAGE_OUTPUT && gpu::SHEET_COLOUR == PHASOR_IMAGE_SHEET &&
              gpu::SHEET_DEPTH == PHASOR_IMAGE_SHEET_DEPTH && gpu::TRAFFIC == PHASOR_BUFFER_COUNTERS);

ResourceSet all_touched(std::span<const Touches> passes) {
    ResourceSet all;
    for (const Touches& pass : passes)
        all |= pass.all();
    return all;
}

} // namespace

std::vector<size_t> find_parts(std::span<const Pass> passes, uint64_t fetches_per_part) {
    std::vector<size_t> bounds{0};
    uint64_t fetches = 0;
    for (size_t i = 0; i < passes.size() && fetches_per_part > 0; ++i) {
        const uint64_t more = passes[i].fetches;
        if (fetches > 0 && more > 0 && fetches + more > fetches_per_part) {
            bounds.push_back(i);
            fetches = 0;
        }
        fetches += more;
    }
    bounds.push_back(passes.size());
    return bounds;
}

Graph::Graph(const phasor_setup& setup, std::vector<Resource> resources, std::span<const PassList> specimens)
    : resources_(std::move(resources)), steps_(setup) {
    constexpr size_t counter_bytes = 4 * sizeof(uint32_t);
    resources_.push_back(
        {.id = gpu::TRAFFIC, .kind = PHASOR_RESOURCE_BUFFER, .bytes = counter_bytes, .cleared_bytes = counter_bytes});
    if (has_feature(setup, PHASOR_FEATURE_COPY_OUT))
        resources_.push_back({.id = gpu::OUTPUT,
                              .format = spirv::output_format(setup.output_format).stored,
                              .extent = setup.max_extent});
    for (const Resource& resource : resources_)
        (resource.kind == PHASOR_RESOURCE_IMAGE ? images_ : buffers_).set(size_t(resource.id));
    for (const PassList& specimen : specimens) {
        for (const Pass& pass : specimen.passes)
            steps_.add(pass);
        note_lifetimes(find_batches(touches_of(specimen.passes)), alive_together_);
    }
    plan_ = {resources_.data(),       resources_.size(),     steps_.shaders().data(),
             steps_.shaders().size(), steps_.steps().data(), steps_.steps().size()};
}

std::vector<Touches> Graph::touches_of(std::span<const Pass> passes) const {
    std::vector<Touches> touches;
    for (const Pass& pass : passes)
        touches.push_back(steps_.touches_of(pass, steps_.index_of(pass)));
    return touches;
}

void Graph::share_memory(phasor_placement* placements) {
    std::vector<size_t> ids;
    for (const Resource& resource : resources_) {
        const phasor_placement& given = placements[ids.size()];
        require(given.size == 0 || (resource.kind == PHASOR_RESOURCE_IMAGE && given.alignment > 0),
                "a placement with a size must be an image's, and have an alignment");
        ids.push_back(size_t(resource.id));
    }
    aliases_ = graph::share_memory({placements, ids.size()}, ids, alive_together_);
}

phasor_frame_plan Graph::plan_frame(PassList frame, const phasor_target& target) {
    const std::vector<size_t> parts = find_parts(frame.passes, target.fetches_per_part);
    require(target.part < parts.size() - 1, "part is past the frame's last; see part_count");
    const size_t first = parts[target.part];
    const size_t count = parts[target.part + 1] - first;
    const std::vector<Touches> touches = touches_of(frame.passes);

    // The uploads and the clears are a batch of their own. The first part clears whatever the whole frame uses.
    Batch transfers;
    uploads_ = std::move(frame.uploads);
    for (const Upload& upload : uploads_)
        transfers.touches.transferred.set(size_t(upload.resource));
    clears_.clear();
    const ResourceSet to_clear = first == 0 ? all_touched(touches) : ResourceSet();
    for (const Resource& resource : resources_)
        if (resource.cleared_bytes > 0 && to_clear[size_t(resource.id)])
            transfers.touches.transferred.set(size_t(clears_.emplace_back(resource.id)));

    std::vector<Batch> batches = find_batches({touches.data() + first, count}, aliases_);
    batches.insert(batches.begin(), transfers);
    const ResourceSet begun = images_ & all_touched({touches.data(), first});
    barriers_ = derive_barriers(batches, {.discarded = images_ & ~begun, .kept = buffers_ | begun});

    passes_.clear();
    for (size_t i = first; i < first + count; ++i) {
        const Pass& pass = frame.passes[i];
        passes_.push_back({pass.name ? pass.name : pass.shader, steps_.index_of(pass), pass.groups, pass.constants});
    }
    for (size_t i = 1; i < batches.size(); ++i) {
        passes_[batches[i].first].barriers = barriers_[i].data();
        passes_[batches[i].first].barrier_count = barriers_[i].size();
    }
    return {barriers_[0].data(), barriers_[0].size(), uploads_.data(), uploads_.size(),           clears_.data(),
            clears_.size(),      passes_.data(),      passes_.size(),  uint32_t(parts.size() - 1)};
}

} // namespace phasor::graph
