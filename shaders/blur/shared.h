// The resampling round the uniform blur's complex passes, and the one pass that takes their place at small radii.
#ifndef PHASOR_SHADERS_BLUR_SHARED_H
#define PHASOR_SHADERS_BLUR_SHARED_H

#include "../complex/shared.h"

#ifdef __cplusplus
namespace phasor::gpu {
#endif

const int BLUR_MARGIN = 2; // Texels round a reduced image; the outermost holds only the frame's edge.
const int RESAMPLED = 8;   // Texels that an invocation reduces to.

const int DIRECT_TAPS = OTHER_SUM + 1; // A resource.
const int DIRECT_REACH = 16; // At most. Its cost grows with the square of this, and that of channels does not.
const int DIRECT_STEP = 2;   // Offsets that one turn of its loop takes.

const int QUADRANT = OUTPUTS / 2; // The side of a quarter of an invocation's block.

// What a row of the source and its mirror image add at each offset: their even part to each of the quadrant's two rows,
// and then their odd part. Zeros follow the reach, as far as the loop looks ahead.
struct DirectRow {
    vec4 taps[DIRECT_REACH + OUTPUTS + DIRECT_STEP];
    int reach;
    int unused_1, unused_2, unused_3;
};

struct DirectTaps {
    DirectRow rows[DIRECT_REACH + QUADRANT];
};

struct DirectPass {
    Region region;
    ivec2 result_origin;
    int reach; // In rows.
};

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
