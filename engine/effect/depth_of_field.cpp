#include "effect/depth_of_field.h"

#include "kernel/builtin.h"

namespace phasor::effect {
namespace {

using namespace gpu;

Groups scheduled(int list) {
    return listed(SCHEDULE_GROUPS, list);
}

} // namespace

DepthOfField::DepthOfField(const phasor_config& config)
    : output_format_(config.output_format), layout_(config), plan_{layout_.resources()}, steps_(plan_) {
    if (has_feature(config, PHASOR_FEATURE_EXACT))
        exact_.emplace(plan_, config);
    for (int quality = PHASOR_QUALITY_LOW; quality <= config.max_quality; ++quality)
        tap_tables_.emplace_back(ladder_for(phasor_quality(quality)));
}

Frame DepthOfField::frame(VkRect2D viewport, const phasor_dof& dof, const std::optional<kernel::Kernel>& kernel) {
    if (!dof.exact || dof.debug_view != PHASOR_DEBUG_NONE)
        return default_frame(viewport, dof, kernel);
    return exact_frame(viewport, dof, kernel ? *kernel : kernel::builtin(kernel::blur_default));
}

Frame DepthOfField::classify(VkExtent2D extent) const {
    Frame frame{{upload(CONSTANTS, constants_)}};
    if (constants_.optics.autofocus)
        frame.passes.push_back({"autofocus", steps_.autofocus, {{1, 1, 1}}});
    frame.passes.push_back({"classify", steps_.classify, over(level_size(extent, CELL_LEVEL))});
    if (constants_.unmixes)
        frame.passes.push_back({"unmix", steps_.unmix, listed(EDGE_GROUPS, 0)});
    const uint32_t strips = divide_up(extent.width, TILE_WIDTH << FINE_LEVEL);
    frame.passes.push_back({"tiles", steps_.schedule, {{strips, MAX_LEVEL + 1, 2}}});
    return frame;
}

// Rounds that a frame turns out not to need have no groups.
void DepthOfField::blur_layers(Frame& frame, int stage, int rounds) const {
    const int first = constants_.stages[stage].first_list;
    for (int list = first; list < first + rounds; ++list) {
        frame.passes.push_back({"horizontal", steps_.horizontal[size_t(stage)], scheduled(list), push(ListPass{list})});
        frame.passes.push_back({"vertical", steps_.vertical[size_t(stage)], scheduled(list), push(ListPass{list})});
    }
}

Frame DepthOfField::default_frame(VkRect2D viewport, const phasor_dof& dof,
                                  const std::optional<kernel::Kernel>& kernel) {
    const Ladder ladder = ladder_for(dof.quality);
    TapTable& table = tap_tables_[dof.quality];
    table.update(kernel, dof);
    constants_ = make_constants(viewport, output_format_, dof, ladder, table.scale());
    table.describe(constants_);
    const std::array<float, 2> largest = largest_radii(dof, table.scale());
    const Rounds rounds =
        layout_.place(constants_, ladder, {ladder.rung_for(largest[NEAR]), ladder.rung_for(largest[FAR])});
    const VkExtent2D extent = viewport.extent;
    const Groups screen_tiles = over(divide_up(extent, SCREEN_TILE));

    Frame frame = classify(extent);
    std::vector<Pass>& passes = frame.passes;
    if (dof.debug_view != PHASOR_DEBUG_NONE) {
        passes.push_back({"debug view", steps_.debug, over(extent)});
        return frame;
    }
    frame.uploads.push_back(upload(TAPS, table.taps()));

    passes.push_back({"lights", steps_.pyramid, over(divide_up(extent, (1 << PYRAMID_TOP) / GROUP))});
    passes.push_back({"lights", steps_.rank_lights, scheduled(LIST_DEFOCUSED)});
    passes.push_back({"halve", steps_.halve[size_t(ladder.guess_level)], scheduled(LIST_DEFOCUSED)});
    passes.push_back({"lights", steps_.list_lights, screen_tiles});
    passes.push_back({"fill", steps_.fill, scheduled(LIST_FILL)});
    passes.push_back({"split", steps_.split, scheduled(LIST_SPLIT)});
    passes.push_back({"split", steps_.team_split, scheduled(LIST_TEAM_SPLIT)});
    blur_layers(frame, STAGE_COARSE, rounds[STAGE_COARSE]);
    passes.push_back({"merge", steps_.merge, scheduled(LIST_MERGE)});
    blur_layers(frame, STAGE_FINE, rounds[STAGE_FINE]);
    passes.push_back({"tiles", steps_.list_tiles, screen_tiles});
    for (int kind = 0; kind < COMPOSE_KINDS; ++kind)
        passes.push_back(
            {"compose", (kernel ? steps_.compose_profiled : steps_.compose)[size_t(kind)], listed(TILE_GROUPS, kind)});
    return frame;
}

Frame DepthOfField::exact_frame(VkRect2D viewport, const phasor_dof& dof, const kernel::Kernel& kernel) {
    const Ladder ladder = ExactLayers::ladder_for_guess();
    const ApertureScale scale = aperture_scale(dof, 1);
    exact_->update(kernel, dof, scale);
    constants_ = make_constants(viewport, output_format_, dof, ladder, scale);
    layout_.place(constants_, ladder, {ladder.rung_count(), ladder.rung_count()});

    Frame frame = classify(viewport.extent);
    frame.passes.push_back({"halve", steps_.halve[size_t(ladder.guess_level)], scheduled(LIST_DEFOCUSED)});
    frame.passes.push_back({"fill", steps_.fill, scheduled(LIST_FILL)});
    exact_->add_to(frame, viewport.extent);
    return frame;
}

} // namespace phasor::effect
