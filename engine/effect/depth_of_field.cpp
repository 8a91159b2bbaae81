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
    : output_format_(config.output_format), layout_(config), plan_{layout_.resources()}, steps_(plan_, config) {
    if (has_feature(config, PHASOR_FEATURE_EXACT))
        exact_.emplace(plan_, config);
    for (int quality = PHASOR_QUALITY_LOW; quality <= config.max_quality; ++quality)
        tap_tables_.emplace_back(ladder_for(phasor_quality(quality)));
}

Frame DepthOfField::frame(const phasor_frame& target, const phasor_dof& dof,
                          const std::optional<kernel::Kernel>& kernel) {
    if (!dof.exact || dof.debug_view != PHASOR_DEBUG_NONE)
        return default_frame(target, dof, kernel);
    return exact_frame(target.viewport, dof, kernel ? *kernel : kernel::builtin(kernel::blur_default));
}

Frame DepthOfField::classify(VkExtent2D extent) const {
    Frame frame{{upload(CONSTANTS, constants_)}};
    if (constants_.optics.autofocus)
        frame.passes.push_back({"autofocus", steps_.autofocus, {{1, 1, 1}}});
    frame.passes.push_back({"classify", steps_.classify, over(level_size(extent, CELL_LEVEL))});
    if (constants_.unmixes)
        frame.passes.push_back({"unmix", steps_.unmix, listed(EDGE_GROUPS, 0)});
    if (has_sheet())
        frame.passes.push_back({"sheet", steps_.classify_sheet, over(level_size(extent, CELL_LEVEL))});
    const uint32_t strips = divide_up(extent.width, TILE_WIDTH << FINE_LEVEL);
    frame.passes.push_back({"tiles", steps_.schedule, {{strips, MAX_LEVEL + 1, 2}}});
    return frame;
}

// Rounds that a frame turns out not to need have no groups.
void DepthOfField::blur_layers(Frame& frame, int stage, int rounds) const {
    const int first = constants_.stages[stage].first_list;
    for (int list = first; list < first + rounds; ++list) {
        frame.passes.push_back(
            {"horizontal", steps_.horizontal[variant(stage)], scheduled(list), push(ListPass{list})});
        frame.passes.push_back({"vertical", steps_.vertical[size_t(stage)], scheduled(list), push(ListPass{list})});
    }
}

Rounds DepthOfField::prepare(const phasor_frame& target, const phasor_dof& dof,
                             const std::optional<kernel::Kernel>& kernel) {
    const Ladder ladder = ladder_for(dof.quality);
    light_shape_.update(kernel, dof);
    TapTable& table = tap_tables_[dof.quality];
    table.update(light_shape_, dof);
    constants_ = make_constants(target.viewport, output_format_, dof, ladder, table.scale());
    constants_.channel_count = table.channel_count();
    light_shape_.describe(dof, constants_);
    if (target.sheet != VK_NULL_HANDLE) {
        const VkRect2D sheet = target.sheet_viewport.extent.width > 0 ? target.sheet_viewport : target.viewport;
        constants_.sheet_origin = {sheet.offset.x, sheet.offset.y};
        constants_.sheet_size = to_ivec2(sheet.extent);
        constants_.planes = 2;
    }
    const std::array<float, 2> largest = largest_radii(dof, table.scale());
    return layout_.place(constants_, ladder, {ladder.rung_for(largest[NEAR]), ladder.rung_for(largest[FAR])});
}

void DepthOfField::take_lights_and_halve(Frame& frame, VkExtent2D extent) const {
    std::vector<Pass>& passes = frame.passes;
    passes.push_back({"lights", steps_.pyramid, over(divide_up(extent, (1 << PYRAMID_TOP) / GROUP))});
    for (int plane = 0; plane < constants_.planes; ++plane)
        passes.push_back({"lights", steps_.rank_lights, scheduled(LIST_DEFOCUSED), push(PlanePass{plane})});
    passes.push_back({"halve", steps_.halve[size_t(constants_.guess_level)], scheduled(LIST_DEFOCUSED)});
    if (has_sheet())
        passes.push_back({"sheet", steps_.halve_sheet, scheduled(LIST_DEFOCUSED)});
    passes.push_back({"lights", steps_.list_lights, over(divide_up(extent, SCREEN_TILE))});
}

void DepthOfField::compose(Frame& frame) const {
    for (int kind = 0; kind < COMPOSE_KINDS; ++kind)
        if (kind % COMPOSE_LIT != COMPOSE_SHEET || has_sheet())
            frame.passes.push_back(
                {"compose", steps_.compose[size_t(light_shape_.style())][size_t(kind)], listed(TILE_GROUPS, kind)});
}

Frame DepthOfField::default_frame(const phasor_frame& target, const phasor_dof& dof,
                                  const std::optional<kernel::Kernel>& kernel) {
    const Rounds rounds = prepare(target, dof, kernel);
    const VkExtent2D extent = target.viewport.extent;
    Frame frame = classify(extent);
    std::vector<Pass>& passes = frame.passes;
    if (dof.debug_view != PHASOR_DEBUG_NONE) {
        passes.push_back({"debug view", steps_.debug, over(extent)});
        return frame;
    }
    frame.uploads.push_back(upload(TAPS, tap_tables_[dof.quality].taps()));
    light_shape_.add_uploads(frame);

    take_lights_and_halve(frame, extent);
    passes.push_back({"fill", steps_.fill, scheduled(LIST_FILL)});
    for (int kind = 0; kind < constants_.planes * WITH_SHEET; ++kind)
        passes.push_back({"split", steps_.split[size_t(kind)], scheduled(LIST_SPLIT + kind)});
    blur_layers(frame, STAGE_COARSE, rounds[STAGE_COARSE]);
    passes.push_back({"merge", steps_.merge, scheduled(LIST_MERGE)});
    blur_layers(frame, STAGE_FINE, rounds[STAGE_FINE]);
    passes.push_back({"tiles", steps_.list_tiles, over(divide_up(extent, SCREEN_TILE))});
    compose(frame);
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
