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
    : layout_(config), plan_{layout_.resources()}, steps_(plan_, config) {
    if (has_feature(config, PHASOR_FEATURE_EXACT))
        exact_.emplace(plan_, config);
    for (int quality = PHASOR_QUALITY_LOW; quality <= config.max_quality; ++quality)
        tap_tables_.emplace_back(ladder_for(phasor_quality(quality)));
}

Frame DepthOfField::frame(const phasor_frame& target, const phasor_dof& dof,
                          const std::optional<kernel::Kernel>& kernel) {
    if (!dof.exact || dof.debug_view != PHASOR_DEBUG_NONE)
        return default_frame(target, dof, kernel);
    return exact_frame(target, dof, kernel ? *kernel : kernel::builtin(kernel::blur_default));
}

// A sheet or a debug view needs these passes even if the frame itself is all in focus.
Groups DepthOfField::gated(int gate) const {
    if (!has_sheet() && constants_.debug_view == PHASOR_DEBUG_NONE)
        return listed(GATE_GROUPS, gate);
    const ivec4 groups = constants_.gated_groups[gate];
    return {{uint32_t(groups.x), uint32_t(groups.y), uint32_t(groups.z)}};
}

Frame DepthOfField::survey() const {
    Frame frame{{upload(CONSTANTS, constants_)}};
    std::vector<Pass>& passes = frame.passes;
    const ivec4 cells = constants_.gated_groups[GATE_CELLS];
    if (constants_.optics.autofocus)
        passes.push_back({"autofocus", steps_.autofocus, {{1, 1, 1}}});
    passes.push_back({"classify", steps_.classify, {{uint32_t(cells.x), uint32_t(cells.y), 1}}});
    if (has_sheet())
        passes.push_back({"sheet", steps_.classify_sheet, gated(GATE_CELLS)});
    passes.push_back({"mark", steps_.mark, gated(GATE_CELLS)});
    passes.push_back({"halve", steps_.halve[size_t(constants_.guess_level)], gated(GATE_CELLS)});
    if (constants_.unmixes)
        passes.push_back({"unmix", steps_.unmix, listed(EDGE_GROUPS, 0)});
    return frame;
}

void DepthOfField::prepare(const phasor_frame& target, const phasor_dof& dof,
                           const std::optional<kernel::Kernel>& kernel) {
    const Ladder ladder = ladder_for(dof.quality);
    light_shape_.update(kernel, dof);
    TapTable& table = tap_tables_[dof.quality];
    table.update(light_shape_, dof);
    constants_ = make_constants(target.viewport, output_origin(target), dof, ladder, table.scale());
    light_shape_.describe(dof, constants_);
    constants_.makes_washes = light_shape_.style() == STYLE_CLEAN;
    if (target.sheet != VK_NULL_HANDLE) {
        const VkRect2D sheet = target.sheet_viewport.extent.width > 0 ? target.sheet_viewport : target.viewport;
        constants_.sheet_origin = {sheet.offset.x, sheet.offset.y};
        constants_.sheet_size = to_ivec2(sheet.extent);
        constants_.planes = 2;
    }
    layout_.place(constants_, ladder);
}

// The schedule runs beside the ranking, since both wait for the same barrier.
void DepthOfField::take_lights(Frame& frame) const {
    std::vector<Pass>& passes = frame.passes;
    passes.push_back({"lights", steps_.pyramid, gated(GATE_PYRAMID)});
    passes.push_back({"tiles", steps_.schedule, gated(GATE_SCHEDULE)});
    for (int plane = 0; plane < constants_.planes; ++plane)
        passes.push_back({"lights", steps_.rank_lights, gated(GATE_CELLS), push(PlanePass{plane})});
    passes.push_back({"revisit", steps_.revisit[size_t(constants_.guess_level)], listed(REVISIT_GROUPS, 0)});
    if (has_sheet())
        passes.push_back({"sheet", steps_.halve_sheet, gated(GATE_CELLS)});
    passes.push_back({"lights", steps_.list_lights, gated(GATE_SCREEN_TILES)});
}

// The fine level comes last, since its stacks take the place of the coarse levels' sources.
void DepthOfField::blur_layers(Frame& frame, phasor_quality quality) const {
    constexpr const char* name = "horizontal+vertical";
    const DofSteps::ByVariant& layers = steps_.layers[quality];
    std::vector<Pass>& passes = frame.passes;
    for (int kind = 0; kind < constants_.planes * WITH_SHEET; ++kind)
        passes.push_back({"split", steps_.split[size_t(kind)], scheduled(LIST_SPLIT + kind)});
    passes.push_back({name, layers[STAGE_COARSE], scheduled(LIST_LAYERS + STAGE_COARSE)});
    passes.push_back({name, layers[variant(STAGE_FINE)], scheduled(LIST_LAYERS + STAGE_FINE)});
    passes.push_back({"merge", steps_.merge, scheduled(LIST_MERGE)});
}

void DepthOfField::compose(Frame& frame) const {
    for (int kind = 0; kind < COMPOSE_KINDS; ++kind)
        if (kind % COMPOSE_LIT != COMPOSE_SHEET || has_sheet())
            frame.passes.push_back(
                {"compose", steps_.compose[size_t(light_shape_.style())][size_t(kind)], listed(TILE_GROUPS, kind)});
}

Frame DepthOfField::default_frame(const phasor_frame& target, const phasor_dof& dof,
                                  const std::optional<kernel::Kernel>& kernel) {
    prepare(target, dof, kernel);
    const VkExtent2D extent = target.viewport.extent;
    Frame frame = survey();
    std::vector<Pass>& passes = frame.passes;
    if (dof.debug_view != PHASOR_DEBUG_NONE) {
        passes.push_back({"tiles", steps_.schedule, gated(GATE_SCHEDULE)});
        passes.push_back({"debug view", steps_.debug, over(extent)});
        return frame;
    }
    frame.uploads.push_back(upload(TAPS, tap_tables_[dof.quality].taps()));
    light_shape_.add_uploads(frame);
    take_lights(frame);
    passes.push_back({"fill", steps_.fill, scheduled(LIST_FILL)});
    blur_layers(frame, dof.quality);
    passes.push_back({"tiles", steps_.list_tiles, over(divide_up(extent, SCREEN_TILE))});
    compose(frame);
    return frame;
}

Frame DepthOfField::exact_frame(const phasor_frame& target, const phasor_dof& dof, const kernel::Kernel& kernel) {
    const Ladder ladder = ExactLayers::ladder_for_guess();
    const ApertureScale scale = aperture_scale(dof, 1);
    exact_->update(kernel, dof, target.viewport.extent, scale);
    constants_ = make_constants(target.viewport, output_origin(target), dof, ladder, scale);
    layout_.place(constants_, ladder);
    Frame frame = survey();
    frame.passes.push_back({"tiles", steps_.schedule, gated(GATE_SCHEDULE)});
    frame.passes.push_back({"revisit", steps_.revisit[size_t(ladder.guess_level)], listed(REVISIT_GROUPS, 0)});
    frame.passes.push_back({"fill", steps_.fill, scheduled(LIST_FILL)});
    exact_->add_to(frame, target.viewport.extent);
    return frame;
}

} // namespace phasor::effect
