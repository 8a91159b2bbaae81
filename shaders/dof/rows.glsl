// What the horizontal pass leaves for the vertical one. A slot is one layer's tile: in ROWS a tile for each channel,
// and in GUIDES one for the guide, with the channels' alpha in further slices.
#include "../complex/window.glsl"

layout(binding = TAPS) uniform TapBlock { Taps taps; };

ivec2 tile_in_rows(int index) {
    return ivec2(index & (1 << u.slot_row_shift) - 1, index >> u.slot_row_shift) * TILE_SIZE;
}

int slot_of(Tile tile, int layer) {
    return tile.first_slot + bitCount(tile.in_rows & (1u << layer) - 1);
}

// In front of the focus the aperture is turned by half a turn.
int tap_index(int offset, int reach, int side) {
    return mix(TAP_COUNT - 1, MAX_REACH + offset * (2 * side - 1), offset <= reach);
}

// One channel's complex colour and coverage.
struct Terms {
    vec4 real;
    vec4 imaginary;
};

// A GPU may flush halves under 6e-5 to zero. So coverage is stored this many times larger, and so is a faint colour;
// the last bit of the imaginary coverage, which matters least, says whether it is.
const float LIFT = 16384;
const uint FAINT_BIT = 1u << 16;

// Packing may truncate, which would darken the picture. A value that is already a half is packed exactly.
vec4 round_to_half(vec4 value) {
    const uint DROPPED_BITS = (1u << 13) - 1;
    return uintBitsToFloat(floatBitsToUint(value) + DROPPED_BITS / 2 & ~DROPPED_BITS);
}

uvec4 pack_terms(Terms terms) {
    bool faint = largest(max(abs(terms.real.rgb), abs(terms.imaginary.rgb))) < 2;
    vec4 scale = vec4(vec3(mix(1, LIFT, faint)), LIFT);
    vec4 real = round_to_half(terms.real * scale);
    vec4 imaginary = round_to_half(terms.imaginary * scale);
    return uvec4(packHalf2x16(real.rg), packHalf2x16(real.ba), packHalf2x16(imaginary.rg),
                 packHalf2x16(imaginary.ba) & ~FAINT_BIT | uint(faint) * FAINT_BIT);
}

Terms unpack_terms(uvec4 words) {
    vec4 scale = vec4(vec3(mix(1, 1 / LIFT, (words.w & FAINT_BIT) != 0)), 1 / LIFT);
    return Terms(vec4(unpackHalf2x16(words.x), unpackHalf2x16(words.y)) * scale,
                 vec4(unpackHalf2x16(words.z), unpackHalf2x16(words.w & ~FAINT_BIT)) * scale);
}

// The guide's shares in front and behind, or a channel's complex alpha.
uint pack_pair(vec2 pair) {
    return packHalf2x16(round_to_half(clamp(pair, -2, 2).xyxy * LIFT).xy);
}

vec2 unpack_pair(uint word) {
    return unpackHalf2x16(word) / LIFT;
}
