// Lists of work, which one pass makes and a later one is dispatched from, with no read-back. Their order varies from
// run to run, and no result depends on it.
#ifndef PHASOR_LISTS_GLSL
#define PHASOR_LISTS_GLSL
#include "frame.glsl"

// Sets `first` to the place of `wanted` new entries, and raises the list's group counts to cover them. This is a macro,
// since GLSL cannot pass a buffer.
#define reserve(header, first, wanted, entries_per_group)                                                              \
    {                                                                                                                  \
        first = atomicAdd(header.count, wanted);                                                                       \
        atomicMax(header.groups_down, int((uint(first + (wanted) - 1) / (entries_per_group)) / u.list_width) + 1);     \
        if (first == 0)                                                                                                \
            header.groups_across = u.list_width, header.groups_deep = 1;                                               \
    }

// The few groups that round a list up to a rectangle find this past its end.
int group_index() {
    return int(gl_WorkGroupID.y) * u.list_width + int(gl_WorkGroupID.x);
}

// A cell's entry has room for a share beside its place.
const int PLACE_BITS = 13;
const float SHARE_STEPS = 63;

uint pack_place(ivec2 place, float share) {
    return uint(place.x) | (uint(place.y) << PLACE_BITS) | (uint(share * SHARE_STEPS) << (2 * PLACE_BITS));
}

ivec2 unpack_place(uint word) {
    return ivec2(uvec2(word, word >> PLACE_BITS) & ((1u << PLACE_BITS) - 1));
}

float unpack_share(uint word) {
    return float(word >> (2 * PLACE_BITS)) / SHARE_STEPS;
}

// ---- EDGES: the cells on or near a silhouette. Two bits for each cell come before the list. ----

const int EDGES_PER_GROUP = 4;
const uint ON_AN_EDGE = 1, NEAR_A_DASH = 2;
layout(binding = EDGES) restrict readonly buffer EdgeBlock { ListHeader edge_list; int dash_count; uint edges[]; };
layout(binding = EDGES) restrict buffer EdgeBlockOut {
    ListHeader edge_list_out;
    int dash_count_out;
    uint edges_out[];
};

bool is_near_a_dash(ivec2 cell) {
    return ((edges[cell_index(cell) / 16] >> (cell_index(cell) % 16 * 2)) & NEAR_A_DASH) != 0;
}

// How far the frame is too full of silhouettes for their budget, as in rain.
float clutter() {
    float listed = float(edge_list.count + DASH_COST * dash_count) / float(budget_tiles() * square(TILE / CELL));
    return saturate((listed - CLUTTER_FROM) / (CLUTTER_TO - CLUTTER_FROM));
}

// Lists the cell, unless it is listed already. `need` is how far it is to be separated, if it is near no dash.
void add_edge(ivec2 cell, uint bits, float need) {
    uint shift = cell_index(cell) % 16 * 2;
    uint added = bits & ~(atomicOr(edges_out[cell_index(cell) / 16], bits << shift) >> shift);
    if ((added & NEAR_A_DASH) != 0)
        atomicAdd(dash_count_out, 1);
    if ((added & ON_AN_EDGE) == 0)
        return;
    int first;
    reserve(edge_list_out, first, 1, EDGES_PER_GROUP);
    edges_out[u.first_edge + first] = pack_place(cell, need);
}

// ---- REVISITS: the cells that have a light or a mixed pixel. ----
// Before the list come a bit for each cell, and a word with the peak of each that has a mixed pixel.

const int REVISITS_PER_GROUP = 64;
layout(binding = REVISITS) restrict readonly buffer RevisitBlock { ListHeader revisit_list; uint revisits[]; };
layout(binding = REVISITS) restrict buffer RevisitBlockOut { ListHeader revisit_list_out; uint revisits_out[]; };

bool is_revisited(ivec2 cell) {
    return (revisits_out[cell_index(cell) / 32] & (1u << (cell_index(cell) % 32))) != 0;
}

// Lists the cell, unless it is listed already.
void add_revisit(ivec2 cell) {
    uint bit = 1u << (cell_index(cell) % 32);
    if ((atomicOr(revisits_out[cell_index(cell) / 32], bit) & bit) != 0)
        return;
    int first;
    reserve(revisit_list_out, first, 1, REVISITS_PER_GROUP);
    revisits_out[u.first_revisit + first] = pack_place(cell, 1);
}

// ---- JOBS: a word for each work group of the passes in between ----

layout(binding = JOBS) restrict readonly buffer JobBlock { ListHeader job_lists[JOB_LISTS]; uint jobs[]; };
layout(binding = JOBS) restrict buffer JobBlockOut { ListHeader job_lists_out[JOB_LISTS]; uint jobs_out[]; };

void add_word(int list, uint word) {
    int first;
    reserve(job_lists_out[list], first, 1, 1);
    jobs_out[u.job_lists[list].first + first] = word;
}

bool has_job(int list) {
    return group_index() < job_lists[list].count;
}

uint own_word(int list) {
    return jobs[u.job_lists[list].first + group_index()];
}

struct Job {
    ivec2 place; // Of its square, in squares of that size.
    int level;
    int side;
    int parts;   // A bit for each layer to work on; or for merging, for each coarse level.
};

void add_job(int list, Job job) {
    add_word(list, uint(job.place.x | (job.place.y << 11) | (job.level << 22) | (job.side << 25) | (job.parts << 26)));
}

Job own_job(int list) {
    uint word = own_word(list);
    return Job(ivec2(bitfieldExtract(word, 0, 11), bitfieldExtract(word, 11, 11)), int(bitfieldExtract(word, 22, 3)),
               int(bitfieldExtract(word, 25, 1)), int(bitfieldExtract(word, 26, 6)));
}

#endif
