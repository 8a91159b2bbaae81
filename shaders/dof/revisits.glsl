// REVISITS: the cells that must be halved again. After the count come two bits for each cell, and then the list.

#ifdef APPENDS_REVISITS
#define REVISITS_ACCESS
#else
#define REVISITS_ACCESS readonly
#endif

layout(binding = REVISITS) restrict REVISITS_ACCESS buffer RevisitBlock {
    uint revisit_count;
    uint revisits[];
};

// The reasons for which a cell is listed. Only a cell with a light has an entry in THRESHOLDS.
const uint FOR_EDGE = 1;
const uint FOR_LIGHT = 2;
const uint ANY_REASON = 3;

// The word that holds a cell's reasons, and their first bit in it.
ivec2 reasons_place(ivec2 cell) {
    int index = cell.y * cell_count().x + cell.x;
    return ivec2(index / REASONS_IN_WORD, index % REASONS_IN_WORD * (32 / REASONS_IN_WORD));
}

bool has_reason(ivec2 cell, uint reason) {
    ivec2 place = reasons_place(cell);
    return (revisits[place.x] >> place.y & reason) != 0;
}

#ifdef APPENDS_REVISITS
layout(binding = REVISIT_GROUPS) restrict buffer RevisitGroupBlock { uint revisit_groups[GROUP_COUNT_WORDS]; };

// Lists the cell, unless it is listed already.
void revisit(ivec2 cell, uint reason) {
    ivec2 place = reasons_place(cell);
    if ((atomicOr(revisits[place.x], reason << place.y) >> place.y & ANY_REASON) != 0)
        return;
    uint before = atomicAdd(revisit_count, 1);
    revisits[u.first_revisit + before] = pack_place(cell);
    make_room(revisit_groups, before, before + 1);
}
#endif
