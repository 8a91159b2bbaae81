#version 450
#extension GL_GOOGLE_include_directive : require
// The vertical pass of a tile's layers, and each one's sum over its channels. The layers are laid over one another as
// they are finished, front to back, so only their stack is stored.
#include "frame.glsl"
#include "packet.glsl"
#include "schedule.glsl"
#include "rows.glsl"
#include "stacks.glsl"

layout(local_size_x = TILE_WIDTH, local_size_y = TILE_HEIGHT / OUTPUTS) in;
layout(push_constant) uniform PassBlock { ListPass pass; };
layout(binding = ROWS) uniform utexture2DArray rows_image;
layout(binding = GUIDES) uniform utexture2DArray guides_image;
// The coarse stage binds COARSE here.
layout(binding = STACKS, rg32ui) uniform restrict writeonly uimage2DArray stacks_image;

// Where less of the lens than this can see a layer, the layer is not made up to it, or its rounding errors would show.
const float LEAST_VISIBLE = 0.02;

ivec2 local;  // This invocation's first output, in the tile.
ivec3 slots;  // Of the present layer: in the tile above, this one and the one below; or -1.

// Where the row `y` from the first output lies, if a slot has `tiles_in_slot` tiles. Returns false if it has no slot.
bool find_row(int y, int tiles_in_slot, int tile, out ivec2 texel) {
    int row = local.y + y;
    int slot = mix(mix(slots.y, slots.x, row < 0), slots.z, row >= TILE_HEIGHT);
    texel = tile_in_rows(max(slot, 0) * tiles_in_slot + tile) + ivec2(local.x, row & TILE_HEIGHT - 1);
    return slot >= 0;
}

Terms load_terms(int y, int channel) {
    ivec2 texel;
    uint exists = uint(find_row(y, u.channel_count, channel, texel));
    count_fetch(true);
    uvec4 words = texelFetch(rows_image, ivec3(texel, 0), 0) * exists;
    if (FLOAT32)
        return Terms(uintBitsToFloat(words), uintBitsToFloat(texelFetch(rows_image, ivec3(texel, 1), 0) * exists));
    return unpack_terms(words);
}

vec2 load_pair(int y, int slice, vec2 missing) {
    ivec2 texel;
    bool exists = find_row(y, 1, 0, texel);
    count_fetch(false);
    return mix(missing, unpack_pair(texelFetch(guides_image, ivec3(texel, slice), 0).x), bvec2(exists));
}

// For each output: of what the layer does not cover round it, the share that lies behind the layer.
vec4 find_openness(int table, int reach, int side) {
    const vec2 ALL_IN_FRONT = vec2(1, 0);
    mat2x4 shares = mat2x4(0);
    Window window = EMPTY_WINDOW;
    int y = -reach;
    do {
        window = slide(window, vec2(taps.rungs[table].guide[tap_index(y, reach, side)].zw[side], 0));
        shares += outerProduct(window.real, load_pair(y, 0, ALL_IN_FRONT));
    } while (++y < reach + OUTPUTS);
    return shares[1] / max(shares[0] + shares[1], 1e-7);
}

// For each output: the layer's blurred colour and coverage, and its alpha.
void sum_channels(int table, int reach, int side, out mat4 sums, out vec4 alphas) {
    sums = mat4(0);
    alphas = vec4(0);
    int channel = 0;
    do {
        Window window = EMPTY_WINDOW;
        int y = -reach;
        do {
            window = slide(window, taps.rungs[table].channels[channel][tap_index(y, reach, side)].zw);
            Terms terms = load_terms(y, channel);
            add_real_parts(sums, terms.real, terms.imaginary, window);
            if (ALPHA)
                alphas += mat2x4(window.real, -window.imaginary) * load_pair(y, 1 + channel, vec2(0));
        } while (++y < reach + OUTPUTS);
    } while (++channel < taps.rungs[table].channel_count);
}

void run() {
    Job job;
    bool wanted = take_job(pass.list, job);
    local = ivec2(gl_LocalInvocationID.xy) * ivec2(1, OUTPUTS);
    Level level = u.levels[job.level];
    Stack stacks[OUTPUTS];
    [[unroll]] for (int i = 0; i < OUTPUTS; ++i)
        stacks[i] = NO_STACK;

    uint pending = load_tile(job.level, job.side, job.place).reached;
    if (pending != 0)
        do {
            int layer = job.side == FAR ? findLSB(pending) : findMSB(pending);
            [[unroll]] for (int i = 0; i < 3; ++i) {
                Tile tile = load_tile(job.level, job.side, job.place + ivec2(0, i - 1));
                slots[i] = mix(-1, slot_of(tile, layer), (tile.in_rows >> layer & 1) != 0);
            }
            int rung = level.first_rung + layer;
            int table = level.first_table + layer;
            int reach = taps.rungs[table].reach.y;
            mat4 sums;
            vec4 alphas;
            sum_channels(table, reach, job.side, sums, alphas);
            vec4 openness = find_openness(table, reach, job.side);
            [[unroll]] for (int i = 0; i < OUTPUTS; ++i) {
                float coverage = max(sums[i].a, 0);
                Stack blurred =
                    Stack(max(vec4(sums[i].rgb, alphas[i]), 0), coverage, coverage * vec2(rung, rung * rung));
                float visible = max(visible_share(vec4(coverage), openness)[i], LEAST_VISIBLE);
                stacks[i] = add(stacks[i], blurred, (1 - stacks[i].opacity) / visible);
            }
            pending &= ~(1u << layer);
        } while (pending != 0);

    [[unroll]] for (int i = 0; i < OUTPUTS; ++i) {
        ivec2 texel = job.place * TILE_SIZE + local + ivec2(0, i);
        if (wanted && is_inside(texel, level.size))
            store_packet(stacks_image, level.page + texel, job.side, pack_stack(stacks[i]));
    }
}
