// How much of the lens is covered in front of a light. cutting.glsl finds which part that is.
//
// As a quad is composed, each stack and the focus layer take a share of the lens at each pixel, and note it here. A
// stack also knows the mean and the spread of its layers' positions on the ladder. From those follows how much of it
// lies in front of a light, and the light is seen through whatever share of the lens is left.
#ifndef PHASOR_OCCLUSION_GLSL
#define PHASOR_OCCLUSION_GLSL
#include "../data/stacks.glsl"

// A share for each pixel of the quad. Packed, they leave registers for the discs.
uvec2 pack_shares(vec4 shares) {
    return uvec2(packUnorm2x16(shares.xy), packUnorm2x16(shares.zw));
}

vec4 unpack_shares(uvec2 words) {
    return vec4(unpackUnorm2x16(words.x), unpackUnorm2x16(words.y));
}

struct Occluder {
    uvec2 shares; // Of the lens.
    float start;     // The position from which it begins to hide a light.
    float variance;
};

struct Occluders {
    int present; // A bit for each stack that has been noted.
    Occluder stacks[STACKS];
    float nearest; // The position in front of which no stack has anything.
    // Opacities, which nothing nearer has lessened: of the hole fill, and of the focus layer.
    uvec2 fill_opacities, focus_opacities;
    uvec2 focus_shares;
    float focus_radius; // Of the nearest of the quad's pixels in the focus layer.
};

void clear(out Occluders occluders) {
    occluders.present = 0;
    occluders.nearest = MAX_LAYERS;
    occluders.fill_opacities = occluders.focus_opacities = occluders.focus_shares = uvec2(0);
    occluders.focus_radius = 0;
}

void note_stack(inout Occluders occluders, int stack, vec4 opacities, vec4 shares, StackDepth depth) {
    float position = stack < STACK_HOLE_FILL ? -depth.mean : depth.mean;
    occluders.present |= 1 << stack;
    occluders.stacks[stack] =
        Occluder(pack_shares(shares), position + OWN_DEPTH, square(depth.spread) + LEAST_VARIANCE);
    // Where its front may lie. One surface between two layers spreads by up to half of one, and a thin thing before a
    // far one adds only a little to that.
    const float ROUNDING = 0.3, NEAR_SPREADS = 1.5, FAR_SPREADS = 12;
    const float FAINTEST = 0.002; // A stack with less of the lens cuts no disc.
    float front = stack < STACK_HOLE_FILL ? position - ROUNDING - NEAR_SPREADS * depth.spread
                                          : max(position - ROUNDING - FAR_SPREADS * max(depth.spread - 0.5, 0), 0.5);
    if (stack == STACK_HOLE_FILL)
        occluders.fill_opacities = pack_shares(opacities);
    else if (shares[0] + shares[3] > FAINTEST)
        occluders.nearest = min(occluders.nearest, front);
}

void note_focus_layer(inout Occluders occluders, vec4 opacities, vec4 shares, float nearest_radius) {
    occluders.focus_opacities = pack_shares(opacities);
    occluders.focus_shares = pack_shares(shares);
    occluders.focus_radius = max(nearest_radius, -u.ladder.first_radius);
}

// The share of a stack that lies in front of a position. This is Cantelli's bound, as Donnelly and Lauritzen use it in
// "Variance shadow maps" (2006). It is exact when the stack is one occluder and the light's own surroundings.
float share_in_front(Occluder occluder, float position) {
    float gap = square(max(position - occluder.start, 0));
    return saturate((1 + LEAK) * gap / (gap + occluder.variance));
}

float share_behind_focus_layer(Occluders occluders, float radius) {
    return saturate(radius - occluders.focus_radius - 0.5);
}

// The share of a light that passes what is sharp and what the hole fill has guessed, at each pixel of the quad.
vec4 shares_past_middle(Occluders occluders, float radius, float position) {
    bool has_fill = (occluders.present & (1 << STACK_HOLE_FILL)) != 0;
    float behind_fill = has_fill ? share_in_front(occluders.stacks[STACK_HOLE_FILL], position) : 0;
    return (1 - unpack_shares(occluders.focus_opacities) * share_behind_focus_layer(occluders, radius)) *
           (1 - unpack_shares(occluders.fill_opacities) * behind_fill);
}

// The share of the lens through which each pixel of the quad sees a light.
vec4 shares_seen(Occluders occluders, float radius, float position) {
    vec4 seen = saturate(1 - unpack_shares(occluders.focus_shares) * share_behind_focus_layer(occluders, radius));
    [[unroll]] for (int stack = 0; stack < STACKS; ++stack)
        if ((occluders.present & (1 << stack)) != 0) {
            float hiding = share_in_front(occluders.stacks[stack], position);
            // Whatever their spread, the near stacks hide all that is behind the focus.
            if (stack < STACK_HOLE_FILL)
                hiding = max(hiding, saturate(position));
            seen = saturate(seen - unpack_shares(occluders.stacks[stack].shares) * hiding);
        }
    return seen;
}

#endif
