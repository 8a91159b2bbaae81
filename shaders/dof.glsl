// Storage for depth of field: the atlas of cells, the radii and the lists of tiles.
//
// Loops test at their end, since lavapipe runs a body once more than a test at its start asks for. But a loop that
// neighbouring invocations leave at different times, and whose sums are used, tests at its start: lavapipe 22.3 lets
// the early leavers' sums run on by a step otherwise.
// Unrolled code selects with mix(), not with ?: or &&. SwiftShader's time to compile doubles with each branch.
#include "common.glsl"

layout(constant_id = CONSTANT_ALPHA) const bool ALPHA = false;
layout(constant_id = CONSTANT_FLOAT32) const bool FLOAT32 = false;
layout(constant_id = CONSTANT_COUNTERS) const bool COUNTERS = false;

layout(binding = BINDING_UNIFORMS) uniform UniformBlock { Uniforms u; };
layout(binding = BINDING_ATLAS) uniform utexture2DArray atlas;
layout(binding = BINDING_ATLAS_OUT, rgba32ui) uniform restrict writeonly uimage2DArray atlas_out;
layout(binding = BINDING_RADII) uniform texture2D radii_image;
layout(binding = BINDING_TAPS) uniform utexture2D tap_image;
layout(binding = BINDING_WORK) restrict buffer WorkBlock { uint work[]; };

#define FOCUS_LAYER u.layout_.x
#define FILL_LAYER u.layout_.y

// ---- Counting traffic: fetches, wide fetches, stores, wide stores ----

uvec4 traffic = uvec4(0);

void count(uvec4 amount) {
    if (COUNTERS)
        traffic += amount;
}

void report_traffic() {
    if (COUNTERS)
        for (int i = 0; i < 4; ++i)
            atomicAdd(work[WORD_COUNTERS + i], traffic[i]);
}

// ---- Cells: eight numbers, as halves in one texel or as floats in two ----

struct Cell {
    vec4 a;
    vec4 b;
};

uvec2 to_halves(vec4 v) {
    return uvec2(packHalf2x16(v.xy), packHalf2x16(v.zw));
}

vec4 from_halves(uvec2 words) {
    return vec4(unpackHalf2x16(words.x), unpackHalf2x16(words.y));
}

Cell unpack_cell(uvec4 words) {
    return Cell(from_halves(words.xy), from_halves(words.zw));
}

// A cell that is not `valid` may hold anything, and reads as zero. It is still fetched, so it lies in the atlas.
Cell load_cell_if(bool valid, ivec4 page, ivec2 texel) {
    ivec3 at = page.xyz + ivec3(texel, 0);
    uvec4 first = mix(uvec4(0), texelFetch(atlas, at, 0), bvec4(valid));
    count(uvec4(1, 1, 0, 0));
    if (!FLOAT32)
        return unpack_cell(first);
    count(uvec4(1, 1, 0, 0));
    uvec4 second = mix(uvec4(0), texelFetch(atlas, at + ivec3(0, 0, u.layout_.z), 0), bvec4(valid));
    return Cell(uintBitsToFloat(first), uintBitsToFloat(second));
}

Cell load_cell(ivec4 page, ivec2 texel) {
    return load_cell_if(true, page, texel);
}

void store_cell(ivec4 page, ivec2 texel, vec4 a, vec4 b) {
    ivec3 at = page.xyz + ivec3(texel, 0);
    count(uvec4(0, 0, 1, 1));
    if (FLOAT32) {
        count(uvec4(0, 0, 1, 1));
        imageStore(atlas_out, at, floatBitsToUint(a));
        imageStore(atlas_out, at + ivec3(0, 0, u.layout_.z), floatBitsToUint(b));
    } else {
        a = clamp(a, -65504.0, 65504.0);
        b = clamp(b, -65504.0, 65504.0);
        imageStore(atlas_out, at, uvec4(to_halves(a), to_halves(b)));
    }
}

// A source cell is (colour, coverage) and (alpha, column of the tap image, share in front, share behind).
// A result cell is (colour, coverage) and (alpha, 1 - openness, ceiling or 0 for none, unused); see vertical.comp.

uvec4 load_taps(int column, int row) {
    count(uvec4(1, 1, 0, 0));
    return texelFetch(tap_image, ivec2(column, row), 0);
}

// ---- The frame, in quads of 2x2 pixels ----

ivec2 quad_pixel(ivec2 quad, int i) {
    return 2 * quad + ivec2(i & 1, i >> 1);
}

vec4 load_radii(ivec2 quad) {
    count(uvec4(1, 0, 0, 0));
    ivec2 inside = clamp(quad, ivec2(0), (u.viewport.zw - 1) >> 1);
    return mix(vec4(OUTSIDE), texelFetch(radii_image, inside, 0), bvec4(inside == quad));
}

