// Lists of quads or cells, with a word and an invocation for each.

const uint PLACES_IN_GROUP = GROUP * GROUP;
const uint PLACE_GROUPS_PER_ROW = 64; // With 65535 rows, enough for every quad of the largest frame.

uint place_index() {
    return gl_WorkGroupID.y * gl_NumWorkGroups.x * PLACES_IN_GROUP + gl_GlobalInvocationID.x;
}

// Raises a list's group counts, if going from `before` places to `after` begins a group. A macro, since GLSL cannot
// pass a buffer.
#define make_room(group_counts, before, after)                                                                         \
    {                                                                                                                  \
        uint groups = ((after) + PLACES_IN_GROUP - 1) / PLACES_IN_GROUP;                                               \
        if (groups > ((before) + PLACES_IN_GROUP - 1) / PLACES_IN_GROUP) {                                             \
            atomicMax(group_counts[0], min(groups, PLACE_GROUPS_PER_ROW));                                             \
            atomicMax(group_counts[1], (groups + PLACE_GROUPS_PER_ROW - 1) / PLACE_GROUPS_PER_ROW);                    \
            atomicMax(group_counts[2], 1);                                                                             \
        }                                                                                                              \
    }
