// EDGES: the quads that a silhouette may run through.

// How much it matters which of two surfaces a pixel's light goes to, from 0 to 1. It does not while both are nearly in
// focus, or while their discs are much alike.
vec4 silhouette_strength(vec4 nearer, vec4 farther) {
    const float LEAST_BLUR = 3;
    const float LEAST_DIFFERENCE = 2;
    const float LEAST_RATIO = 0.2;
    vec4 blurrier = max(abs(nearer), abs(farther));
    return saturate(blurrier - LEAST_BLUR) *
           saturate((farther - nearer) / max(LEAST_RATIO * blurrier, LEAST_DIFFERENCE) - 1);
}

float silhouette_strength(float nearer, float farther) {
    return silhouette_strength(vec4(nearer), vec4(farther)).x;
}

#ifdef APPENDS_EDGES
layout(binding = EDGES) restrict buffer EdgeBlock {
    uint edge_count;
    uint not_for_edges; // The lists of lights, which follow in this buffer, count in this word.
    uint edges[];
};
layout(binding = EDGE_GROUPS) restrict buffer EdgeGroupBlock { uint edge_group_counts[GROUP_COUNT_WORDS]; };

// `quads` has a bit for each of the cell's.
void append_edges(ivec2 cell, uint quads) {
    uint first = atomicAdd(edge_count, bitCount(quads));
    [[unroll]] for (int q = 0; q < 4; ++q)
        if ((quads >> q & 1) != 0)
            edges[first + bitCount(quads & (1u << q) - 1)] = pack_place(corner_of(cell, q));
    make_room(edge_group_counts, first, first + bitCount(quads));
}
#else
layout(binding = EDGES) restrict readonly buffer EdgeBlock {
    uint edge_count;
    uint not_for_edges; // The lists of lights, which follow in this buffer, count in this word.
    uint edges[];
};
#endif
