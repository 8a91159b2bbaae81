#include "core/effect/light_shape.h"

#include "core/effect/constants.h"

#include <phasor/errors.hpp>

#include <algorithm>
#include <numbers>

namespace phasor::effect {
namespace {

/// At a fringe of 1, green's disc is larger by this share on one side, and that of red and blue smaller by as much.
constexpr float strongest_fringe = 0.06f;

/// A disc that is longer by this share, and keeps its area, is twice as long as wide.
constexpr float strongest_swirl = std::numbers::sqrt2_v<float> - 1;

size_t bytes_of(const phasor_aperture_image& image) {
    return size_t{image.width} * image.height * sizeof(kernel::Rgb);
}

kernel::AperturePicture read_picture(const phasor_aperture_image& image) {
    kernel::AperturePicture picture{int(image.width), int(image.height),
                                    std::vector<kernel::Rgb>(size_t{image.width} * image.height)};
    std::memcpy(picture.pixels.data(), image.pixels, bytes_of(image));
    const std::string fault = kernel::find_fault(picture);
    require(fault.empty(), ("aperture_image " + fault).c_str());
    return picture;
}

gpu::vec2 turn_by(double angle) {
    return {float(std::cos(angle)), float(std::sin(angle))};
}

std::vector<gpu::vec4> integrate_profile(const kernel::CutProfile& profile) {
    constexpr int samples = 4;
    const double step = profile.support() / (gpu::PROFILE_STEPS * samples);
    std::vector<gpu::vec4> integrals;
    double sum = 0;
    for (int i = 0; i < gpu::PROFILE_STEPS; ++i) {
        double rise = 0;
        for (int sample = i * samples; sample < (i + 1) * samples; ++sample)
            rise += profile((sample + 0.5) * step) * step;
        integrals.push_back({float(sum), float(rise), 0, 0});
        sum += rise;
    }
    return integrals;
}

bool is_shaped(const phasor_dof& dof) {
    return (phasor_dof_features(&dof) & PHASOR_FEATURE_APERTURE) != 0;
}

} // namespace

bool LightShape::has_changed(const std::optional<kernel::Kernel>& kernel, const phasor_dof& dof) const {
    const kernel::AperturePicture& kept = key_.picture;
    const phasor_aperture_image* given = dof.aperture_image;
    const bool same_picture = given ? int(given->width) == kept.width && int(given->height) == kept.height &&
                                          std::memcmp(given->pixels, kept.pixels.data(), bytes_of(*given)) == 0
                                    : kept.pixels.empty();
    return !same_picture || kernel != key_.kernel || dof.blades != key_.blades || dof.blade_curve != key_.curve;
}

void LightShape::update(const std::optional<kernel::Kernel>& kernel, const phasor_dof& dof) {
    if (has_changed(kernel, dof)) {
        Key key{kernel, dof.blades, dof.blade_curve,
                dof.aperture_image ? read_picture(*dof.aperture_image) : kernel::AperturePicture{}};
        blades_ = kernel::Blades(dof.blades, dof.blade_curve);
        profile_ = kernel && !dof.aperture_image ? std::optional(kernel::CutProfile(*kernel)) : std::nullopt;
        integrals_ = profile_ ? integrate_profile(*profile_) : std::vector<gpu::vec4>();
        aperture_ = dof.aperture_image ? kernel::Aperture(blades_, key.picture) : kernel::Aperture(blades_, profile_);
        finest_texel_ = dof.aperture_image ? tabulate_picture(aperture_, tables_, picture_words_) : 0;
        key_ = std::move(key);
        ++version_;
    }
    if (is_shaped(dof) && barrel_version_ != version_) {
        tabulate_barrel(aperture_, barrel_radius(), tables_);
        barrel_version_ = version_;
    }
    style_ = dof.aperture_image ? gpu::STYLE_PICTURE
             : is_shaped(dof)   ? (profile_ ? gpu::STYLE_SHAPED_PROFILE : gpu::STYLE_SHAPED)
                                : (profile_ ? gpu::STYLE_PROFILE : gpu::STYLE_CLEAN);
}

float LightShape::dearness() const {
    constexpr std::array by_style{1.0f, 1.6f, 1.6f, 2.6f, 3.0f};
    return by_style[size_t(style_)];
}

double LightShape::barrel_radius() const {
    return aperture_.support();
}

void LightShape::describe(const phasor_dof& dof, gpu::Constants& constants) const {
    const double rotation = dof.blade_rotation * std::numbers::pi / 180;
    // The barrel's shift follows the picture as it is shown, and is largest in its corners.
    const float half_diagonal =
        std::hypot(constants.optics.frame_reach.x * dof.pixel_aspect, constants.optics.frame_reach.y);
    const float slope = dof.cats_eye * gpu::LARGEST_BARREL_SHIFT / half_diagonal;
    constants.shape = {.blade_turn = turn_by(blades_.angle()),
                       .picture_turn = turn_by(-rotation),
                       .first_normal = float(std::remainder(blades_.first_normal() + rotation, blades_.angle())),
                       .blade_angle = float(blades_.angle()),
                       .straight_weight = float(blades_.straight_weight()),
                       .round_weight = float(blades_.round_weight()),
                       .barrel_slope = {slope * dof.pixel_aspect, slope},
                       .barrel_radius = float(barrel_radius()),
                       .fringe = dof.fringe * strongest_fringe,
                       .finest_texel = finest_texel_};
    constants.character = {.swirl_slope = {dof.pixel_aspect / half_diagonal, 1 / half_diagonal},
                           .swirl = dof.swirl * strongest_swirl,
                           .bias = float(bias_at(dof.spherical, gpu::FULLY_BIASED))};
    std::copy(integrals_.begin(), integrals_.end(), constants.profile);
    constants.light_rimness = profile_ ? float(profile_->mean_rimness()) : 0;
    constants.light_support = profile_ ? float(profile_->support()) : 1;
    constants.light_area = profile_ ? float(profile_->area()) : 1;
    constants.light_centre = profile_ ? float((*profile_)(0)) : 1;
    // Radii have shrunk for the barrel, by more than the disc's long axis has: in the corners to 0.625 against 0.866.
    constexpr float longest_over_shrunk = 0.39f;
    const float reach = (float(aperture_.support()) + 2 * finest_texel_) * (1 + std::abs(constants.shape.fringe)) *
                        (1 + longest_over_shrunk * dof.cats_eye);
    const auto steps_for = [&](float scale) { return std::max(int(1 / (gpu::RADIUS_STEP * reach * scale)), 1); };
    constants.light_gap_steps = {steps_for(constants.aperture_scale.x), steps_for(constants.aperture_scale.y)};
    // A picture's texels blur its rim more.
    constants.light_margin = style_ == gpu::STYLE_PICTURE ? 4 : 2;
}

void LightShape::add_uploads(PassList& frame) const {
    if (style_ >= gpu::STYLE_SHAPED)
        frame.uploads.push_back(upload(gpu::APERTURE, tables_));
    if (style_ == gpu::STYLE_PICTURE)
        frame.uploads.push_back(upload(gpu::APERTURE_PICTURE, picture_words_));
}

} // namespace phasor::effect
