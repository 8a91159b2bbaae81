#version 450
#extension GL_GOOGLE_include_directive : require
// Moves a view's focus towards what lies under the autofocus point.
#include "dof.glsl"
#include "lens.glsl"

layout(local_size_x = 1) in;
// For each view, the nearness of its focus, and whether it has one yet.
layout(binding = BINDING_AUTOFOCUS) restrict buffer AutofocusBlock { vec2 views[]; };

void main() {
    // The median of a small cross, so that a wire or a gap in leaves does not take the focus.
    ivec2 centre = min(ivec2(u.points.zw * vec2(u.viewport.zw)), u.viewport.zw - 1);
    int arm = 1 + u.viewport.w / 360;
    vec4 around = nearness_of(vec4(load_depth(centre + ivec2(arm, 0)), load_depth(centre - ivec2(arm, 0)),
                                   load_depth(centre + ivec2(0, arm)), load_depth(centre - ivec2(0, arm))));
    float a = max(min(around.x, around.y), min(around.z, around.w));
    float b = min(max(around.x, around.y), max(around.z, around.w));
    float median = clamp(nearness_of(vec4(load_depth(centre))).x, min(a, b), max(a, b));

    // A lens's focusing ring moves evenly in 1 / distance.
    float target = median / max(tilt_at(vec2(centre)), 1e-3);
    vec2 state = views[u.modes.z];
    float nearness = state.y != 0 ? mix(state.x, target, u.lens.w) : target;
    views[u.modes.z] = vec2(nearness, 1);
    work[WORD_FOCUS] = floatBitsToUint(nearness);
    report_traffic();
}
