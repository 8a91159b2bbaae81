// The complex passes of a tile's layers. For each channel of each layer, the work group makes the horizontal pass into
// its shared memory, and then the vertical pass out of it. Layers are laid over one another as they are finished, front
// to back, so only their stack is stored. VARIANT is the stage.
//
// The includer defines REACH; RUN, the texels of a row that an invocation makes in the horizontal pass; and DROP, the
// texels of a column that it makes in the vertical one.
#include "frame.glsl"
#include "packet.glsl"
#include "schedule.glsl"
#include "rows.glsl"
#include "stacks.glsl"
#include "surfaces.glsl"
#include "sources.glsl"

const int TAPS_ACROSS = 2 * REACH + 1;
const int FIRST_TAP = MAX_REACH - REACH;
const int SOURCE_COUNT = RUN + 2 * REACH;
const int COLUMN_INVOCATIONS = TILE_WIDTH * TILE_HEIGHT / DROP;

layout(local_size_x = ROW_COUNT * TILE_WIDTH / RUN) in;
layout(binding = TAPS) uniform TapBlock { Taps taps; };
layout(binding = SOURCES) uniform utexture2DArray sources_image;
// The coarse stage binds COARSE here.
layout(binding = STACKS, rg32ui) uniform restrict writeonly uimage2DArray stacks_image;

const int STAGE = VARIANT % WITH_SHEET;

// Where less of the lens than this can see a layer, the layer is not made up to it, or its rounding errors would show.
const float LEAST_VISIBLE = 0.02;

Job job;
ivec2 run_start;    // This invocation's first output of the horizontal pass, among the rows,
ivec2 column_start; // and of the vertical one, in the tile.
ivec2 split_columns; // On its row, the first and last texel that has been split.

// The sources under this invocation's run: colour and coverage, and alpha. They serve every channel.
vec4 signals[SOURCE_COUNT];
uint alpha_pairs[SOURCE_COUNT / 2];

// In front of the focus the aperture is turned by half a turn. The tile is turned in its place, so the taps stay put.
ivec2 texel_at(ivec2 in_tile) {
    return job.place * TILE_SIZE + (job.side == FAR ? in_tile : TILE_SIZE - 1 - in_tile);
}

float for_side(vec2 guide_taps) {
    return job.side == FAR ? guide_taps[FAR] : guide_taps[NEAR];
}

// Source 0 lies a reach before the run.
ivec2 source_texel(int source) {
    return texel_at(run_start + ivec2(source, 0) - REACH);
}

// A run's taps span two tiles at most. What has not been split counts as lying in front.
void find_split_columns(int layer) {
    ivec2 size = u.levels[job.level].size;
    ivec2 leftmost = min(source_texel(0), source_texel(SOURCE_COUNT - 1));
    ivec2 left = leftmost >> findLSB(TILE_SIZE);
    int first = left.x + 1 - int(load_tile(job.level, job.side, left).nearby >> layer & 1);
    int last = left.x + int(load_tile(job.level, job.side, left + ivec2(1, 0)).nearby >> layer & 1);
    split_columns = ivec2(first * TILE_WIDTH, leftmost.y < size.y ? min((last + 1) * TILE_WIDTH, size.x) - 1 : -1);
}

Source load_source(int layer, ivec2 texel) {
    if (STAGE == STAGE_FINE)
        return source_from(load_planes(texel), signed_rung(FINE_LEVEL, job.side, layer));
    ivec2 inside = clamp(texel, ivec2(0), u.levels[job.level].size - 1);
    Packet packet = load_packet(sources_image, source_page(job.level, layer) + inside, job.side);
    bvec4 is_split = bvec4(uint(texel.x >= split_columns.x) & uint(texel.x <= split_columns.y));
    return unpack_source(Packet(mix(vec4(0), packet.colour, is_split), packet.tag * uint(is_split.x)));
}

