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

uint pack_place(ivec2 place) {
    return uint(place.x) | (uint(place.y) << 16);
}

ivec2 unpack_place(uint word) {
    return ivec2(word & 0xffffu, word >> 16);
}

// ---- EDGES: the quads that a silhouette may run through. A byte for each cell comes before the list. ----

const int EDGES_PER_GROUP = 16;
layout(binding = EDGES) restrict readonly buffer EdgeBlock { ListHeader edge_list; uint edges[]; };
layout(binding = EDGES) restrict buffer EdgeBlockOut { ListHeader edge_list_out; uint edges_out[]; };

// The byte has a bit for each quad that is listed, and one that says that a thin thing's depth ends near the cell.
const int ALL_QUADS = 15, NEAR_A_DASH = 16;

bool is_near_a_dash(ivec2 cell) {
    int index = cell.y * grid_of(CELL).x + cell.x;
    return ((edges[index >> 2] >> (8 * (index & 3))) & NEAR_A_DASH) != 0;
}

// Lists those of a cell's quads that are not listed already.
void add_edges(ivec2 cell, int bits) {
    int index = cell.y * grid_of(CELL).x + cell.x, shift = 8 * (index & 3);
    int quads = bits & ALL_QUADS & ~int(atomicOr(edges_out[index >> 2], uint(bits << shift)) >> shift);
    if (quads == 0)
        return;
    int next;
    reserve(edge_list_out, next, bitCount(quads), EDGES_PER_GROUP);
    [[unroll]] for (int q = 0; q < 4; ++q)
        if ((quads & (1 << q)) != 0)
            edges_out[u.first_edge + next++] = pack_place(corner_of(cell, q));
}

// ---- REVISITS: the cells that have a light or a mixed pixel. A bit for each cell comes before the list. ----

const int REVISITS_PER_GROUP = 64;
layout(binding = REVISITS) restrict readonly buffer RevisitBlock { ListHeader revisit_list; uint revisits[]; };
layout(binding = REVISITS) restrict buffer RevisitBlockOut { ListHeader revisit_list_out; uint revisits_out[]; };

bool is_revisited(ivec2 cell) {
    uint index = uint(cell.y * grid_of(CELL).x + cell.x);
    return (revisits_out[index / 32] & (1u << (index % 32))) != 0;
}

// Lists the cell, unless it is listed already.
void add_revisit(ivec2 cell) {
    uint index = uint(cell.y * grid_of(CELL).x + cell.x);
    uint bit = 1u << (index % 32);
    if ((atomicOr(revisits_out[index / 32], bit) & bit) != 0)
        return;
    int first;
    reserve(revisit_list_out, first, 1, REVISITS_PER_GROUP);
    revisits_out[u.first_revisit + first] = pack_place(cell);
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
