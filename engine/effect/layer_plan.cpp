#include "effect/layer_plan.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace phasor::effect {
namespace {

/// Over these radii, in pixels, a surface passes from one layer to the next.
struct Fade {
    float from;
    float to;
};

struct Step {
    int level;
    Fade onset;
};

struct Ladder {
    int focus_reach;
    int fill_level;
    bool cubic;
    /// Outwards from the focus, on both sides.
    std::vector<Step> steps;
};

// A layer's cost for each pixel falls with the square of its level, so coarse layers can afford more taps.
Ladder ladder_for(phasor_quality quality) {
    switch (quality) {
    case PHASOR_QUALITY_LOW:
        return {1, 2, false, {{1, {2, 3}}, {2, {7, 8}}, {3, {24, 26}}, {4, {64, 72}}, {5, {144, 160}}}};
    case PHASOR_QUALITY_MEDIUM:
        return {1, 2, true, {{1, {2, 3}}, {2, {7, 8}}, {2, {16, 20}}, {3, {40, 48}}, {4, {80, 96}}, {5, {160, 192}}}};
    default:
        return {
            2,
            1,
            true,
            {{1, {3, 4}}, {1, {7, 8}}, {1, {12, 14}}, {2, {23, 25.5f}}, {3, {46, 51}}, {4, {80, 96}}, {5, {160, 192}}}};
    }
}

/// Past the outermost layers, and short of gpu::OUTSIDE.
constexpr Fade beyond{1000, 1001};

/// The bins of classify.comp that hold any radius between `from` and `to`.
uint32_t bins_between(float from, float to) {
    const auto upper_edge = [](int bin) {
        return bin == 0 ? gpu::SHARP : bin == 31 ? beyond.from : std::bit_cast<float>((bin + (127 << 2)) << 21);
    };
    uint32_t bins = 0;
    for (int bin = 1; bin < 32; ++bin)
        if (upper_edge(bin) > from && upper_edge(bin - 1) < to)
            bins |= 1u << bin;
    return bins;
}

gpu::vec4 ramps_between(Fade front, Fade back) {
    const float in = 1 / (front.to - front.from);
    const float out = 1 / (back.to - back.from);
    return {in, -front.from * in, out, -back.from * out};
}

Fade in_front(Fade fade) {
    return {-fade.to, -fade.from};
}

/// The index of a table for this layer. Layers that need as many taps share one.
int table_for(LayerPlan& plan, int level, float min_radius, float max_radius) {
    std::vector<kernel::LayerRange>& tables = plan.tables;
    const double texel = 1 << level;
    kernel::LayerRange range{.min_radius = min_radius / texel, .max_radius = max_radius / texel};
    range.taps = size_t(std::ceil(range.max_radius * kernel::layer_support + 0.3)) | 1;
    // A tent has a variance of 1/6, and a little more where it is coarsely sampled.
    const double tent = 1.0 / 6 + 1 / (12 * texel * texel);
    // The cubic's variance is negative, but its clamp takes most of that back.
    range.resampling_variance = plan.cubic ? tent - 0.1 : 2 * tent;
    // The taps' own box adds about a tenth. Where texels are large or the cubic sharpens too, steep taps show in a rim.
    range.sharpening = level > (plan.cubic ? 1 : 2) ? 0.06 : range.resampling_variance + 0.1;
    for (kernel::LayerRange& table : tables)
        if (table.taps == range.taps && std::abs(table.sharpening - range.sharpening) < 0.02) {
            table.min_radius = std::min(table.min_radius, range.min_radius);
            table.max_radius = std::max(table.max_radius, range.max_radius);
            return int(&table - tables.data());
        }
    tables.push_back(range);
    return int(tables.size()) - 1;
}

void add_layers(LayerPlan& plan, const Ladder& ladder) {
    const int steps = int(ladder.steps.size());
    plan.focus_layer = steps;
    plan.focus_reach = ladder.focus_reach;
    plan.cubic = ladder.cubic;
    plan.layers.resize(2 * size_t(steps) + 2);
    for (size_t i = 0; i < ladder.steps.size(); ++i) {
        const auto [level, inner] = ladder.steps[i];
        const Fade outer = i + 1 < ladder.steps.size() ? ladder.steps[i + 1].onset : beyond;
        PlannedLayer far;
        far.table = table_for(plan, level, inner.from, std::min<float>(outer.to, PHASOR_MAX_DOF_RADIUS));
        far.gpu.page.w = level;
        // The first layer's discs are a texel or two wide, and would gain energy from the sharp cubic's clamp.
        far.gpu.cubic = cubic_factors(i == 0 ? 0 : sharp_cubic);
        far.gpu.staging.w = std::min(level, gpu::STAGING_LEVEL);
        PlannedLayer near = far;
        far.onset = inner.from;
        near.onset = -inner.from;
        far.gpu.bins.y = near.gpu.bins.x = bins_between(inner.from, outer.to);
        far.gpu.ramps = ramps_between(inner, outer);
        near.gpu.ramps = ramps_between(in_front(outer), in_front(inner));
        plan.layers[size_t(steps) + 1 + i] = far;
        plan.layers[size_t(steps) - 1 - i] = near;
    }
    const Fade first = ladder.steps[0].onset;
    gpu::Layer& focus = plan.layers[size_t(steps)].gpu;
    focus.ramps = ramps_between(in_front(first), first);
    focus.bins.x = focus.bins.y = bins_between(gpu::SHARP, first.to);
    PlannedLayer& fill = plan.layers.back();
    fill.onset = -first.from;
    fill.gpu.cubic = cubic_factors(1); // The smoothest, since it is a guess.
    fill.gpu.page.w = fill.gpu.staging.w = ladder.fill_level;
    fill.gpu.bins.x = bins_between(first.from, beyond.from);
}

/// Places pages in the slices of the atlas by guillotine cuts.
class Packer {
public:
    Packer(VkExtent2D slice, VkExtent2D viewport, int first_slice)
        : slice_(slice), viewport_(viewport), end_(first_slice) {}

