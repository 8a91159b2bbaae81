// What the horizontal pass leaves for the vertical one, in the work group's shared memory: one channel of one layer,
// over the tile and a reach above and below it.

const int ROW_COUNT = TILE_HEIGHT + 2 * REACH;
// Neighbouring invocations write neighbouring rows. With an odd pitch, those fall in different banks.
const int ROW_PITCH = TILE_WIDTH + 1;
const int ROW_TEXELS = ROW_COUNT * ROW_PITCH;

shared uvec4 row_terms[(FLOAT32 ? 2 : 1) * ROW_TEXELS];
shared uint row_guides[ROW_TEXELS];
shared uint row_alphas[ALPHA ? MAX_CHANNELS * ROW_TEXELS : 1];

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

int row_index(ivec2 texel) {
    return texel.y * ROW_PITCH + texel.x;
}

void store_terms(int index, Terms terms) {
    row_terms[index] = FLOAT32 ? floatBitsToUint(terms.real) : pack_terms(terms);
    if (FLOAT32)
        row_terms[index + ROW_TEXELS] = floatBitsToUint(terms.imaginary);
}

Terms load_terms(int index) {
    if (FLOAT32)
        return Terms(uintBitsToFloat(row_terms[index]), uintBitsToFloat(row_terms[index + ROW_TEXELS]));
    return unpack_terms(row_terms[index]);
}
