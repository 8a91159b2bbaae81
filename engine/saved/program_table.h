// The settings that only the command line and the demo have, declared as core/settings/table.h does the library's.
#pragma once

#include "base/tone_map.h"
#include "core/settings/setting.h"

namespace phasor::io {

struct ProgramSettings {
    /// Whether the aperture comes from the lens, or from phasor_dof::infinity_radius.
    uint32_t physical;
    float exposure_stops;
    ToneMap tone_map;
    float negative_weight;
};

} // namespace phasor::io

namespace phasor::settings {

inline constexpr std::array aperture_names{"infinity_radius", "f_stop"};

// clang-format off
#define OF_PROGRAMS(member) .name = #member, .offset = offsetof(io::ProgramSettings, member)

inline constexpr Setting of_programs[] = {
    {OF_PROGRAMS(physical), .type = Type::toggle, .words = aperture_names, .key = "aperture", .flag = "",
     .group = Group::lens,
     .help = "Whether the amount of blur is given in pixels, or by the f-stop and the focal length."},
    {OF_PROGRAMS(exposure_stops), .range = {-19, 19}, .unit = "stops", .key = "exposure", .group = Group::picture,
     .slider = {-6, 6},
     .help = "Exposure compensation: each stop doubles the brightness."},
    {OF_PROGRAMS(tone_map), .type = Type::choice, .words = io::tone_map_names, .group = Group::picture,
     .help = "The curve from HDR to the screen's range, which decides how highlights roll off."},
    {OF_PROGRAMS(negative_weight), .range = {1, 1000}, .initial = {1}, .flag = "", .group = Group::picture,
     .help = "In the demo's designer, how much more an error below zero counts than any other."},
};

#undef OF_PROGRAMS
// clang-format on

} // namespace phasor::settings