    gpu::ivec4 place(int level) {
        const VkExtent2D extent = page_extent(viewport_, level);
        const int width = int(extent.width);
        const int height = int(extent.height);
        auto best = spaces_.end();
        for (auto space = spaces_.begin(); space != spaces_.end(); ++space)
            if (space->width >= width && space->height >= height &&
                (best == spaces_.end() || space->width * space->height < best->width * best->height))
                best = space;
        Space taken{0, 0, end_, int(slice_.width), int(slice_.height)};
        if (best == spaces_.end()) {
            ++end_;
        } else {
            taken = *best;
            spaces_.erase(best);
        }
        spaces_.push_back({taken.x + width, taken.y, taken.slice, taken.width - width, height});
        spaces_.push_back({taken.x, taken.y + height, taken.slice, taken.width, taken.height - height});
        return {taken.x, taken.y, taken.slice, level};
    }
    /// One past the last slice in use.
    int end() const { return end_; }

private:
    struct Space {
        int x, y, slice, width, height;
    };
    VkExtent2D slice_;
    VkExtent2D viewport_;
    int end_;
    std::vector<Space> spaces_;
};

/// The blurred layers, finest first.
std::vector<PlannedLayer*> by_level(LayerPlan& plan) {
    std::vector<PlannedLayer*> layers;
    for (PlannedLayer& layer : plan.layers)
        if (layer.table >= 0)
            layers.push_back(&layer);
    std::stable_sort(layers.begin(), layers.end(),
                     [](const PlannedLayer* a, const PlannedLayer* b) { return a->gpu.page.w < b->gpu.page.w; });
    return layers;
}

/// Layers keep their pages all frame. The slices after them serve first for staging, then for each batch in turn.
void place_pages(LayerPlan& plan, VkExtent2D extent, bool alpha) {
    const VkExtent2D eighth = page_extent(extent, 3);
    plan.slice_extent = {4 * eighth.width, 4 * eighth.height};
    const std::vector<PlannedLayer*> layers = by_level(plan);
    gpu::Layer& fill = plan.layers.back().gpu;

    Packer lasting(plan.slice_extent, extent, 0);
    fill.page = lasting.place(fill.page.w);
    for (PlannedLayer* layer : layers)
        layer->gpu.page = lasting.place(layer->gpu.page.w);

    const Packer empty(plan.slice_extent, extent, lasting.end());
    Packer staging = empty;
    fill.staging = staging.place(fill.staging.w);
    fill.work.z = gpu::LIST_FILL;
    for (PlannedLayer* layer : layers)
        layer->gpu.staging =
            layer->gpu.page.w > gpu::STAGING_LEVEL ? staging.place(gpu::STAGING_LEVEL) : layer->gpu.page;

    const auto place_scratch = [&](Packer& packer, const PlannedLayer& layer) {
        const int channels = channels_for(plan.tables[size_t(layer.table)].taps);
        std::vector<gpu::ivec4> pages(size_t(channels + (alpha ? (channels + 3) / 4 : 0)));
        std::generate(pages.begin(), pages.end(), [&] { return packer.place(layer.gpu.page.w); });
        return pages;
    };
    int end = staging.end();
    for (const PlannedLayer* layer : layers) {
        Packer alone = empty;
        place_scratch(alone, *layer);
        end = std::max(end, alone.end());
    }
    plan.slice_count = uint32_t(end);

    std::vector<Packer> batches;
    for (PlannedLayer* layer : layers)
        for (size_t batch = 0;; ++batch) {
            if (batch == batches.size())
                batches.push_back(empty);
            Packer trial = batches[batch];
            const std::vector<gpu::ivec4> pages = place_scratch(trial, *layer);
            if (trial.end() > end)
                continue;
            batches[batch] = trial;
            layer->gpu.work.z = gpu::LIST_BATCHES + int(batch);
            layer->gpu.work.w = int(plan.scratch_pages.size());
            plan.scratch_pages.insert(plan.scratch_pages.end(), pages.begin(), pages.end());
            break;
        }
    plan.batch_count = int(batches.size());
}

void lay_out_work(LayerPlan& plan, VkExtent2D extent) {
    const auto area = [](VkExtent2D tiles) { return tiles.width * tiles.height; };
    const auto tiles_at = [&](int level) { return area(divide_up(page_extent(extent, level), gpu::TILE)); };
    const uint32_t screen_tiles = area(divide_up(extent, gpu::SCREEN_TILE));
    std::array<uint32_t, gpu::MAX_LISTS> capacity{};
    std::fill_n(&capacity[gpu::LIST_COMPOSE], gpu::COMPOSE_KINDS, screen_tiles);

    uint32_t word = gpu::WORD_SCREEN_TILES + screen_tiles * gpu::SCREEN_TILE_WORDS;
    for (PlannedLayer& planned : plan.layers) {
        gpu::Layer& layer = planned.gpu;
        if (planned.onset == 0)
            continue;
        layer.work.x = layer.work.y = int(word);
        word += tiles_at(layer.page.w);
        capacity[size_t(layer.work.z)] += tiles_at(layer.page.w);
        capacity[gpu::LIST_SPLIT] += tiles_at(layer.staging.w);
        if (layer.page.w > gpu::STAGING_LEVEL) {
            layer.work.y = int(word);
            word += tiles_at(gpu::STAGING_LEVEL);
            capacity[gpu::LIST_REDUCE] += tiles_at(layer.page.w);
        }
    }
    plan.zeroed_end = word;

    for (size_t list = 0; list < capacity.size(); ++list) {
        // Vulkan guarantees only 65535 groups on an axis, so a list grows by rows.
        const uint32_t packed = 1 + capacity[list] / (gpu::OUTPUTS * 65535);
        const std::array<uint32_t, gpu::HEADER_WORDS> header{gpu::OUTPUTS * packed, 0, 1, 0, packed, 0, 1, word};
        std::copy(header.begin(), header.end(), &plan.headers[list * gpu::HEADER_WORDS]);
        word += capacity[list];
    }
    plan.work_words = word;
}

} // namespace

VkExtent2D page_extent(VkExtent2D viewport, int level) {
    return {((viewport.width - 1) >> level) + 4, ((viewport.height - 1) >> level) + 4};
}

LayerPlan plan_layers(phasor_quality quality, VkExtent2D max_extent, bool alpha) {
    LayerPlan plan;
    add_layers(plan, ladder_for(quality));
    place_pages(plan, max_extent, alpha);
    lay_out_work(plan, max_extent);
    return plan;
}

} // namespace phasor::effect
