// How bright the defocused pixels of a region are. CELLS has this for each cell, and PYRAMID for larger squares.

// Each sum is over the region's area. The second pair weighs pixels the more the farther they are.
struct Metering {
    float light;
    float weight;
    float far_light;
    float far_weight;
};

// The top half of a float keeps its range, and has the precision that a threshold needs.
uint pack_top_halves(float a, float b) {
    const uint ROUNDING = 0x8000;
    return floatBitsToUint(a) + ROUNDING >> 16 | floatBitsToUint(b) + ROUNDING & 0xffff0000u;
}

vec2 unpack_top_halves(uint word) {
    return uintBitsToFloat(uvec2(word << 16, word & 0xffff0000u));
}

// Meterings add, so passes carry them as vectors in the order of the struct.
uvec2 pack_metering(vec4 sums) {
    return uvec2(pack_top_halves(sums.x, sums.y), pack_top_halves(sums.z, sums.w));
}

vec4 unpack_metering(uvec2 words) {
    return vec4(unpack_top_halves(words.x), unpack_top_halves(words.y));
}

Metering as_metering(vec4 sums) {
    return Metering(sums.x, sums.y, sums.z, sums.w);
}

struct Cell {
    vec4 metering;
    float peak;   // The brightness of its brightest defocused pixel.
    float radius; // The signed radius of its brightest pixels.
};

uvec4 pack_cell(Cell cell) {
    return uvec4(pack_metering(cell.metering), floatBitsToUint(cell.peak), floatBitsToUint(cell.radius));
}

Cell unpack_cell(uvec4 words) {
    return Cell(unpack_metering(words.xy), uintBitsToFloat(words.z), uintBitsToFloat(words.w));
}

// The pyramid's levels lie in a row, from the finest.
ivec2 pyramid_size(int level) {
    return (u.size - 1 >> level) + 1;
}

ivec2 pyramid_texel(int level, ivec2 texel) {
    // Level L starts after W (1 - 2^(BASE - L)) texels, where W is twice the base's width, rounded up to halve evenly.
    int row = pyramid_size(PYRAMID_TOP).x << PYRAMID_TOP - PYRAMID_BASE + 1;
    return texel + ivec2(row - (row >> level - PYRAMID_BASE), 0);
}
