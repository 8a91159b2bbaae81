#include "core/effect/exact_layers.h"

#include "core/effect/layout.h"

#include <algorithm>
#include <map>

namespace phasor::effect {
namespace {

using namespace gpu;

/// One report entry stands for all the batches' passes, which are too many to time apart.
constexpr const char* pass_name = "exact layers";

/// A pixel within a step of a layer's radius is wholly in it, however its own was rounded.
Ramp ramp_between(float from, float to) {
    const float start = from + (from == 0 ? SHARP : RADIUS_STEP);
    const float end = to - (to == 0 ? SHARP : RADIUS_STEP);
    return {1 / (end - start), -start / (end - start)};
}

int stack_index(bool is_near, int level) {
    return is_near ? MAX_LEVEL - level : EXACT_LEVELS + level;
}

int patch_count(Extent extent, int level) {
    const Extent patches = divide_up(level_size(extent, level), PATCH);
    return int(patches.width * patches.height);
}

/// The coarse levels' pages stand in a row for each side of the focus. This is where one starts in its row.
uint32_t page_start(Extent extent, int level) {
    return level <= 1 ? 0 : page_start(extent, level - 1) + level_size(extent, level - 1).width;
}

} // namespace

void ExactLayers::add_resources(std::vector<Resource>& resources) const {
    const uint32_t alpha = has_feature(setup_, PHASOR_FEATURE_ALPHA);
    const Extent frame = setup_.max_extent;
    const Extent extent{std::max(frame.width, page_start(frame, EXACT_LEVELS)), 2 * level_size(frame, 1).height};
    const size_t patch_bytes = size_t(patch_count(frame, 0)) * sizeof(uint32_t);
    const size_t headers = sizeof(ListHeader) * LISTS_IN_BATCH * MAX_EXACT_LAYERS;
    const size_t marks = patch_bytes * (MAX_EXACT_LAYERS + EXACT_STACK_COUNT);
    const uint32_t slices = PLAIN_SLICES + alpha;
    const auto image = [&](int id, phasor_format format, uint32_t count) {
        return Resource{.id = id, .format = format, .extent = extent, .slices = count};
    };
    resources.insert(resources.end(),
                     {ladder_.coefficients.resource(),
                      {.id = EXACT_LAYERS,
                       .kind = PHASOR_RESOURCE_CONSTANTS,
                       .bytes = sizeof table_,
                       .update = PHASOR_UPDATE_ALWAYS},
                      {.id = PATCHES, .kind = PHASOR_RESOURCE_BUFFER, .bytes = marks, .cleared_bytes = marks},
                      {.id = BATCHES,
                       .kind = PHASOR_RESOURCE_LISTS,
                       .bytes = headers + patch_bytes * MAX_EXACT_LAYERS,
                       .cleared_bytes = headers},
                      image(SHARES, PHASOR_FORMAT_RG32_FLOAT, 1 + alpha),
                      image(GUIDE_ROWS, PHASOR_FORMAT_RG32_FLOAT, 1),
                      image(LAYER_SUM, PHASOR_FORMAT_R32_FLOAT, slices),
                      image(EXACT_STACKS, PHASOR_FORMAT_R32_FLOAT, STACK_IMAGES * slices)});
    for (const int id : {SIGNAL, REAL, IMAGINARY})
        resources.push_back(image(id, PHASOR_FORMAT_RGBA32_FLOAT, 1));
}

Ladder ExactLayers::ladder_for_fill() {
    Ladder ladder = ladder_for(PHASOR_QUALITY_MEDIUM);
    ladder.fade_from = SHARP;
    ladder.first_radius = 1;
    ladder.lights_per_tile = 0;
    return ladder;
}

int ExactLayers::place_stacks() {
    int words = 0;
    for (const int side : {NEAR, FAR})
        for (int level = 0; level <= MAX_LEVEL; ++level) {
            const Extent size = level_size(viewport_, level);
            const uint32_t row = level > 0 && side == FAR ? level_size(viewport_, 1).height : 0;
            table_.stacks[stack_index(side == NEAR, level)] = {.size = to_ivec2(size),
                                                               .page = to_ivec2({page_start(viewport_, level), row}),
                                                               .level = level,
                                                               .image = level == 0 ? side : STACK_IMAGES - 1,
                                                               .first_word = words,
                                                               .patches_per_row = int(divide_up(size.width, PATCH))};
            words += patch_count(viewport_, level);
        }
    return words;
}

// The n-th layer of each coarse stack is in the n-th of the batches that they share.
void ExactLayers::place_layers(int first_word) {
    constexpr Ramp always{0, 1};
    constexpr Ramp never{0, 0};
    const std::vector<ExactLadder::Layer>& layers = ladder_.layers;
    std::vector<std::vector<size_t>> members;
    std::vector<size_t> coarse_batches;
    std::map<int, size_t> layers_in_stack;
    for (size_t i = 0; i < layers.size(); ++i) {
        const auto& [radius, level, channels, guide] = layers[i];
        // With whole tails, the guide must see a reach beyond where the light goes. Enlarging takes two texels more.
        const int margin =
            std::max(channels.reach, (ladder_.key.texels == 0 ? 2 : 1) * guide.reach) + (level > 0 ? 2 : 0);
        const ExactLayer& layer =
            table_.layers[i] = {.into = i > 0 ? table_.layers[i - 1].out_of : always,
                                .out_of = i + 1 < layers.size() ? ramp_between(radius, layers[i + 1].radius) : never,
                                .channels = {channels.first_tap, channels.reach},
                                .guide = {guide.first_tap, guide.reach},
                                .stack = stack_index(radius < 0, level),
                                .first_word = first_word,
                                .margin = margin};
        first_word += patch_count(viewport_, level);
        const size_t turn = layers_in_stack[layer.stack]++;
        if (radius == 0) {
            table_.focus = int(i);
        } else if (level > 0 && turn < coarse_batches.size()) {
            members[coarse_batches[turn]].push_back(i);
        } else {
            if (level > 0)
                coarse_batches.push_back(members.size());
            members.push_back({i});
        }
    }
    table_.count = int(layers.size());

    batches_.clear();
    int jobs = 0;
    for (const std::vector<size_t>& indices : members) {
        Batch& batch = batches_.emplace_back(Batch{jobs});
        for (const size_t i : indices) {
            table_.layers[i].batch = int(batches_.size()) - 1;
            table_.layers[i].first_job = batch.first_job;
            const int patches = patch_count(viewport_, layers[i].level);
            jobs += patches;
            batch.fetches +=
                uint64_t(patches) * (PATCH * PATCH / OUTPUTS) * uint64_t(2 * layers[i].channels.reach + OUTPUTS);
        }
    }
}

void ExactLayers::update(const kernel::Kernel& kernel, const phasor_dof& dof, Extent viewport, ApertureScale scale) {
    if (const ExactLadder::Key key = ExactLadder::key_for(kernel, dof, viewport, scale); key != ladder_.key)
        ladder_ = ExactLadder(key);
    viewport_ = viewport;
    table_.uses_splines = dof.exact_texels > 0;
    place_layers(place_stacks());
}

// Alpha goes first, so that the last pass of colour finds its sum.
void ExactLayers::add_batch(PassList& frame, int index, const Batch& batch, int components) const {
    BatchPass constants{.batch = index, .first_job = batch.first_job};
    const Groups patches = listed(BATCHES, LISTS_IN_BATCH * index);
    const auto add = [&](Pass pass) {
        pass.constants = push(constants);
        pass.name = pass_name;
        frame.add(pass);
    };
    add({"extract", listed(BATCHES, LISTS_IN_BATCH * index + 1)});
    add({.shader = "exact_guide", .groups = patches, .fetches = batch.fetches});
    for (constants.is_alpha = has_feature(setup_, PHASOR_FEATURE_ALPHA); constants.is_alpha >= 0; --constants.is_alpha)
        for (constants.component = 0; constants.component < components; ++constants.component) {
            const Swap signal{SIGNAL, constants.is_alpha ? SHARES : SIGNAL};
            const bool is_last = !constants.is_alpha && constants.component == components - 1;
            add({.shader = "exact_horizontal", .groups = patches, .swaps = {signal}, .fetches = batch.fetches});
            // The vertical pass fetches twice as much: a real and an imaginary part.
            add({.shader = "exact_vertical",
                 .groups = patches,
                 .variant = {.is_last = is_last},
                 .fetches = 2 * batch.fetches});
        }
}

void ExactLayers::add_passes(PassList& frame, const std::vector<Batch>& batches, int components) const {
    frame.add({"mark_patches", over(level_size(viewport_, CELL_LEVEL))});
    frame.add({"list_patches", over(divide_up(viewport_, PATCH), table_.count)});
    for (size_t index = 0; index < batches.size(); ++index)
        add_batch(frame, int(index), batches[index], components);
    frame.add({"exact_compose", over(level_size(viewport_, FINE_LEVEL))});
}

void ExactLayers::add_to(PassList& frame) const {
    if (!batches_.empty())
        frame.uploads.push_back(ladder_.coefficients.upload());
    frame.uploads.push_back(upload(EXACT_LAYERS, table_));
    add_passes(frame, batches_, int(ladder_.key.kernel.components.size()));
}

// Two turns of each loop show all that more would.
void ExactLayers::add_specimen(PassList& frame) const {
    add_passes(frame, std::vector<Batch>(2), 2);
}

} // namespace phasor::effect
