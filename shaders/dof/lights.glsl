// Lights: what stands out in a cell, taken from the layers to be drawn at full resolution.

// A pixel leaves the layers as its brightness goes from this many times its surroundings' to twice as many. Lower
// values draw more lights, which takes time; higher ones leave the edges of a light behind, as a soft skirt.
const float STANDS_OUT = 3;

float share_standing_out(float light, float threshold) {
    return saturate(light / threshold - 1);
}

// What rank_lights.comp finds for a cell. THRESHOLDS holds it.
struct Candidate {
    float threshold;
    float radius;
    float rank; // From 0, too faint to be drawn, to RANKS - 1.
};

uvec2 pack_candidate(Candidate candidate) {
    return uvec2(floatBitsToUint(candidate.threshold),
                 packSnorm2x16(vec2(candidate.radius / MAX_RADIUS, candidate.rank / RANKS)));
}

Candidate unpack_candidate(uvec2 words) {
    vec2 scaled = unpackSnorm2x16(words.y);
    return Candidate(uintBitsToFloat(words.x), scaled.x * MAX_RADIUS, scaled.y * RANKS);
}

struct Light {
    vec3 energy;
    float radius;
    vec2 centre;   // In pixels, from the centre of its cell's first pixel.
    vec3 covariance; // Of its pixels' places: xx, yy and xy.
};

const float LAST_PIXEL = CELL - 1;
const float LARGEST_VARIANCE = LAST_PIXEL * LAST_PIXEL / 4;

// Each of the energy's floats gives up its last byte to a term of the covariance.
uvec4 pack_light(Light light) {
    uvec3 spread = uvec3(ivec3(round(clamp(light.covariance / LARGEST_VARIANCE, -1, 1) * 127))) & 0xffu;
    uint place =
        packUnorm4x8(vec4(light.centre / LAST_PIXEL, 0, 0)) | packSnorm2x16(vec2(0, light.radius / MAX_RADIUS));
    return uvec4(floatBitsToUint(light.energy) & ~0xffu | spread, place);
}

Light unpack_light(uvec4 words) {
    return Light(uintBitsToFloat(words.xyz & ~0xffu), unpackSnorm2x16(words.w).y * MAX_RADIUS,
                 unpackUnorm4x8(words.w).xy * LAST_PIXEL,
                 vec3(ivec3(words.xyz << 24) >> 24) * (LARGEST_VARIANCE / 127));
}

// The width of a one-pixel light's rim, in pixels. Under 1 the outline is jagged, and its energy follows the grid.
const float RIM = 1.2;
const float WIDEST_RIM = 8; // Of any light.

// How far a light's disc goes on each axis, without its rim.
vec2 disc_extent(float radius) {
    return abs(radius) * u.light_reach * u.aperture_scale;
}

// The first and last screen tile that a light in this cell can reach, wherever in it the light lies.
ivec4 tiles_in_reach(ivec2 cell, float radius) {
    vec2 reach = disc_extent(radius) + WIDEST_RIM / 2;
    ivec4 pixels = ivec4(floor(vec4(cell.xyxy * CELL) + vec4(-reach, reach + LAST_PIXEL)));
    return clamp(pixels, ivec4(0), u.size.xyxy - 1) / SCREEN_TILE;
}

// ---- WASHES: lights of much the same radius, whose discs cover a screen tile wholly ----

struct Wash {
    vec3 level; // What they add to each pixel.
    float radius;
};

// What LIGHT_RANGES holds for a screen tile.
struct TileLights {
    uint first, count; // Entries of LIGHT_LISTS.
    int washes;
};

uvec2 pack_tile_lights(TileLights lights) {
    return uvec2(lights.first, lights.count << 3 | lights.washes);
}

TileLights unpack_tile_lights(uvec2 words) {
    return TileLights(words.x, words.y >> 3, int(words.y & 7));
}

// ---- LIGHT_BLOCKS: which cells have a light ----

struct LightBlock {
    uint cells[2];      // A bit for each, in reading order.
    uint largest_radius; // Rounded up.
};

ivec2 light_block_count() {
    return (cell_count() + LIGHT_BLOCK - 1) / LIGHT_BLOCK;
}

int light_block_index(ivec2 block, int plane) {
    return (plane * light_block_count().y + block.y) * light_block_count().x + block.x;
}

// An entry of LIGHT_LISTS is a light's cell and its plane.
uint pack_entry(ivec3 light) {
    return pack_place(light.xy) | uint(light.z) << 31;
}

ivec3 unpack_entry(uint word) {
    return ivec3(unpack_place(word & 0x7fffffffu), word >> 31);
}