// The guide's horizontal pass needs nothing but the sources, so it runs as they arrive.
void load_run(int layer, int table) {
    float weights[TAPS_ACROSS];
    [[unroll]] for (int tap = 0; tap < TAPS_ACROSS; ++tap)
        weights[tap] = for_side(taps.rungs[table].guide[FIRST_TAP + tap].horizontal);
    vec2 alphas = vec2(0);
    vec2 guides[RUN];
    [[unroll]] for (int i = 0; i < RUN; ++i)
        guides[i] = vec2(0);
    [[unroll]] for (int at = 0; at < SOURCE_COUNT; ++at) {
        Source source = load_source(layer, source_texel(at));
        signals[at] = vec4(source.light.rgb, source.coverage);
        alphas = vec2(alphas.y, source.light.a);
        alpha_pairs[at / 2] = pack_pair(alphas);
        [[unroll]] for (int i = 0; i < RUN; ++i)
            if (uint(at - i) < TAPS_ACROSS)
                guides[i] += vec2(max(1 - source.coverage - source.behind, 0), source.behind) * weights[at - i];
        if (at >= 2 * REACH)
            row_guides[row_index(run_start) + at - 2 * REACH] = pack_pair(guides[at - 2 * REACH]);
    }
}

// A real signal in, a complex one out.
void horizontal_pass(int table, int channel) {
    vec2 weights[TAPS_ACROSS];
    [[unroll]] for (int tap = 0; tap < TAPS_ACROSS; ++tap)
        weights[tap] = taps.rungs[table].channels[channel][FIRST_TAP + tap].horizontal;
    [[unroll]] for (int i = 0; i < RUN; ++i) {
        Terms terms = Terms(vec4(0), vec4(0));
        [[unroll]] for (int tap = 0; tap < TAPS_ACROSS; ++tap) {
            terms.real += signals[i + tap] * weights[tap].x;
            terms.imaginary += signals[i + tap] * weights[tap].y;
        }
        store_terms(row_index(run_start) + i, terms);
    }
}

// Alpha is small enough for all its channels to wait in shared memory, which frees its registers.
void horizontal_passes_of_alpha(int table) {
    [[dont_unroll]] for (int channel = 0; channel < taps.rungs[table].channel_count; ++channel)
        [[unroll]] for (int i = 0; i < RUN; ++i) {
            vec2 alpha = vec2(0);
            [[unroll]] for (int tap = 0; tap < TAPS_ACROSS; ++tap) alpha +=
                unpack_pair(alpha_pairs[(i + tap) / 2])[(i + tap) % 2] *
                taps.rungs[table].channels[channel][FIRST_TAP + tap].horizontal;
            row_alphas[channel * ROW_TEXELS + row_index(run_start) + i] = pack_pair(alpha);
        }
}

// The component's weights are in the vertical taps, so only the real part of the products is needed. `sums` has
// colour and coverage.
void vertical_pass(int table, int channel, inout vec4 sums[DROP], inout vec4 alphas) {
    vec2 weights[TAPS_ACROSS];
    [[unroll]] for (int tap = 0; tap < TAPS_ACROSS; ++tap)
        weights[tap] = taps.rungs[table].channels[channel][FIRST_TAP + tap].vertical;
    [[unroll]] for (int row = 0; row < DROP + 2 * REACH; ++row) {
        int index = row_index(column_start + ivec2(0, row));
        Terms terms = load_terms(index);
        vec2 alpha = ALPHA ? unpack_pair(row_alphas[channel * ROW_TEXELS + index]) : vec2(0);
        [[unroll]] for (int i = 0; i < DROP; ++i)
            if (uint(row - i) < TAPS_ACROSS) {
                sums[i] += terms.real * weights[row - i].x - terms.imaginary * weights[row - i].y;
                alphas[i] += alpha.x * weights[row - i].x - alpha.y * weights[row - i].y;
            }
    }
}

