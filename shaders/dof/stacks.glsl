// A stack is blurred layers laid over one another. COARSE holds one for each coarse level and side. STACKS holds the
// five that are composed: the fine level's two, the coarse levels' merged two, and the guess.

// Stacks add, so all of a texel's fields are multiplied by its opacity.
struct Stack {
    vec4 light;
    float opacity;
    // The first two moments of how many rungs from the focus it lies. Lights find from them how much is in front.
    vec2 moments;
};

const Stack NO_STACK = Stack(vec4(0), 0, vec2(0));

const float WIDEST_SPREAD = 8; // Rungs.

Stack add(Stack sum, Stack stack, float weight) {
    return Stack(sum.light + stack.light * weight, sum.opacity + stack.opacity * weight,
                 sum.moments + stack.moments * weight);
}

Stack over(Stack front, Stack back) {
    return add(front, back, 1 - front.opacity);
}

Packet pack_stack(Stack stack) {
    vec2 moments = stack.moments / max(stack.opacity, 1e-9);
    float spread = sqrt(max(moments.y - moments.x * moments.x, 0));
    Packet packet = pack_covered(stack.light, stack.opacity, 10);
    return Packet(packet.colour,
                  packet.tag | to_field(moments.x / MAX_RUNGS, 10, 7) | to_field(spread / WIDEST_SPREAD, 17, 5));
}

Stack unpack_stack(Packet packet) {
    float root = from_field(packet.tag, 0, 10);
    float mean = from_field(packet.tag, 10, 7) * MAX_RUNGS;
    float spread = from_field(packet.tag, 17, 5) * WIDEST_SPREAD;
    float opacity = root * root;
    return Stack(packet.colour * opacity, opacity, vec2(mean, mean * mean + spread * spread) * opacity);
}

// The stacks in the order of composing: those behind the focus layer from the front, and those before it from the back.
const int STACK_GUESS = 0;
const int STACK_FAR_FINE = 1;
const int STACK_FAR_COARSE = 2;
const int STACK_NEAR_FINE = 3;
const int STACK_NEAR_COARSE = 4;

bool is_fine(int stack) {
    return stack == STACK_GUESS ? u.guess_level == FINE_LEVEL : stack % 2 == 1;
}

// Where a stack starts in STACKS: x, y and slice. The stacks of cells each take a quarter of their slice.
ivec3 stack_page(int stack) {
    return is_fine(stack) ? ivec3(0, 0, stack == STACK_GUESS ? FINE_GUESS : stack == STACK_FAR_FINE ? FAR : NEAR)
                          : ivec3(corner_of(ivec2(0), stack / 2) * cell_count(), CELL_STACKS);
}
