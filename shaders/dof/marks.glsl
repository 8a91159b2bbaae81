// MARKS: what the frame holds, and where. It has a word for the frame, one for each screen tile, and then for each
// level one for each mark, with a bit for each of the level's layers.

layout(binding = MARKS) restrict MARKS_ACCESS buffer MarkBlock {
    uint frame_contents;
    uint marks[];
};

// Bits of the frame's word and of a screen tile's.
const uint HOLDS_SHARP = 1;  // Pixels in focus.
const uint HOLDS_NEAR = 2;   // Pixels with a share in a near layer,
const uint HOLDS_FAR = 4;    // or in a far one,
const uint HOLDS_COARSE = 8; // or in a layer above the fine level.
const uint HOLDS_SHEET = 16; // Pixels of the second sheet, or their light in the focus layer.
// From here, a bit for each pixel of distance over which the focus layer's light spreads into the tile.
const int FIRST_SPREAD_BIT = 5;

// A mark has the near side's layers in its low half, and the far side's in its high half. Both count from the focus.
const int MARK_SIDE_BITS = 16;
// On a coarse level, this bit says that the sheet has a part in the mark's texels.
const uint MARK_HAS_SHEET = 1u << MARK_SIDE_BITS - 1;

uint layers_on_side(uint mark, int side) {
    return mark >> side * MARK_SIDE_BITS & (1u << FINE_RUNGS) - 1;
}

ivec2 mark_count(int level) {
    return (u.levels[level].size + MARK - 1) / MARK;
}

int mark_index(int level, ivec2 mark) {
    return u.levels[level].first_mark + mark.y * u.levels[level].marks_per_row + mark.x;
}

// Off the level, the edge repeats, which adds nothing to a union that holds the edge already.
uint load_mark(int level, ivec2 mark) {
    return marks[mark_index(level, clamp(mark, ivec2(0), mark_count(level) - 1))];
}