// The guide's vertical pass. For each output: of what the layer does not cover round it, the share that lies behind.
vec4 find_openness(int table) {
    vec2 guides[DROP + 2 * REACH];
    [[unroll]] for (int row = 0; row < DROP + 2 * REACH; ++row)
        guides[row] = unpack_pair(row_guides[row_index(column_start + ivec2(0, row))]);
    vec4 openness = vec4(0);
    [[unroll]] for (int i = 0; i < DROP; ++i) {
        vec2 shares = vec2(0);
        [[unroll]] for (int tap = 0; tap < TAPS_ACROSS; ++tap)
            shares += guides[i + tap] * for_side(taps.rungs[table].guide[FIRST_TAP + tap].vertical);
        openness[i] = shares.y / max(shares.x + shares.y, 1e-7);
    }
    return openness;
}

// The layers so far at one texel. The moments count layers from the level's first, and share a word, which keeps the
// shader within the 128 registers that some compilers allow.
struct Pile {
    vec4 light;
    float opacity;
    uint moments;
};
const vec2 LARGEST_MOMENTS = vec2(FINE_RUNGS, FINE_RUNGS * FINE_RUNGS);

void lay_behind(inout Pile pile, int layer, vec4 light, float coverage, float openness) {
    float weight = (1 - pile.opacity) / max(visible_share(vec4(coverage), vec4(openness)).x, LEAST_VISIBLE);
    vec2 moments = unpackUnorm2x16(pile.moments) + coverage * weight * vec2(layer, layer * layer) / LARGEST_MOMENTS;
    pile = Pile(pile.light + light * weight, pile.opacity + coverage * weight, packUnorm2x16(moments));
}

Stack as_stack(Pile pile) {
    float first = float(u.levels[job.level].first_rung);
    vec2 moments = unpackUnorm2x16(pile.moments) * LARGEST_MOMENTS;
    return Stack(pile.light, pile.opacity,
                 moments + first * vec2(pile.opacity, 2 * moments.x + first * pile.opacity));
}

void add_layer(int layer, inout Pile piles[DROP]) {
    int table = u.levels[job.level].first_table + layer;
    if (STAGE == STAGE_COARSE)
        find_split_columns(layer);
    barrier();
    load_run(layer, table);
    if (ALPHA)
        horizontal_passes_of_alpha(table);
    vec4 sums[DROP];
    [[unroll]] for (int i = 0; i < DROP; ++i)
        sums[i] = vec4(0);
    vec4 alphas = vec4(0);
    int channel = 0;
    [[dont_unroll]] do {
        horizontal_pass(table, channel);
        barrier();
        vertical_pass(table, channel, sums, alphas);
        barrier();
    } while (++channel < taps.rungs[table].channel_count);

    vec4 openness = find_openness(table);
    [[unroll]] for (int i = 0; i < DROP; ++i)
        lay_behind(piles[i], layer, max(vec4(sums[i].rgb, alphas[i]), 0), max(sums[i].a, 0), openness[i]);
}

void run() {
    bool wanted = take_job(LIST_LAYERS + STAGE, job);
    int index = int(gl_LocalInvocationIndex);
    run_start = ivec2(index / ROW_COUNT * RUN, index % ROW_COUNT);
    // With a wide reach there are more runs than columns. The invocations left over repeat the first ones' work.
    column_start = ivec2(index % TILE_WIDTH, index % COLUMN_INVOCATIONS / TILE_WIDTH * DROP);

    Pile piles[DROP];
    [[unroll]] for (int i = 0; i < DROP; ++i)
        piles[i] = Pile(vec4(0), 0, 0);
    uint pending = load_tile(job.level, job.side, job.place).reached;
    if (pending != 0)
        do {
            int layer = job.side == FAR ? findLSB(pending) : findMSB(pending);
            add_layer(layer, piles);
            pending &= ~(1u << layer);
        } while (pending != 0);

    Level level = u.levels[job.level];
    [[unroll]] for (int i = 0; i < DROP; ++i) {
        ivec2 texel = texel_at(column_start + ivec2(0, i));
        if (wanted && index < COLUMN_INVOCATIONS && is_inside(texel, level.size))
            store_packet(stacks_image, level.page + texel, job.side, pack_stack(as_stack(piles[i])));
    }
}