vec4 load_colour(ivec2 pixel) {
    count(uvec4(1, 0, 0, 0));
    return texelFetch(colour_image, u.viewport.xy + clamp(pixel, ivec2(0), u.viewport.zw - 1), 0);
}

// A pixel's light as the atlas holds it: scaled, boosted and in range.
vec4 load_light(ivec2 pixel) {
    vec4 colour = positive_or_zero(load_colour(pixel));
    float brightest = max(colour.r, max(colour.g, colour.b));
    float scale = u.light.x + u.light.y * saturate(brightest * u.light.z + u.light.w);
    return vec4(min(colour.rgb * scale, FLOAT32 ? 1e30 : 65000.0), colour.a);
}

// All three primaries count alike: a blue light must keep its radius as a green one does.
float brightness(vec3 colour) {
    return (colour.r + colour.g + colour.b) * (1.0 / 3.0);
}

// A weight for guessing at hidden surfaces. A highlight beside an occluder seldom goes on behind it.
float unless_highlight(vec3 light) {
    float exposed = min(4 * brightness(light), 1e4);
    return 1 / (1 + exposed * exposed / 2);
}

// The shares of four pixels that are in front of a layer or in it, and that are behind it.
vec4 share_not_in_front(vec4 ramps, vec4 radii) {
    return saturate(radii * ramps.x + ramps.y);
}

vec4 share_behind(vec4 ramps, vec4 radii) {
    return saturate(radii * ramps.z + ramps.w);
}

// ---- Tiles ----

// A page has a border of texels that lie wholly off the viewport.
ivec2 page_size(int level) {
    return ((u.viewport.zw - 1) >> level) + 4;
}

ivec2 page_tiles(int level) {
    return (page_size(level) + TILE - 1) / TILE;
}

ivec2 screen_tiles() {
    return (u.viewport.zw + SCREEN_TILE - 1) / SCREEN_TILE;
}

int screen_tile_word(ivec2 tile) {
    return WORD_SCREEN_TILES + (tile.y * screen_tiles().x + tile.x) * SCREEN_TILE_WORDS;
}

// Bits of a tile's flag: light of the layer reaches it; pixels of the layer lie in it.
const uint TILE_ACTIVE = 1;
const uint TILE_OCCUPIED = 2;

int flag_word(int first_word, int level, ivec2 tile) {
    return first_word + tile.y * page_tiles(level).x + tile.x;
}

bool is_active(int first_word, int level, ivec2 tile) {
    ivec2 inside = clamp(tile, ivec2(0), page_tiles(level) - 1);
    return work[flag_word(first_word, level, inside)] * uint(inside == tile) != 0;
}

struct Job {
    int layer;
    ivec2 tile;
};

void append_job(int list, Job job) {
    int header = list * HEADER_WORDS;
    uint index = atomicAdd(work[header + HEADER_COUNT], 1);
    work[work[header + HEADER_START] + index] = uint(job.layer << 26 | job.tile.y << 13 | job.tile.x);
    uint width = work[header];
    if (index % width == 0) {
        atomicAdd(work[header + 1], 1);
        atomicAdd(work[header + HEADER_PACKED + 1], 1);
    }
}

uint group_index() {
    return gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x;
}

// False for the few groups that round a list up to a rectangle.
bool take_job(int list, uint index, out Job job) {
    int header = list * HEADER_WORDS;
    uint total = work[header + HEADER_COUNT];
    int word = int(work[work[header + HEADER_START] + min(index, total - 1)]);
    job = Job(word >> 26, ivec2(word, word >> 13) & 0x1fff);
    return index < total;
}

// The first and last texel that may be read along `axis` from an active tile. Past them there is no coverage, and
// whatever the last texel holds goes on.
ivec2 valid_span(Job job, ivec2 axis) {
    int flags = u.layers[job.layer].work.x;
    int level = u.layers[job.layer].page.w;
    int before = is_active(flags, level, job.tile - axis) ? (is_active(flags, level, job.tile - 2 * axis) ? 2 : 1) : 0;
    int after = is_active(flags, level, job.tile + axis) ? (is_active(flags, level, job.tile + 2 * axis) ? 2 : 1) : 0;
    int tile = axis.x != 0 ? job.tile.x : job.tile.y;
    int size = axis.x != 0 ? page_size(level).x : page_size(level).y;
    return ivec2((tile - before) * TILE, min((tile + after + 1) * TILE, size) - 1);
}

// `masks` says which of the 2x2 layer tiles under the screen tile hold results.
Cell load_result(int index, ivec4 page, ivec2 texel, ivec2 tile, uvec4 masks) {
    bvec2 next = greaterThanEqual(texel, ((tile * SCREEN_TILE >> page.w) & -TILE) + TILE);
    uvec4 bits = (masks >> index & 1) << uvec4(0, 1, 2, 3);
    uint own = mix(1u, 2u, next.x) << mix(0, 2, next.y);
    return load_cell_if(((bits.x | bits.y | bits.z | bits.w) & own) != 0, page, texel);
}
