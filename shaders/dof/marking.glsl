// Notes in MARKS what a cell's pixels are.
#define MARKS_ACCESS
#include "marks.glsl"

struct Contents {
    uvec2 rungs;   // For each side, a bit for each rung that has a share of them. Bit 0 is the focus layer's.
    float least;   // The smallest radius,
    float softest; // and the largest that has a share in the focus layer.
};

const Contents NO_CONTENTS = Contents(uvec2(0), MAX_RADIUS, 0);

uint union_of(uvec4 bits) {
    return bits.x | bits.y | bits.z | bits.w;
}

Contents with_pixels(Contents contents, vec4 radii) {
    vec4 positions = abs(ladder_position(radii));
    uvec4 bits = uvec4(ivec4(1) << ivec4(positions) | ivec4(1) << ivec4(ceil(positions)));
    bvec4 near = lessThan(radii, vec4(0));
    return Contents(contents.rungs | uvec2(union_of(mix(uvec4(0), bits, near)), union_of(mix(bits, uvec4(0), near))),
                    min(contents.least, smallest(abs(radii))),
                    max(contents.softest, largest(mix(vec4(0), abs(radii), lessThan(positions, vec4(1))))));
}

bool is_defocused(Contents contents) {
    return (contents.rungs[NEAR] | contents.rungs[FAR]) > 1;
}

// Most cells find their bits set already, and so do not queue for the word.
void set_mark(int index, uint bits) {
    if ((marks[index] & bits) != bits)
        atomicOr(marks[index], bits);
}

// Sets the bits in every square of 2^shift pixels that lies within `margin` of the cell.
void set_marks_near(ivec2 cell, int margin, int shift, int first_word, int words_per_row, uint bits) {
    ivec2 first = max(cell * CELL - margin, 0) >> shift;
    ivec2 last = min(cell * CELL + CELL - 1 + margin, u.size - 1) >> shift;
    ivec2 at = first;
    do {
        set_mark(first_word + at.y * words_per_row + at.x, bits);
        at = at.x < last.x ? at + ivec2(1, 0) : ivec2(first.x, at.y + 1);
    } while (at.y <= last.y);
}

int level_of(int rung) {
    int past_fine = rung - u.levels[CELL_LEVEL].first_rung;
    return past_fine < 0 ? FINE_LEVEL : CELL_LEVEL + int((float(past_fine) + 0.5) / u.ladder.rungs_per_octave);
}

void set_level_marks(ivec2 cell, int level, uint bits) {
    int tent_overhang = level == FINE_LEVEL ? 0 : 1 << level - 1;
    set_marks_near(cell, tent_overhang, level + findLSB(MARK), u.levels[level].first_mark,
                   u.levels[level].marks_per_row, bits);
}

void mark_layers(ivec2 cell, uvec2 rungs) {
    uint pending = (rungs[NEAR] | rungs[FAR]) & ~1u;
    if (pending != 0)
        do {
            int index = level_of(findLSB(pending));
            Level level = u.levels[index];
            uint own = (1u << level.rung_count) - 1 << level.first_rung;
            uvec2 layers = (rungs & own) >> level.first_rung;
            set_level_marks(cell, index, layers[NEAR] | layers[FAR] << MARK_SIDE_BITS);
            pending &= ~own;
        } while (pending != 0);
}

void mark_cell(ivec2 cell, Contents contents) {
    uvec2 rungs = contents.rungs;
    mark_layers(cell, rungs);
    int spread = contents.softest > SHARP ? focus_spread(contents.softest) : 0;
    uint soft = (1u << spread) - 1 << FIRST_SPREAD_BIT;
    uint bits = (contents.least <= SHARP ? HOLDS_SHARP : 0) | soft | (rungs[NEAR] > 1 ? HOLDS_NEAR : 0) |
                (rungs[FAR] > 1 ? HOLDS_FAR : 0) |
                ((rungs[NEAR] | rungs[FAR]) >> u.levels[CELL_LEVEL].first_rung != 0 ? HOLDS_COARSE : 0);
    if ((frame_contents & bits) != bits)
        atomicOr(frame_contents, bits);
    set_mark(screen_tile_index(cell * CELL / SCREEN_TILE), bits);
    set_marks_near(cell, spread, findLSB(SCREEN_TILE), 0, screen_tile_count().x, soft);
}
