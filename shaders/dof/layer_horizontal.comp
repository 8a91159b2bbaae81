#version 450
#extension GL_GOOGLE_include_directive : require
// The horizontal pass of a tile's layers: for each, a complex channel for each component, and the real guide.
#include "frame.glsl"
#include "packet.glsl"
#include "schedule.glsl"
#include "rows.glsl"
#include "surfaces.glsl"
#include "sources.glsl"

layout(local_size_x = TILE_WIDTH / OUTPUTS, local_size_y = TILE_HEIGHT) in;
layout(push_constant) uniform PassBlock { ListPass pass; };
layout(binding = SOURCES) uniform utexture2DArray sources_image;
layout(binding = ROWS, rgba32ui) uniform restrict writeonly uimage2DArray rows_image;
layout(binding = GUIDES, r32ui) uniform restrict writeonly uimage2DArray guides_image;

Job job;
ivec2 local; // This invocation's first output, in the tile.
ivec2 split_columns; // The first and last column that has been split.

Source load_source(int layer, int x) {
    ivec2 texel = job.place * TILE_SIZE + local + ivec2(x, 0);
    if (VARIANT % WITH_SHEET == STAGE_FINE)
        return source_from(load_planes(texel), signed_rung(FINE_LEVEL, job.side, layer));
    Level level = u.levels[job.level];
    ivec2 split = ivec2(clamp(texel.x, split_columns.x, split_columns.y), min(texel.y, level.size.y - 1));
    Packet packet = load_packet(sources_image, level.page + split, source_slice(job.side, layer));
    return unpack_source(Packet(packet.colour, packet.tag * uint(split == texel)));
}

void store_terms(ivec2 texel, Terms terms) {
    count_store(true);
    imageStore(rows_image, ivec3(texel, 0), FLOAT32 ? floatBitsToUint(terms.real) : pack_terms(terms));
    if (FLOAT32)
        imageStore(rows_image, ivec3(texel, 1), floatBitsToUint(terms.imaginary));
}

void store_pair(ivec2 texel, int slice, vec2 pair) {
    imageStore(guides_image, ivec3(texel, slice), uvec4(pack_pair(pair)));
}

// The guide is summed with every channel, which is cheaper than fetching the sources once more for it.
void run_channel(int layer, int slot, int channel) {
    int table = u.levels[job.level].first_table + layer;
    int reach = taps.rungs[table].reach.x;
    mat4 real = mat4(0), imaginary = mat4(0);
    mat4x2 alphas = mat4x2(0), guides = mat4x2(0);
    Window window = EMPTY_WINDOW, guide_window = EMPTY_WINDOW;
    int x = -reach;
    do {
        window = slide(window, taps.rungs[table].channels[channel][tap_index(x, reach, job.side)].xy);
        guide_window =
            slide(guide_window, vec2(taps.rungs[table].guide[tap_index(x, reach, job.side)].xy[job.side], 0));
        Source source = load_source(layer, x);
        add_products(real, imaginary, vec4(source.light.rgb, source.coverage), window);
        guides += outerProduct(vec2(max(1 - source.coverage - source.behind, 0), source.behind), guide_window.real);
        if (ALPHA)
            alphas += source.light.a * transpose(mat2x4(window.real, window.imaginary));
    } while (++x < reach + OUTPUTS);

    [[unroll]] for (int i = 0; i < OUTPUTS; ++i) {
        ivec2 offset = local + ivec2(i, 0);
        store_terms(tile_in_rows(slot * u.channel_count + channel) + offset, Terms(real[i], imaginary[i]));
        if (channel == 0) {
            count_store(false);
            store_pair(tile_in_rows(slot) + offset, 0, guides[i]);
        }
        if (ALPHA)
            store_pair(tile_in_rows(slot) + offset, 1 + channel, alphas[i]);
    }
}

void run() {
    bool wanted = take_job(pass.list, job);
    local = ivec2(gl_LocalInvocationID.xy) * ivec2(OUTPUTS, 1);
    if (VARIANT == STAGE_COARSE) {
        int before = int(load_tile(job.level, job.side, job.place - ivec2(1, 0)).is_near_layer);
        int after = int(load_tile(job.level, job.side, job.place + ivec2(1, 0)).is_near_layer);
        split_columns = ivec2((job.place.x - before) * TILE_WIDTH,
                              min((job.place.x + after + 1) * TILE_WIDTH, u.levels[job.level].size.x) - 1);
    }
    Tile tile = load_tile(job.level, job.side, job.place);
    uint pending = tile.in_rows;
    if (wanted && pending != 0)
        do {
            int layer = findLSB(pending);
            int channel = 0;
            do {
                run_channel(layer, slot_of(tile, layer), channel);
            } while (++channel < taps.rungs[u.levels[job.level].first_table + layer].channel_count);
            pending &= pending - 1;
        } while (pending != 0);
}
