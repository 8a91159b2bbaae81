#include "core/effect/depth_of_field.h"

#include "core/kernel/builtin.h"

#include <algorithm>

namespace phasor::effect {

using namespace gpu;

DepthOfField::DepthOfField(const phasor_setup& setup) : setup_(setup), layout_(setup) {
    if (has_feature(setup, PHASOR_FEATURE_EXACT))
        exact_.emplace(setup);
    for (int quality = PHASOR_QUALITY_LOW; quality <= setup.max_quality; ++quality)
        tap_tables_.emplace_back(ladder_for(phasor_quality(quality)));
}

std::vector<Resource> DepthOfField::resources() const {
    std::vector<Resource> all = layout_.resources();
    if (exact_)
        exact_->add_resources(all);
    return all;
}

std::vector<PassList> DepthOfField::specimens() const {
    std::vector<PassList> frames;
    for (const Course& course : every_course(setup_)) {
        frames.push_back(dof_passes(course));
        if (course.end == Course::exact_layers)
            exact_->add_specimen(frames.back());
    }
    return frames;
}

PassList DepthOfField::frame(const phasor_target& target, const phasor_dof& dof,
                             const std::optional<kernel::Kernel>& kernel) {
    if (dof.exact && dof.debug_view == PHASOR_DEBUG_NONE)
        return exact_frame(target, dof, kernel ? *kernel : kernel::builtin(kernel::blur_default));
    return default_frame(target, dof, kernel);
}

PassList DepthOfField::passes_for(Course course) const {
    course.size = {uint32_t(constants_.size.x), uint32_t(constants_.size.y)};
    course.fill_level = constants_.fill_level;
    course.has_sheet = constants_.planes > 1;
    course.autofocuses = constants_.optics.autofocus != 0;
    PassList frame = dof_passes(course);
    frame.uploads.push_back(upload(CONSTANTS, constants_));
    return frame;
}

PassList DepthOfField::default_frame(const phasor_target& target, const phasor_dof& dof,
                                     const std::optional<kernel::Kernel>& kernel) {
    const Ladder ladder = ladder_for(dof.quality);
    light_shape_.update(kernel, dof);
    TapTable& table = tap_tables_[dof.quality];
    table.update(light_shape_, dof);
    constants_ = make_constants(target, output_origin(setup_, target), dof, ladder, table.scale());
    constants_.reach = ladder.reach;
    light_shape_.describe(dof, constants_);
    if (const phasor_rect sheet = target.sheet_viewport; sheet.extent.width > 0) {
        constants_.sheet_origin = to_origin(sheet.offset);
        constants_.sheet_size = to_ivec2(sheet.extent);
        constants_.planes = 2;
    }
    layout_.place(constants_, ladder);
    constants_.light_budget = int(float(constants_.light_budget) / light_shape_.dearness());

    const Course::End end = dof.debug_view == PHASOR_DEBUG_NONE    ? Course::picture
                            : dof.debug_view <= PHASOR_DEBUG_TILES ? Course::radii
                                                                   : Course::one_stage;
    PassList frame =
        passes_for({.end = end,
                    .reach = *std::lower_bound(compiled_reaches.begin(), compiled_reaches.end(), table.reach()),
                    .guide_reach = ladder.reach,
                    .style = light_shape_.style(),
                    .separates = dof.unmix_edges != 0});
    frame.uploads.push_back(upload(TAPS, table.taps()));
    light_shape_.add_uploads(frame);
    return frame;
}

PassList DepthOfField::exact_frame(const phasor_target& target, const phasor_dof& dof, const kernel::Kernel& kernel) {
    const Ladder ladder = ExactLayers::ladder_for_fill();
    const ApertureScale scale = aperture_scale(dof, 1);
    exact_->update(kernel, dof, target.viewport.extent, scale);
    constants_ = make_constants(target, output_origin(setup_, target), dof, ladder, scale);
    layout_.place(constants_, ladder);
    constants_.light_budget = 0;
    PassList frame = passes_for({.end = Course::exact_layers, .separates = dof.unmix_edges != 0});
    exact_->add_to(frame);
    return frame;
}

} // namespace phasor::effect
