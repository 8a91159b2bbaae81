// The resampling round the uniform blur's complex passes.
#ifndef PHASOR_SHADERS_BLUR_SHARED_H
#define PHASOR_SHADERS_BLUR_SHARED_H

#include "../complex/shared.h"

#ifdef __cplusplus
namespace phasor::gpu {
#endif

const int BLUR_MARGIN = 2; // Texels round a reduced image; the outermost holds only the frame's edge.
const int RESAMPLED = 8;   // Texels that an invocation reduces to.

// Push constants of a pass that resamples one axis.
struct ResamplingPass {
    Region from;
    Region to;
    ivec2 axis;
    int reduction;
};

#ifdef __cplusplus
} // namespace phasor::gpu
#endif

#endif
