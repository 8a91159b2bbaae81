#include "apps/settings/map_units.h"

#include <sstream>

namespace phasor::io {
namespace {

/// Metres, centimetres and millimetres are mistaken for one another by a factor of 100 or 1000, which puts the focus
/// at least this many times outside most scenes.
constexpr float far_outside = 20;

bool is_plausible(float value, const DepthSource& source, const ShotTraits& map, std::optional<float> metres_per_unit) {
    if (source.kind != DepthKind::linear) {
        const bool is_fraction =
            source.near_is_more() && value > 0 && value < map.highest / 64 && value <= 4 && map.highest > 1;
        return value <= (map.highest <= 1 ? 1 : 8 * map.highest) && !is_fraction;
    }
    // A backdrop, which has one distance, tells nothing of the scene's scale.
    const bool is_backdrop = map.lowest == map.highest || map.highest <= 0 || map.lowest >= sky_distance;
    if (value * far_outside <= map.closest) {
        constexpr float closest_focus_metres = 0.3f;
        return metres_per_unit ? value * *metres_per_unit >= closest_focus_metres : is_backdrop;
    }
    return value < far_outside * map.farthest || value >= sky_distance || is_backdrop;
}

} // namespace

void fit_to_map(Settings& settings, const Shot& shot, const DepthSource& source) {
    const ShotTraits map = traits_of(shot, source);
    Dof& dof = settings.dof;
    // Distance has no far end where there is sky, so there the ramps keep the library's proportions to the sharp range.
    const float quarter = (map.highest - map.lowest) / 4;
    const auto ramp = [&](float in_proportion) {
        return source.kind != DepthKind::linear
                   ? quarter
                   : std::max(quarter > 0 ? std::min(in_proportion, quarter) : in_proportion, 0.0f);
    };
    const Dof usual;
    if (!settings.stated.contains("near_ramp"))
        dof.near_ramp = ramp(dof.sharp_from * usual.near_ramp / usual.sharp_from);
    if (!settings.stated.contains("far_ramp"))
        dof.far_ramp = ramp(dof.sharp_to * usual.far_ramp / usual.sharp_to);
    if (settings.lens.metres_per_unit == 1)
        settings.lens.metres_per_unit = shot.metres_per_unit.value_or(1);
}

void require_map_units(const std::vector<float>& sharp, const Shot& shot, const DepthSource& source,
                       std::optional<float> metres_per_unit) {
    const ShotTraits map = traits_of(shot, source);
    metres_per_unit = metres_per_unit ? metres_per_unit : shot.metres_per_unit;
    const auto suits = [&](const ShotTraits& traits) {
        return std::ranges::any_of(sharp,
                                   [&](float value) { return is_plausible(value, source, traits, metres_per_unit); });
    };
    if (source.kind == DepthKind::radius || suits(map) ||
        (shot.sheet && suits(traits_of({shot.sheet->colour, shot.sheet->depth}, source))))
        return;
    std::ostringstream cause;
    cause << "a focus of " << sharp.back() << " is not in the units of the depth map, ";
    if (source.kind == DepthKind::device && !source.reversed && map.highest <= 1)
        cause << "which runs from 0 for black to 1 for white";
    else if (source.kind != DepthKind::linear)
        cause << "whose values run from " << map.lowest << " to " << map.highest << "; infinity is "
              << source.background();
    else
        cause << "whose distances run from " << map.closest << " to " << map.farthest
              << (sharp.back() > map.farthest ? "; infinity is 1e9"
                  : metres_per_unit           ? ""
                                              : "; if it is, state them with --metres-per-unit");
    throw std::runtime_error(cause.str());
}

} // namespace phasor::io
