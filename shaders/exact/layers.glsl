// What exact mode's passes share.
#include "../dof/frame.glsl"
#include "../dof/radii.glsl"
#include "shared.h"

layout(binding = EXACT_LAYERS) uniform LayerBlock { ExactLayers exact; };

vec4 share_past(Ramp ramp, vec4 radii) {
    return saturate(radii * ramp.slope + ramp.offset);
}

vec4 share_in(ExactLayer layer, vec4 radii) {
    return share_past(layer.into, radii) - share_past(layer.out_of, radii);
}

// The same over both parts of each pixel.
vec4 share_past(Ramp ramp, Radii radii) {
    return mix(share_past(ramp, radii.own), share_past(ramp, vec4(radii.other)), radii.other_share);
}

// BOUNDS starts at zero, so both corners are kept as maxima: how far the first lies from the frame's end, and one past
// the last.
struct Bounds {
    ivec2 to_end;
    ivec2 end;
};
