#include "core/settings/checks.h"

#include "core/settings/table.h"
#include "core/shaders/output_format.h"

#include <algorithm>
#include <bit>

namespace phasor::settings {
namespace {

std::string to_text(phasor_extent extent) {
    return std::to_string(extent.width) + "x" + std::to_string(extent.height);
}

void validate_sheet(const phasor_dof& dof, const phasor_target& target, const phasor_setup& setup) {
    require(setup.features & PHASOR_FEATURE_SHEET, "sheet needs a context with PHASOR_FEATURE_SHEET");
    require(!dof.exact, "exact mode takes no sheet");
    const auto& [offset, extent] = target.sheet_viewport;
    require(extent.height > 0, "sheet_viewport has one side of zero");
    require_within("sheet_viewport.offset.x", offset.x, 0, 1 << 20);
    require_within("sheet_viewport.offset.y", offset.y, 0, 1 << 20);
    require(extent.width <= 4 * target.viewport.extent.width && extent.height <= 4 * target.viewport.extent.height,
            "sheet_viewport is over four times as large as the viewport");
}

void validate_depth(const phasor_target& target) {
    const auto& [offset, extent] = target.depth_viewport;
    require((extent.width == 0) == (extent.height == 0), "depth_viewport has one side of zero");
    require_within("depth_viewport.offset.x", offset.x, 0, 1 << 20);
    require_within("depth_viewport.offset.y", offset.y, 0, 1 << 20);
    require(extent.width <= target.viewport.extent.width && extent.height <= target.viewport.extent.height,
            "depth_viewport is larger than the viewport");
    for (const float jitter : target.depth_jitter)
        require_within("depth_jitter", jitter, -1.0f, 1.0f);
}

void validate_aperture(const phasor_dof& dof, const phasor_setup& setup) {
    require(dof.blades == 0 || (dof.blades >= 3 && dof.blades <= PHASOR_MAX_BLADES),
            "blades must be from 3 to 16, or 0 for a round aperture");
    if (const phasor_aperture_image* image = dof.aperture_image) {
        require(image->pixels && image->width > 0 && image->height > 0, "aperture_image is empty");
        require(std::max(image->width, image->height) <= PHASOR_MAX_APERTURE_SIDE,
                "aperture_image is larger than the limit of 512 px a side; scale it down");
    }
    require(!dof.exact || dof.swirl == 0, "exact mode runs one kernel all over the frame; turn off swirl");
    if (!(phasor_dof_features(&dof) & PHASOR_FEATURE_APERTURE))
        return;
    require(setup.features & PHASOR_FEATURE_APERTURE,
            "blades, aperture_image, cats_eye and fringe need a context with PHASOR_FEATURE_APERTURE");
    require(!dof.exact, "exact mode runs the article's kernels, which are round; turn off blades, the aperture image, "
                        "cat's eye and fringe");
}

} // namespace

void validate(Table table, const void* owner) {
    for (const Setting& setting : table)
        for (size_t index = 0; index < setting.length; ++index) {
            const double value = setting.get(owner, index);
            if (const auto [low, high] = setting.allowed(); !(value >= low && value <= high))
                require_within(setting.name_of(index).c_str(), value, low, high);
        }
}

void validate(const phasor_setup& setup) {
    require(setup.features & (PHASOR_FEATURE_DOF | PHASOR_FEATURE_BLUR),
            "features has neither PHASOR_FEATURE_DOF nor PHASOR_FEATURE_BLUR");
    require(setup.features < 2 * PHASOR_FEATURE_COMPILE_ON_USE, "features has unknown bits");
    require(!(setup.features & (PHASOR_FEATURE_EXACT | PHASOR_FEATURE_APERTURE | PHASOR_FEATURE_SHEET)) ||
                (setup.features & PHASOR_FEATURE_DOF),
            "PHASOR_FEATURE_EXACT, PHASOR_FEATURE_APERTURE and PHASOR_FEATURE_SHEET each need PHASOR_FEATURE_DOF");
    require(setup.max_extent.width > 0 && setup.max_extent.height > 0, "max_extent has a side of zero");
    require_within("max_quality", number_in(setup.max_quality), PHASOR_QUALITY_LOW, PHASOR_QUALITY_HIGH);
    require_within("depth_samples", setup.depth_samples, 1, 64);
    require(std::has_single_bit(setup.depth_samples), "depth_samples is not a power of two");
    if (uint32_t(number_in(setup.output_format)) > PHASOR_FORMAT_RGBA32_FLOAT)
        throw Error(
            PHASOR_ERROR_UNSUPPORTED,
            "output_format cannot be written; write to an R16G16B16A16_SFLOAT image and tone-map or blit from that");
    if (spirv::output_format(setup.output_format).stored != setup.output_format &&
        !(setup.features & PHASOR_FEATURE_COPY_OUT))
        throw Error(PHASOR_ERROR_UNSUPPORTED,
                    "an sRGB or BGRA output_format needs PHASOR_FEATURE_COPY_OUT; or write to "
                    "an R16G16B16A16_SFLOAT image and tone-map from that");
}

void validate(const phasor_target& target, const phasor_setup& setup) {
    require_within("viewport.offset.x", target.viewport.offset.x, 0, 1 << 20);
    require_within("viewport.offset.y", target.viewport.offset.y, 0, 1 << 20);
    const auto [width, height] = target.viewport.extent;
    require(width > 0 && height > 0, "viewport.extent has a width or height of zero");
    if (width > setup.max_extent.width || height > setup.max_extent.height)
        throw Error(PHASOR_ERROR_INVALID_ARGUMENT, "viewport.extent is " + to_text(target.viewport.extent) +
                                                       ", past the width or height of max_extent, " +
                                                       to_text(setup.max_extent) + "; call phasor_resize");
}

void validate(const phasor_dof& dof, const phasor_target& target, const phasor_setup& setup) {
    validate(of_dof, &dof);
    require(dof.quality <= setup.max_quality, "quality is above the context's max_quality");
    const float* m = dof.depth_mapping;
    require(double(m[0]) * m[3] != double(m[1]) * m[2], "depth_mapping gives every depth the same distance");
    require_within("sharp_to", dof.sharp_to, dof.sharp_from, 1e12f);
    require((dof.frame_window.extent.width == 0) == (dof.frame_window.extent.height == 0),
            "frame_window has one side of zero");
    validate_aperture(dof, setup);
    validate_depth(target);
    require(!dof.exact || (setup.features & PHASOR_FEATURE_EXACT), "exact needs a context with PHASOR_FEATURE_EXACT");
    if (target.sheet_viewport.extent.width > 0)
        validate_sheet(dof, target, setup);
}

} // namespace phasor::settings
