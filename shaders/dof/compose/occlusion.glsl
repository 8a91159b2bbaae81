// How much of the lens is covered in front of a light. cutting.glsl finds which part that is.
//
// As a quad is composed, each stack and the focus layer take a share of the lens at each pixel, and note it here. A
// stack also knows the mean and the spread of its layers' positions on the ladder. From those follows how much of it
// lies in front of a light, and the light is seen through whatever share of the lens is left.
#ifndef PHASOR_OCCLUSION_GLSL
#define PHASOR_OCCLUSION_GLSL
#include "../data/stacks.glsl"

// Nothing within this many layers in front of a light hides it, or a sloping surface would hide its own.
const float OWN_DEPTH = 0.8;
// In layers squared. It makes a surface hide a light gradually as it moves forward.
const float LEAST_VARIANCE = 0.1;
// The bound below never quite reaches 1, and a bright light would shine through the rest.
const float LEAK = 0.03;

struct Occluder {
    float shares[4]; // Of the lens, at each pixel of the quad.
    float start;     // The position from which it begins to hide a light.
    float variance;
};

struct Occluders {
    int present; // A bit for each stack that has been noted.
    Occluder stacks[STACKS];
    float nearest; // The position in front of which no stack has anything.
    // Opacities, which nothing nearer has lessened: of the hole fill, and of the focus layer.
    float fill_opacities[4], focus_opacities[4];
    float focus_shares[4];
    float focus_radius; // Of the nearest of the quad's pixels in the focus layer.
};

void clear(out Occluders occluders) {
    occluders.present = 0;
    occluders.nearest = MAX_LAYERS;
    occluders.fill_opacities = occluders.focus_opacities = occluders.focus_shares = float[4](0, 0, 0, 0);
    occluders.focus_radius = 0;
}

void note_stack(inout Occluders occluders, int stack, float opacities[4], float shares[4], StackDepth depth) {
    float position = stack < STACK_HOLE_FILL ? -depth.mean : depth.mean;
    occluders.present |= 1 << stack;
    occluders.stacks[stack] = Occluder(shares, position + OWN_DEPTH, square(depth.spread) + LEAST_VARIANCE);
    // One surface between two layers spreads by up to half of one. A thin thing before it adds only a little to that.
    const float THIN = 12;
    const float FAINTEST = 0.002; // A stack with less of the lens cuts no disc.
    float front = stack < STACK_HOLE_FILL ? position - 0.3 - 1.5 * depth.spread
                                          : max(position - 0.3 - THIN * max(depth.spread - 0.5, 0), 0.5);
    if (stack == STACK_HOLE_FILL)
        occluders.fill_opacities = opacities;
    else if (shares[0] + shares[3] > FAINTEST)
        occluders.nearest = min(occluders.nearest, front);
}

void note_focus_layer(inout Occluders occluders, float opacities[4], float shares[4], float nearest_radius) {
    occluders.focus_opacities = opacities;
    occluders.focus_shares = shares;
    // A surface on its way to the first layer has lights of that layer's radius, and must not hide them.
    float radius = mix(nearest_radius, u.ladder.first_radius, saturate(2 * (nearest_radius - u.ladder.fade_from) + 1));
    occluders.focus_radius = max(radius, -u.ladder.first_radius);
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
float[4] shares_past_middle(Occluders occluders, float radius, float position) {
    bool has_fill = (occluders.present & (1 << STACK_HOLE_FILL)) != 0;
    float behind_fill = has_fill ? share_in_front(occluders.stacks[STACK_HOLE_FILL], position) : 0;
    float passing[4];
    [[unroll]] for (int i = 0; i < 4; ++i)
        passing[i] = (1 - occluders.focus_opacities[i] * share_behind_focus_layer(occluders, radius)) *
                     (1 - occluders.fill_opacities[i] * behind_fill);
    return passing;
}

// The share of the lens through which each pixel of the quad sees a light.
float[4] shares_seen(Occluders occluders, float radius, float position) {
    float seen[4];
    float behind_focus_layer = share_behind_focus_layer(occluders, radius);
    [[unroll]] for (int i = 0; i < 4; ++i)
        seen[i] = saturate(1 - occluders.focus_shares[i] * behind_focus_layer);
    [[unroll]] for (int stack = 0; stack < STACKS; ++stack)
        if ((occluders.present & (1 << stack)) != 0) {
            float hiding = share_in_front(occluders.stacks[stack], position);
            // Whatever their spread, the near stacks hide all that is behind the focus.
            if (stack < STACK_HOLE_FILL)
                hiding = max(hiding, saturate(position));
            [[unroll]] for (int i = 0; i < 4; ++i)
                seen[i] = saturate(seen[i] - occluders.stacks[stack].shares[i] * hiding);
        }
    return seen;
}

#endif
