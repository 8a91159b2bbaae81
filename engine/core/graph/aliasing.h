// Which images are alive together, and how the others share memory. Arithmetic only.
#pragma once

#include "core/graph/hazards.h"

namespace phasor::graph {

/// Adds a frame's pairs. A resource is alive from the first batch that uses it to the last, so sharing costs no
/// barrier.
void note_lifetimes(std::span<const Batch> batches, Relation& alive_together);

/// Sets the block and the offset of each placement, which are those of the resources with these numbers. Returns which
/// resources then overlap.
Relation share_memory(std::span<phasor_placement> placements, std::span<const size_t> ids,
                      const Relation& alive_together);

} // namespace phasor::graph
