// How bright a region is. CELLS has this for each cell, and PYRAMID for larger squares.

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

// A pixel weighs 2^this times as much in the far metering for each rung that it lies farther.
const float FAR_BIAS = 2;
// Brighter pixels are metered as this, so that their weighted sums stay finite.
const float BRIGHTEST_METERED = 1e15;

// A cell's sums so far.
struct Meter {
    Cell sums;
    float radius_weight;
};

const Meter EMPTY_METER = Meter(Cell(vec4(0), 0, 0), 0);

void add_to_meter(inout Meter meter, vec4 lights, vec4 weights, vec4 radii) {
    lights = min(lights, BRIGHTEST_METERED);
    vec4 positions = ladder_position(radii);
    vec4 far_weights = weights * exp2(FAR_BIAS * positions);
    meter.sums.metering += vec4(dot(lights, weights), sum_of(weights), dot(lights, far_weights), sum_of(far_weights));
    lights *= weights * abs(sign(positions));
    meter.sums.peak = max(meter.sums.peak, largest(lights));
    meter.sums.radius += dot(lights * lights, radii);
    meter.radius_weight += dot(lights, lights);
}

Cell read_meter(Meter meter) {
    return Cell(meter.sums.metering / (CELL * CELL), meter.sums.peak,
                meter.sums.radius / max(meter.radius_weight, 1e-30));
}

// The sheet's cells lie below the frame's.
ivec3 cell_texel(ivec2 cell, int plane) {
    return ivec3(cell.x, cell.y + plane * cell_count().y, 0);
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
