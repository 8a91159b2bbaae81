// Which passes can run together, and the barriers between those that cannot. Arithmetic only.
#pragma once

#include <phasor/plan.h>

#include <array>
#include <bitset>
#include <span>
#include <vector>

namespace phasor::graph {

using ResourceSet = std::bitset<PHASOR_MAX_RESOURCES>;
/// For each resource, a set of others.
using Relation = std::array<ResourceSet, PHASOR_MAX_RESOURCES>;

/// The resources that some work uses in each way.
struct Touches {
    ResourceSet read, constants, groups, written, written_unordered, transferred;

    Touches& operator|=(const Touches& more);
    ResourceSet reads() const { return read | constants | groups; }
    ResourceSet writes() const { return written | written_unordered | transferred; }
    ResourceSet all() const { return reads() | writes(); }
    /// phasor_access bits.
    uint32_t accesses(size_t resource) const;
};

/// Passes in a row of which none depends on another.
struct Batch {
    size_t first = 0;
    Touches touches;
};

/// A pass also depends on those that use the memory of its images under another name.
std::vector<Batch> find_batches(std::span<const Touches> passes, const Relation& aliases = {});

/// What the resources hold as the first batch starts. Those in neither set are the caller's.
struct Past {
    ResourceSet discarded, kept;
};

/// The barriers before each batch. Those against earlier frames all come before the first.
std::vector<std::vector<phasor_barrier>> derive_barriers(std::span<const Batch> batches, const Past& past);

} // namespace phasor::graph
