#include "core/effect/layout.h"

#include <algorithm>

namespace phasor::effect {
namespace {

using namespace gpu;

constexpr size_t word = sizeof(uint32_t);
constexpr size_t header_words = sizeof(ListHeader) / word;

uint32_t area(Extent extent) {
    return extent.width * extent.height;
}

/// The sampler reads two texels on each axis, so a level has at least that many.
Extent sampled_size(Extent extent, int level) {
    const Extent size = level_size(extent, level);
    return {std::max(size.width, 2u), std::max(size.height, 2u)};
}

/// Entries of the tiles' lists of lights. A small frame is quick anyway, and one shape may fill it, so it gets more.
int light_budget(const Ladder& ladder, Extent extent) {
    constexpr uint32_t least_tiles = 1024;
    return ladder.lights_per_tile * int(std::max(area(divide_up(extent, TILE)), least_tiles));
}

vec2 texel_of(Extent image) {
    return {1 / float(image.width), 1 / float(image.height)};
}

} // namespace

Extent level_size(Extent extent, int level) {
    return divide_up(extent, 1u << level);
}

std::vector<int> tile_kinds(bool with_sheet) {
    std::vector kinds{
        TILE_UNCHANGED,      TILE_DEFOCUSED,       TILE_SHARP,           TILE_SOFT, TILE_FAR, TILE_DEFOCUSED + TILE_LIT,
        TILE_FAR + TILE_LIT, TILE_SOFT + TILE_LIT, TILE_SHARP + TILE_LIT};
    if (with_sheet)
        kinds.insert(kinds.end(), {TILE_SHEET, TILE_SHEET + TILE_LIT});
    return kinds;
}

Layout::Layout(const phasor_setup& setup) : setup_(setup), richest_(ladder_for(setup.max_quality)) {
    place_levels();
    place_lists();
}

Extent Layout::image_size(int level) const {
    const Extent cells = sampled_size(setup_.max_extent, CELL_LEVEL);
    return {cells.width << (CELL_LEVEL - level), cells.height << (CELL_LEVEL - level)};
}

// The cells' page comes first, and the coarser levels' stand in a column beside it.
void Layout::place_levels() {
    const Extent extent = setup_.max_extent;
    const Extent cells = image_size(CELL_LEVEL);
    mark_words_ = area(divide_up(extent, TILE));
    uint32_t column_height = 0;
    for (int index = FINE_LEVEL; index <= MAX_LEVEL; ++index) {
        const Extent marks = divide_up(level_size(extent, index), MARK);
        Level& level = places_.levels[index] = {.first_mark = int(mark_words_), .marks_per_row = int(marks.width)};
        mark_words_ += area(marks);
        if (index > CELL_LEVEL) {
            level.page = to_ivec2({cells.width, column_height});
            column_height += sampled_size(extent, index).height;
        }
    }
    pages_ = {cells.width + sampled_size(extent, CELL_LEVEL + 1).width, std::max(cells.height, column_height)};
}

void Layout::place_lists() {
    const Extent extent = setup_.max_extent;
    const uint32_t tiles = area(divide_up(extent, TILE));
    const uint32_t blocks = area(divide_up(extent, BLOCK));
    constexpr uint32_t sides = 2;
    std::array<uint32_t, JOB_LISTS> most_jobs{};
    most_jobs[LIST_SPLIT_QUADS] = most_jobs[LIST_MERGE] = sides * blocks;
    most_jobs[LIST_FILL] = most_jobs[LIST_SMOOTH_FILL] = blocks << 2 * (CELL_LEVEL - richest_.fill_level);
    for (int level = FINE_LEVEL; level <= MAX_LEVEL; ++level) {
        const Extent size = sampled_size(extent, level);
        most_jobs[level == FINE_LEVEL ? LIST_CONVOLVE_FINE : LIST_CONVOLVE_COARSE] +=
            sides * area(divide_up(size, PATCH));
        if (level > CELL_LEVEL)
            most_jobs[LIST_SPLIT_CELLS] += sides * area(divide_up(size, 2 * BLOCK >> level));
    }
    for (const size_t list : {LIST_CONVOLVE_FINE, LIST_CONVOLVE_COARSE})
        most_jobs[list + WIDE_GUIDE] = most_jobs[list] / sides;
    for (size_t list = 0; list < most_jobs.size(); ++list) {
        places_.job_lists[list].first = int(job_words_);
        job_words_ += most_jobs[list];
    }
    for (const int kind : tile_kinds(has_feature(setup_, PHASOR_FEATURE_SHEET))) {
        places_.tile_lists[kind].first = places_.first_light_entry;
        places_.first_light_entry += int(tiles) * (kind < TILE_LIT ? 1 : 3);
    }
    constexpr uint32_t bits_in_word = 32;
    places_.first_edge = int(divide_up(2 * area(image_size(CELL_LEVEL)), bits_in_word));
    places_.first_peak = int(divide_up(area(image_size(CELL_LEVEL)), bits_in_word));
    places_.first_revisit = places_.first_peak + int(area(image_size(CELL_LEVEL)));
    // A group of separate.comp takes 4 of a tile's 16 cells, which makes its list the longest.
    constexpr uint32_t max_groups_on_axis = 65535;
    places_.list_width =
        int(divide_up(std::max(4 * tiles, *std::max_element(most_jobs.begin(), most_jobs.end())), max_groups_on_axis));
}

std::vector<Resource> Layout::resources() const {
    const Extent extent = setup_.max_extent;
    const Extent cells = image_size(CELL_LEVEL);
    const Extent blocks = divide_up(extent, BLOCK);
    const Extent quads = image_size(FINE_LEVEL);
    const Extent fill = image_size(richest_.fill_level);
    const Extent pyramid{level_size(extent, PYRAMID_TOP).width << (PYRAMID_TOP - PYRAMID_BASE + 1),
                         level_size(extent, PYRAMID_BASE).height};
    const uint32_t planes = has_feature(setup_, PHASOR_FEATURE_SHEET) ? 2 : 1;
    const uint32_t alpha = has_feature(setup_, PHASOR_FEATURE_ALPHA);
    const bool floats = has_feature(setup_, PHASOR_FEATURE_FLOAT32);
    const bool shaped = has_feature(setup_, PHASOR_FEATURE_APERTURE);
    const phasor_update if_shaped = shaped ? PHASOR_UPDATE_WHEN_CHANGED : PHASOR_UPDATE_NEVER;

    const auto image = [](int id, phasor_format format, Extent size, uint32_t slices) {
        return Resource{.id = id, .format = format, .extent = size, .slices = slices};
    };
    const auto buffer = [](int id, size_t cleared_words, size_t other_words,
                           phasor_resource_kind kind = PHASOR_RESOURCE_BUFFER) {
        return Resource{.id = id,
                        .kind = kind,
                        .bytes = (cleared_words + other_words) * word,
                        .cleared_bytes = cleared_words * word};
    };
    const phasor_format halves = floats ? PHASOR_FORMAT_RGBA32_FLOAT : PHASOR_FORMAT_RGBA16_FLOAT;
    const phasor_format wide_halves = floats ? PHASOR_FORMAT_RGBA32_UINT : PHASOR_FORMAT_RGBA16_UINT;
    constexpr phasor_format bytes = PHASOR_FORMAT_RGBA8_UNORM;
    constexpr phasor_format one_word = PHASOR_FORMAT_R32_UINT;
    constexpr size_t frame_mark_words = 2, light_block_words = BLOCK_LIGHTS / 32 + 1;
    const auto light_entries = size_t(light_budget(richest_, extent));

    return {
        {.id = LINEAR_SAMPLER, .kind = PHASOR_RESOURCE_SAMPLER},
        {.id = CONSTANTS,
         .kind = PHASOR_RESOURCE_CONSTANTS,
         .bytes = sizeof(Constants),
         .update = PHASOR_UPDATE_ALWAYS},
        {.id = TAPS, .kind = PHASOR_RESOURCE_CONSTANTS, .bytes = sizeof(Taps), .update = PHASOR_UPDATE_WHEN_CHANGED},
        {.id = APERTURE, .kind = PHASOR_RESOURCE_CONSTANTS, .bytes = sizeof(ApertureTables), .update = if_shaped},
        {.id = APERTURE_PICTURE,
         .kind = PHASOR_RESOURCE_BUFFER,
         .bytes = word * (shaped ? PICTURE_TEXELS : 1),
         .update = if_shaped},
        {.id = FOCUS_HISTORY, .kind = PHASOR_RESOURCE_STATE, .bytes = MAX_VIEWS * sizeof(ViewFocus)},
        image(FOCUS, PHASOR_FORMAT_R32_FLOAT, {1, 1}, 1),

        image(RADII, PHASOR_FORMAT_RGBA16_SINT, quads, 1),
        image(MIXTURES, wide_halves, quads, 1 + alpha),
        image(MIXED_SHARES, bytes, quads, 1),
        image(SURFACES, wide_halves, quads, 2 * planes + (richest_.fill_level == FINE_LEVEL ? 2 : 0)),
        image(COVERAGES, one_word, quads, (1 + alpha) * planes),
        image(CELLS, wide_halves, cells, CELL_SLICES + (planes - 1) * CELL_BACKDROP),
        buffer(MARKS, frame_mark_words + mark_words_, 0),
        buffer(EDGES, header_words + 1 + size_t(places_.first_edge), area(cells), PHASOR_RESOURCE_LISTS),
        buffer(REVISITS, header_words + size_t(places_.first_peak), size_t{2} * area(cells), PHASOR_RESOURCE_LISTS),

        image(PYRAMID, PHASOR_FORMAT_RGBA32_FLOAT, pyramid, 2),
        image(CANDIDATES, PHASOR_FORMAT_RG32_UINT, cells, planes),
        image(LIGHTS, wide_halves, {blocks.width * (BLOCK_LIGHTS / GROUP), blocks.height * GROUP}, 2 * planes),
        buffer(LIGHT_INDEX, 2 + RANKS + light_block_words * planes * area(blocks), 0),

        buffer(JOBS, JOB_LISTS * header_words, job_words_, PHASOR_RESOURCE_LISTS),
        buffer(TILE_LISTS, TILE_KINDS * header_words + 2, RANKS + size_t(places_.first_light_entry) + light_entries,
               PHASOR_RESOURCE_LISTS),

        image(SOURCES, halves, pages_, 2 * (COARSE_LAYERS + 1 + alpha)),
        image(COARSE_STACKS, halves, pages_, 2 * (1 + alpha)),
        image(COARSE_DEPTHS, bytes, pages_, 2),
        image(FINE_STACKS, halves, quads, 2 * (1 + alpha)),
        image(MERGED_STACKS, halves, cells, 2 * (1 + alpha)),
        image(ROUGH_FILL, halves, fill, 1 + 2 * alpha),
        image(ROUGH_DEPTHS, bytes, fill, 1),
        image(HOLE_FILL, halves, fill, 1 + 2 * alpha),
        image(STACK_DEPTHS, bytes, cells, STACKS),
    };
}

void Layout::place(Constants& constants, const Ladder& ladder) const {
    const Extent extent{uint32_t(constants.size.x), uint32_t(constants.size.y)};
    for (int index = FINE_LEVEL; index <= MAX_LEVEL; ++index) {
        Level& level = constants.levels[index] = places_.levels[index];
        level.size = to_ivec2(sampled_size(extent, index));
        level.first_layer = ladder.first_layer(index);
        level.first_table = ladder.first_layer(std::min(index, Ladder::last_tabled_level)) - 1;
    }
    std::copy_n(places_.job_lists, JOB_LISTS, constants.job_lists);
    std::copy_n(places_.tile_lists, TILE_KINDS, constants.tile_lists);
    constants.coarse_texel = texel_of(pages_);
    constants.fine_texel = texel_of(image_size(FINE_LEVEL));
    constants.cell_texel = texel_of(image_size(CELL_LEVEL));
    constants.fill_texel = texel_of(image_size(richest_.fill_level));
    const int planes = has_feature(setup_, PHASOR_FEATURE_SHEET) ? 2 : 1;
    constants.backdrop_slice = ladder.fill_level == FINE_LEVEL ? 2 * planes : CELL_BACKDROP;
    constants.list_width = places_.list_width;
    constants.first_edge = places_.first_edge;
    constants.first_peak = places_.first_peak;
    constants.first_revisit = places_.first_revisit;
    constants.first_light_entry = places_.first_light_entry;
    constants.light_budget = light_budget(ladder, extent);
}

} // namespace phasor::effect
