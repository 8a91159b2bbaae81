// Counts the instructions that depth of field's shaders run, by adding counters to their SPIR-V.
#pragma once

#include "apps/host/processor.h"

namespace phasor::test {

/// Of one frame. An operation on a vector counts once for each element.
struct Census {
    double float_operations = 0;
    /// Among them is the indexing of unrolled loops, which a driver's compiler removes.
    double other_operations = 0;
    /// Fetches, stores and atomics on images and storage buffers, by the invocation that makes the most.
    uint32_t most_accesses = 0;
    uint32_t most_atomics = 0;
};

Census take_census(const host::Device& device, const io::Shot& shot, const phasor_dof& dof);

} // namespace phasor::test
