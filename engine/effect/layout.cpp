#include "effect/layout.h"

#include <algorithm>
#include <bit>

namespace phasor::effect {
namespace {

using namespace gpu;
using Kind = Resource::Kind;
using Update = Resource::Update;

constexpr size_t word = sizeof(uint32_t);
/// The most rounds that each stage may take. ROWS grows if a frame could need more.
constexpr Rounds max_rounds{16, 8};
static_assert(LIST_ROUNDS + max_rounds[STAGE_FINE] + max_rounds[STAGE_COARSE] <= MAX_LISTS);
/// A tile's record has this many bits for its first slot.
constexpr uint32_t max_slots = 1u << (31 - 2 * FINE_RUNGS);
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

/// The slots that a stage needs if every layer reaches every tile.
struct Demand {
    uint32_t total = 0;
    uint32_t longest_strip = 0;
};

Demand demand_of(int stage, VkExtent2D extent, const Ladder& ladder, LastRungs last_rungs) {
    Demand demand;
    for (int level = FINE_LEVEL; level <= MAX_LEVEL; ++level)
        for (const int last : last_rungs) {
            const auto layers = uint32_t(stage_of(level) == stage ? ladder.rungs_on(level, last) : 0);
            demand.total += layers * area(tile_count(extent, level));
            demand.longest_strip = std::max(demand.longest_strip, layers * tile_count(extent, level).height);
        }
    return demand;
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
    size_rows();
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
        level = {.first_mark = int(mark_words_),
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

void Layout::size_rows() {
    uint32_t least_slots = 0;
    for (int quality = PHASOR_QUALITY_LOW; quality <= config_.max_quality; ++quality)
        for (const int stage : {STAGE_FINE, STAGE_COARSE}) {
            const Ladder ladder = ladder_for(phasor_quality(quality));
            const Demand demand =
                demand_of(stage, config_.max_extent, ladder, {ladder.rung_count(), ladder.rung_count()});
            least_slots = std::max(least_slots,
                                   divide_up(demand.total, uint32_t(max_rounds[size_t(stage)])) + demand.longest_strip);
        }
    const auto wanted = uint32_t(double(richest_.row_texels) * area(config_.max_extent) / (TILE_WIDTH * TILE_HEIGHT));
    row_tiles_ = std::max(wanted, least_slots * MAX_CHANNELS);
    // A kernel of one channel is rare, and does not get twice the slots.
    guide_tiles_ = row_tiles_ / 2;
    // About as wide as tall.
    places_.slot_row_shift = int(std::bit_width(row_tiles_) - 1) / 2;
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
    lists[LIST_FILL] =
        take_list(schedule_words_, area(divide_up(extent, GROUP * CELL)) << 2 * (CELL_LEVEL - richest_.guess_level));
    for (int variant = 0; variant < 2 * WITH_SHEET; ++variant)
        lists[LIST_SPLIT + variant] =
            take_list(schedule_words_, variant % WITH_SHEET == SPLIT_ALONE ? split_jobs : team_jobs);
    int list = LIST_ROUNDS;
    for (const int stage : {STAGE_FINE, STAGE_COARSE}) {
        places_.stages[stage].first_list = list;
        for (int round = 0; round < max_rounds[size_t(stage)]; ++round)
            lists[list++] = take_list(schedule_words_, tiles_in_stage[size_t(stage)]);
    }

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
    const auto of_tiles = [&](uint32_t tiles) {
        const uint32_t in_row = 1u << places_.slot_row_shift;
        return VkExtent2D{in_row * TILE_WIDTH, divide_up(tiles, in_row) * TILE_HEIGHT};
    };
    // Some resources also hold what comes before them in a frame; see dof_steps.cpp.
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
        {.id = FOCUS, .kind = Kind::state, .bytes = MAX_VIEWS * sizeof(ViewFocus)},
        image(RADII, four_words, quads, 1 + alpha),
        buffer(EDGE_GROUPS, GROUP_COUNT_WORDS, 0, Kind::group_counts),
        buffer(MARKS, 1 + mark_words_, 0),
        buffer(RANKING, RANKS, 0),
        image(LIGHTS, four_words, cells, planes),
        buffer(LIGHT_BLOCKS, 1 + light_block_words * planes * area(divide_up(cells, LIGHT_BLOCK)), 0),
        buffer(LIGHT_LISTS, 2, std::max<size_t>(size_t(richest_.lights_per_tile) * area(screen_tiles), area(quads))),
        image(LIGHT_RANGES, two_words, screen_tiles),
        image(SURFACES, four_words, quads, planes * packet_parts),
        image(BACKDROP, two_words, fine_guess ? quads : cells, packet_parts),
        image(SOURCES, two_words, pages_, 2 * COARSE_RUNGS * packet_parts),
        image(ROWS, four_words, holding(of_tiles(row_tiles_), {cells.width, planes * cells.height}), 1 + floats),
        image(GUIDES, one_word, of_tiles(guide_tiles_), 1 + alpha * MAX_CHANNELS),
        image(COARSE, two_words, holding(pages_, pyramid), 2 * packet_parts),
        image(STACKS, two_words, quads, (fine_guess ? FINE_GUESS + 1 : FINE_GUESS) * packet_parts),
        image(SHOWN, one_word, screen_tiles, 2),
        buffer(SCHEDULE, MAX_LISTS + std::size(places_.stages), schedule_words_),
        buffer(SCHEDULE_GROUPS, size_t{MAX_LISTS} * GROUP_COUNT_WORDS, 0, Kind::group_counts),
        buffer(TILE_LISTS, COMPOSE_KINDS, tile_list_words_),
        buffer(TILE_GROUPS, size_t{COMPOSE_KINDS} * GROUP_COUNT_WORDS, 0, Kind::group_counts)};
}

Rounds Layout::place(Constants& constants, const Ladder& ladder, LastRungs last_rungs) const {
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
    constants.slot_row_shift = places_.slot_row_shift;
    constants.light_budget = ladder.lights_per_tile * int(area(divide_up(extent, SCREEN_TILE)));

    const uint32_t slots = std::min({row_tiles_ / uint32_t(constants.channel_count), guide_tiles_, max_slots});
    Rounds rounds{};
    for (const int stage : {STAGE_FINE, STAGE_COARSE}) {
        const Demand demand = demand_of(stage, extent, ladder, last_rungs);
        // A strip that starts in a round may run past its end.
        const uint32_t per_round = slots - demand.longest_strip;
        constants.stages[stage] = {.first_list = places_.stages[stage].first_list, .slots_per_round = int(per_round)};
        rounds[size_t(stage)] = int(divide_up(demand.total, per_round));
    }
    return rounds;
}

} // namespace phasor::effect
