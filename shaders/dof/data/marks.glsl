// MARKS says what the frame holds, and where. It has a word for each tile of the screen. Then, for each level, it has a
// word for each mark of 4x4 texels, with a bit for each of the level's layers that has pixels there.
#ifndef PHASOR_MARKS_GLSL
#define PHASOR_MARKS_GLSL
#include "ladder.glsl"

struct FrameMarks {
    uint brightest; // The bits of a float that no working colour passes.
    uint levels;    // A bit for each level that has any pixel.
};

layout(binding = MARKS) restrict readonly buffer MarkBlock { FrameMarks frame_marks; uint marks[]; };
layout(binding = MARKS) restrict buffer MarkBlockOut { FrameMarks frame_marks_out; uint marks_out[]; };

// Bits of a tile's word.
const uint HOLDS_SHARP = 1;      // Pixels in focus.
const uint HOLDS_NEAR = 2;       // Pixels with a share in a near layer,
const uint HOLDS_FAR = 4;        // or in a far one.
const uint HOLDS_SOFT = 8;       // The focus layer spreads light in the tile,
const uint HOLDS_SOFTER = 16;    // and by more than one pixel.
const uint HOLDS_SHEET = 32;     // Pixels of the sheet, or their light in the focus layer.
const uint ALPHA_NOT_ONE = 64;   // Unless both of these are set, the tile's alpha is known without reading it.
const uint ALPHA_NOT_ZERO = 128;

// A mark has the near side's layers in its low half, and the far side's in its high half. Both count from the focus.
const int SIDE_BITS = 16;

int layers_on_side(uint mark, int side) {
    return int(bitfieldExtract(mark, side * SIDE_BITS, FINE_LAYERS));
}

int mark_index(int level, ivec2 mark) {
    return u.levels[level].first_mark + mark.y * u.levels[level].marks_per_row + mark.x;
}

// The layers of a level that have pixels in a square of `side` pixels, or within `margin` of it.
uint layers_near(int level, ivec2 first_pixel, int side, int margin) {
    const int AT_ONCE = 4; // Loads that do not wait for one another.
    if ((frame_marks.levels & (1u << level)) == 0)
        return 0;
    ivec2 first = square_at(first_pixel - margin, MARK << level);
    ivec2 last = square_at(first_pixel + side - 1 + margin, MARK << level);
    uint layers = 0;
    for (int y = first.y; y <= last.y; ++y)
        for (int x = first.x; x <= last.x; x += AT_ONCE)
            [[unroll]] for (int i = 0; i < AT_ONCE; ++i)
                layers |= marks[mark_index(level, ivec2(min(x + i, last.x), y))];
    return layers;
}

// What the layers multiply working colour by, so that halves hold a dim frame as well as they do a bright one. It is a
// power of two, and so changes no digit. The brightest pixel leaves room for a sheet's light on top of it.
float layer_gain() {
    const float BRIGHTEST_STORED = 8192, LEAST_GAIN = 0.5, GREATEST_GAIN = exp2(24.0);
    float brightest = max(uintBitsToFloat(frame_marks.brightest), BRIGHTEST_STORED / GREATEST_GAIN);
    return FLOAT32 ? 1 : max(BRIGHTEST_STORED / brightest, LEAST_GAIN);
}

#endif
