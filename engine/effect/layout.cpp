#include "effect/layout.h"

#include <algorithm>
#include <bit>

namespace phasor::effect {
namespace {

using namespace gpu;
using Kind = Resource::Kind;
using Update = Resource::Update;

constexpr size_t word = sizeof(uint32_t);
constexpr uint32_t max_groups_on_axis = 65535;

uint32_t area(VkExtent2D extent) {
    return extent.width * extent.height;
}

VkExtent2D tile_count(VkExtent2D extent, int level) {
    const VkExtent2D size = level_size(extent, level);
    return {divide_up(size.width, TILE_WIDTH), divide_up(size.height, TILE_HEIGHT)};
}

int stage_of(int level) {
    return level == FINE_LEVEL ? STAGE_FINE : STAGE_COARSE;
}

/// The size of a level in a frame that is rounded up until every level halves evenly.
VkExtent2D even_size(VkExtent2D extent, int level) {
    const VkExtent2D coarsest = level_size(extent, MAX_LEVEL);
    return {coarsest.width << (MAX_LEVEL - level), coarsest.height << (MAX_LEVEL - level)};
}

/// Takes room for `capacity` jobs from the end of a buffer.
List take_list(uint32_t& words, uint32_t capacity) {
    const List list{.first_job = int(words), .jobs_per_row = int(divide_up(capacity, max_groups_on_axis))};
    words += capacity;
    return list;
}

} // namespace

VkExtent2D level_size(VkExtent2D extent, int level) {
    return divide_up(extent, 1u << level);
}

Layout::Layout(const phasor_config& config) : config_(config), richest_(ladder_for(config.max_quality)) {
    place_levels();
    place_lists();
}

// Cells' pages come first, and the coarser levels' stand in a column beside them. The fine level has images of its own.
void Layout::place_levels() {
    const VkExtent2D extent = config_.max_extent;
    const VkExtent2D cells = level_size(extent, CELL_LEVEL);
    mark_words_ = area(divide_up(extent, SCREEN_TILE));
    uint32_t column_height = 0;
    for (int index = FINE_LEVEL; index <= MAX_LEVEL; ++index) {
        const VkExtent2D marks = divide_up(level_size(extent, index), MARK);
        Level& level = places_.levels[index];
        level = {.pitch = to_ivec2(even_size(extent, index)),
                 .first_mark = int(mark_words_),
                 .marks_per_row = int(marks.width),
                 .first_tile = int(schedule_words_),
                 .tiles_per_row = int(tile_count(extent, index).width)};
        mark_words_ += area(marks);
        schedule_words_ += 2 * area(tile_count(extent, index));
        if (index > CELL_LEVEL) {
            level.page = to_ivec2({cells.width, column_height});
            column_height += level_size(extent, index).height;
        }
    }
    pages_ = {cells.width + level_size(extent, CELL_LEVEL + 1).width, std::max(cells.height, column_height)};
}

void Layout::place_lists() {
    const VkExtent2D extent = config_.max_extent;
    std::array<uint32_t, 2> tiles_in_stage{};
    uint32_t split_jobs = 0;
    uint32_t team_jobs = 0;
    for (int level = FINE_LEVEL; level <= MAX_LEVEL; ++level) {
        const uint32_t tiles = 2 * area(tile_count(extent, level));
        const uint32_t blocks = tiles * (TILE_WIDTH * TILE_HEIGHT / (GROUP * GROUP));
        tiles_in_stage[size_t(stage_of(level))] += tiles;
        if (level >= TEAM_LEVEL)
            team_jobs += blocks << 2 * (level + 1 - TEAM_LEVEL);
        else if (level > FINE_LEVEL)
            split_jobs += blocks;
    }
    List* lists = places_.schedule_lists;
    lists[LIST_MERGE] = take_list(schedule_words_, 2 * area(divide_up(extent, GROUP * CELL)));
    lists[LIST_FILL] =
        take_list(schedule_words_, area(divide_up(extent, GROUP * CELL)) << 2 * (CELL_LEVEL - richest_.guess_level));
    for (int variant = 0; variant < 2 * WITH_SHEET; ++variant)
        lists[LIST_SPLIT + variant] =
            take_list(schedule_words_, variant % WITH_SHEET == SPLIT_ALONE ? split_jobs : team_jobs);
    for (const int stage : {STAGE_FINE, STAGE_COARSE})
        lists[LIST_LAYERS + stage] = take_list(schedule_words_, tiles_in_stage[size_t(stage)]);
    places_.first_revisit = int(divide_up(area(level_size(extent, CELL_LEVEL)), REASONS_IN_WORD));

    const uint32_t screen_tiles = area(divide_up(extent, SCREEN_TILE));
    tile_list_words_ = screen_tiles;
    for (List& kind : places_.tile_lists)
        kind = take_list(tile_list_words_, screen_tiles);
}

std::vector<Resource> Layout::resources() const {
    const VkExtent2D extent = config_.max_extent;
    const VkExtent2D cells = level_size(extent, CELL_LEVEL);
    const VkExtent2D quads{2 * cells.width, 2 * cells.height};
    const VkExtent2D screen_tiles = divide_up(extent, SCREEN_TILE);
    const VkExtent2D pyramid{level_size(extent, PYRAMID_TOP).width << (PYRAMID_TOP - PYRAMID_BASE + 1),
                             level_size(extent, PYRAMID_BASE).height};
    const bool fine_guess = richest_.guess_level == FINE_LEVEL;
    const uint32_t planes = has_feature(config_, PHASOR_FEATURE_SHEET) ? 2 : 1;
    const bool shaped = has_feature(config_, PHASOR_FEATURE_APERTURE);
    const uint32_t floats = has_feature(config_, PHASOR_FEATURE_FLOAT32);
    const uint32_t alpha = has_feature(config_, PHASOR_FEATURE_ALPHA);
    const uint32_t packet_parts = 1 + floats + alpha;
    // Some resources also hold others; see dof_steps.cpp.
    const auto holding = [](VkExtent2D own, VkExtent2D lodger) {
        return VkExtent2D{std::max(own.width, lodger.width), std::max(own.height, lodger.height)};
    };
    const auto image = [](int id, VkFormat format, VkExtent2D size, uint32_t slices = 0) {
        return Resource{.id = id, .format = format, .extent = size, .slices = slices};
    };
    const auto buffer = [](int id, size_t cleared_words, size_t other_words, Kind kind = Kind::buffer) {
        return Resource{.id = id,
                        .kind = kind,
                        .bytes = (cleared_words + other_words) * word,
                        .cleared_bytes = cleared_words * word};
    };
    constexpr VkFormat one_word = VK_FORMAT_R32_UINT;
    constexpr VkFormat two_words = VK_FORMAT_R32G32_UINT;
    constexpr VkFormat four_words = VK_FORMAT_R32G32B32A32_UINT;
    constexpr size_t light_block_words = 3;

    return {
        {.id = CONSTANTS, .kind = Kind::constants, .bytes = sizeof(Constants), .update = Update::always},
        {.id = TAPS, .kind = Kind::constants, .bytes = sizeof(Taps), .update = Update::when_changed},
        {.id = APERTURE,
         .kind = Kind::constants,
         .bytes = sizeof(ApertureTables),
         .update = shaped ? Update::when_changed : Update::never},
        {.id = APERTURE_PICTURE,
         .kind = Kind::texels,
         .format = VK_FORMAT_A2B10G10R10_UNORM_PACK32,
         .bytes = word * (shaped ? PICTURE_TEXELS : 1),
         .update = shaped ? Update::when_changed : Update::never},
        {.id = FOCUS, .kind = Kind::finding, .bytes = sizeof(vec4)},
        {.id = FOCUS_HISTORY, .kind = Kind::state, .bytes = MAX_VIEWS * sizeof(ViewFocus)},
        image(RADII, two_words, quads, 2 + alpha),
        buffer(EDGE_GROUPS, GROUP_COUNT_WORDS, 0, Kind::group_counts),
        buffer(GATE_GROUPS, size_t{GATES} * GROUP_COUNT_WORDS, 0, Kind::group_counts),
        buffer(REVISITS, 1 + size_t(places_.first_revisit), area(cells)),
        buffer(REVISIT_GROUPS, GROUP_COUNT_WORDS, 0, Kind::group_counts),
        image(CELLS, four_words,
              holding({cells.width, planes * cells.height}, {2 * screen_tiles.width, 2 * screen_tiles.height}), 1),
        buffer(MARKS, 1 + mark_words_, 0),
        buffer(RANKING, RANKS, 0),
        image(LIGHTS, four_words, cells, planes),
        buffer(LIGHT_BLOCKS, 1 + light_block_words * planes * area(divide_up(cells, LIGHT_BLOCK)), 0),
        buffer(LIGHT_LISTS, 2, std::max<size_t>(size_t(richest_.lights_per_tile) * area(screen_tiles), area(quads))),
        image(LIGHT_RANGES, two_words, screen_tiles),
        image(SURFACES, two_words, quads, 2 * planes * packet_parts),
        image(BACKDROP, two_words, fine_guess ? quads : cells, packet_parts),
        image(COARSE, two_words, holding(pages_, pyramid), 2 * packet_parts),
        image(STACKS, two_words, even_size(extent, FINE_LEVEL),
              (fine_guess ? FINE_GUESS + 1 : FINE_GUESS) * packet_parts),
        image(SHOWN, one_word, screen_tiles, 2),
        buffer(SCHEDULE, MAX_LISTS, schedule_words_),
        buffer(SCHEDULE_GROUPS, size_t{MAX_LISTS} * GROUP_COUNT_WORDS, 0, Kind::group_counts),
        buffer(TILE_LISTS, COMPOSE_KINDS, tile_list_words_),
        buffer(TILE_GROUPS, size_t{COMPOSE_KINDS} * GROUP_COUNT_WORDS, 0, Kind::group_counts)};
}

void Layout::place(Constants& constants, const Ladder& ladder) const {
    const VkExtent2D extent{uint32_t(constants.size.x), uint32_t(constants.size.y)};
    for (int index = FINE_LEVEL; index <= MAX_LEVEL; ++index) {
        Level& level = constants.levels[index] = places_.levels[index];
        level.size = to_ivec2(level_size(extent, index));
        level.first_rung = ladder.first_rung(index);
        level.first_table = ladder.first_rung(std::min(index, Ladder::last_tabled_level)) - 1;
        level.rung_count = ladder.rungs_on(index, ladder.rung_count());
    }
    std::copy_n(places_.schedule_lists, MAX_LISTS, constants.schedule_lists);
    std::copy_n(places_.tile_lists, COMPOSE_KINDS, constants.tile_lists);
    constants.first_revisit = places_.first_revisit;
    constants.light_budget = ladder.lights_per_tile * int(area(divide_up(extent, SCREEN_TILE)));

    const auto gate = [&](int index, VkExtent2D invocations, int depth = 1) {
        const ivec2 groups = to_ivec2(divide_up(invocations, GROUP));
        constants.gated_groups[index] = {groups.x, groups.y, depth, 0};
    };
    gate(GATE_CELLS, level_size(extent, CELL_LEVEL));
    gate(GATE_PYRAMID, divide_up(extent, (1 << PYRAMID_TOP) / GROUP));
    gate(GATE_SCHEDULE, tile_count(extent, FINE_LEVEL), MAX_LEVEL + 1);
    gate(GATE_SCREEN_TILES, divide_up(extent, SCREEN_TILE));
}

} // namespace phasor::effect
