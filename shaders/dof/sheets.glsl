// A sheet is blurred layers laid over one another. COARSE holds one for each coarse level and side. SHEETS holds the
// five that are composed: the fine level's two, the coarse levels' merged two, and the guess.

// Sheets add, so all of a texel's fields are multiplied by its opacity.
struct Sheet {
    vec4 light;
    float opacity;
    // The first two moments of how many rungs from the focus it lies. Lights find from them how much is in front.
    vec2 moments;
};

const Sheet NO_SHEET = Sheet(vec4(0), 0, vec2(0));

const float WIDEST_SPREAD = 8; // Rungs.

Sheet add(Sheet sum, Sheet sheet, float weight) {
    return Sheet(sum.light + sheet.light * weight, sum.opacity + sheet.opacity * weight,
                 sum.moments + sheet.moments * weight);
}

Sheet over(Sheet front, Sheet back) {
    return add(front, back, 1 - front.opacity);
}

// The opacity is stored as its root, which keeps the faint edge of a bright disc precise.
Packet pack_sheet(Sheet sheet) {
    float inverse = 1 / max(sheet.opacity, 1e-9);
    vec2 moments = sheet.moments * inverse;
    float spread = sqrt(max(moments.y - moments.x * moments.x, 0));
    return Packet(sheet.light * inverse, to_field(sqrt(max(sheet.opacity, 0)), 0, 10) |
                                             to_field(moments.x / MAX_RUNGS, 10, 7) |
                                             to_field(spread / WIDEST_SPREAD, 17, 5));
}

Sheet unpack_sheet(Packet packet) {
    float root = from_field(packet.tag, 0, 10);
    float mean = from_field(packet.tag, 10, 7) * MAX_RUNGS;
    float spread = from_field(packet.tag, 17, 5) * WIDEST_SPREAD;
    float opacity = root * root;
    return Sheet(packet.colour * opacity, opacity, vec2(mean, mean * mean + spread * spread) * opacity);
}

// The sheets in the order of composing: those behind the focus layer from the front, and those before it from the back.
const int SHEET_GUESS = 0;
const int SHEET_FAR_FINE = 1;
const int SHEET_FAR_COARSE = 2;
const int SHEET_NEAR_FINE = 3;
const int SHEET_NEAR_COARSE = 4;

bool is_fine(int sheet) {
    return sheet == SHEET_GUESS ? u.guess_level == FINE_LEVEL : sheet % 2 == 1;
}

// Where a sheet starts in SHEETS: x, y and slice. The sheets of cells each take a quarter of their slice.
ivec3 sheet_page(int sheet) {
    return is_fine(sheet) ? ivec3(0, 0, sheet == SHEET_GUESS ? FINE_GUESS : sheet == SHEET_FAR_FINE ? FAR : NEAR)
                          : ivec3(corner_of(ivec2(0), sheet / 2) * cell_count(), CELL_SHEETS);
}
