// Every setting, declared once. The defaults, the checks, the flags, the settings file, the demo's controls,
// TypeScript's types, Godot's properties and docs/settings.md all come from these rows, and a test holds the comments
// of <phasor/settings.h> to them. A row with no help is checked, and not shown.
#pragma once

#include "core/settings/setting.h"

#include <phasor/settings.h>

#include <limits>

namespace phasor::settings {

inline constexpr std::array quality_names{"low", "medium", "high"};
inline constexpr std::array mode_names{"lens", "artist", "radius-image"};
inline constexpr std::array debug_view_names{"none",   "radius",     "layers", "tiles",
                                             "lights", "foreground", "fill",   "background"};
inline constexpr std::array family_names{"equal-ripple", "non-negative", "article", "sharp"};
inline constexpr std::array method_names{"default", "exact"};
inline constexpr std::array edge_names{"aliased", "anti-aliased"};
inline constexpr std::array focusing_names{"manual", "auto"};

constexpr double unbounded = std::numeric_limits<double>::infinity();
constexpr double far_corner = 1 << 20;

// A bound that a float cannot hold is written as a float, so that a value can reach it.
// clang-format off
#define OF_DOF(member) .name = #member, .offset = offsetof(phasor_dof, member)
#define OF_LENS(member) .name = #member, .offset = offsetof(phasor_lens, member)
#define OF_BLUR(member) .name = #member, .offset = offsetof(phasor_blur, member)

inline constexpr Setting of_dof[] = {
    {OF_DOF(quality), .type = Type::choice, .initial = {PHASOR_QUALITY_MEDIUM}, .words = quality_names,
     .group = Group::picture,
     .help = "Trades time for sharper edges and discs. The amount of blur is the same at every quality."},
    {OF_DOF(exact), .type = Type::toggle, .words = method_names, .key = "method", .flag = "exact",
     .group = Group::picture,
     .help = "Exact mode runs every component of every layer, and shows the kernel's rings. It is too slow for a "
             "game, and takes no shaped aperture and no sheet."},
    {OF_DOF(exact_texels), .type = Type::count, .range = {0, PHASOR_MAX_EXACT_TEXELS}, .initial = {8}, .unit = "texels",
     .group = Group::picture,
     .help = "Exact mode works on a smaller image where the blur is large, but keeps at least this many texels in a "
             "radius. With 8 it is quick, and with 0 it keeps all detail."},
    {OF_DOF(unmix_edges), .type = Type::toggle, .initial = {1}, .words = edge_names, .key = "edges", .flag = "aliased",
     .group = Group::picture,
     .help = "Sends each share of an anti-aliased pixel to its own surface. Turn it off for a frame that has no "
             "anti-aliasing."},
    {OF_DOF(debug_view), .type = Type::choice, .words = debug_view_names, .key = "", .group = Group::picture,
     .help = "Shows the picture, or how it is made: the size of the blur, the layers, where the work is, or one of "
             "its parts."},

    {OF_DOF(focus), .range = {1e-12f, 1e12f}, .initial = {10}, .unit = "units", .group = Group::focus,
     .slider = {0.05, 200}, .is_logarithmic = true, .is_on_map = true,
     .help = "The distance that is sharp, along the view axis."},
    {OF_DOF(autofocus), .type = Type::toggle, .words = focusing_names, .key = "focusing", .flag = "autofocus",
     .group = Group::focus,
     .help = "Keeps whatever lies under the autofocus point sharp. The aperture stays as the focus and the lens give "
             "it."},
    {OF_DOF(autofocus_point), .length = 2, .range = {0, 1}, .initial = {0.5, 0.5}, .key = "autofocus",
     .group = Group::focus,
     .help = "Where the autofocus looks, from 0 to 1 rightwards and downwards."},
    {OF_DOF(autofocus_time), .range = {0, 1e6}, .initial = {0.2}, .unit = "s", .group = Group::focus, .slider = {0, 2},
     .help = "How long the autofocus takes to go two thirds of the way."},
    {OF_DOF(tilt), .length = 2, .range = {-100, 100}, .unit = "× at edge", .group = Group::focus, .slider = {-8, 8},
     .help = "Tilt-shift: above 0, the plane of focus comes nearer on the right, or at the bottom."},

    {OF_DOF(mode), .type = Type::choice, .words = mode_names, .flag = "", .group = Group::lens,
     .help = "Where the radius comes from: a lens, the artist's ramps on each side of a sharp range, or the depth "
             "image itself."},
    {OF_DOF(infinity_radius), .range = {0, 1e6}, .unit = "px", .group = Group::lens, .slider = {0, 128},
     .help = "The radius of the blur of what is infinitely far."},

    {OF_DOF(sharp_from), .range = {0, 1e12f}, .initial = {5}, .unit = "units", .group = Group::ranges,
     .slider = {0, 200}, .is_on_map = true,
     .help = "In the artist's mode, where the sharp range starts."},
    {OF_DOF(sharp_to), .range = {0, 1e12f}, .initial = {15}, .unit = "units", .group = Group::ranges,
     .slider = {0, 200}, .is_on_map = true,
     .help = "In the artist's mode, where the sharp range ends."},
    {OF_DOF(near_ramp), .range = {0, 1e12f}, .initial = {4}, .unit = "units", .group = Group::ranges,
     .slider = {0, 200},
     .help = "In the artist's mode, the distance over which the foreground's blur reaches its limit."},
    {OF_DOF(far_ramp), .range = {0, 1e12f}, .initial = {30}, .unit = "units", .group = Group::ranges,
     .slider = {0, 200},
     .help = "In the artist's mode, the distance over which the background's blur reaches its limit."},

    {OF_DOF(near_strength), .range = {0, 1000}, .initial = {1}, .unit = "×", .group = Group::sides, .slider = {0, 3},
     .help = "Scales the blur of what is in front of the focus."},
    {OF_DOF(far_strength), .range = {0, 1000}, .initial = {1}, .unit = "×", .group = Group::sides, .slider = {0, 3},
     .help = "Scales the blur of what is behind the focus."},
    {OF_DOF(near_limit), .range = {0, PHASOR_MAX_DOF_RADIUS}, .initial = {PHASOR_MAX_DOF_RADIUS}, .unit = "px",
     .group = Group::sides,
     .help = "The largest radius in front of the focus."},
    {OF_DOF(far_limit), .range = {0, PHASOR_MAX_DOF_RADIUS}, .initial = {PHASOR_MAX_DOF_RADIUS}, .unit = "px",
     .group = Group::sides,
     .help = "The largest radius behind the focus."},

    {OF_DOF(blades), .type = Type::count, .range = {0, PHASOR_MAX_BLADES}, .unit = "blades", .group = Group::aperture,
     .help = "Highlights take the shape of an iris of 3 to 16 blades. With 0 they are round."},
    {OF_DOF(blade_rotation), .range = {-1e6, 1e6}, .unit = "°", .group = Group::aperture, .slider = {-180, 180},
     .help = "Turns the blades and the aperture's picture clockwise. At 0, a corner points up."},
    {OF_DOF(blade_curve), .range = {0, 1}, .unit = "round", .group = Group::aperture,
     .help = "Bends the blades, from straight at 0 to round at 1."},
    {OF_DOF(cats_eye), .range = {0, 1}, .unit = "strength", .group = Group::aperture,
     .help = "The lens's barrel clips highlights towards the corners. At 1, those in the corners are half as wide."},
    {OF_DOF(fringe), .range = {-1, 1}, .unit = "strength", .group = Group::aperture,
     .help = "Above 0, rims are green behind the focus and magenta in front. Below 0, it is the other way round."},
    {OF_DOF(spherical), .range = {-1, 1}, .unit = "strength", .group = Group::aperture,
     .help = "Spherical aberration. Above 0, rims are bright behind the focus and soft in front. Below 0, it is the "
             "other way round."},
    {OF_DOF(swirl), .range = {0, 1}, .unit = "strength", .group = Group::aperture,
     .help = "Stretches highlights round the frame's centre. At 1, those in the corners are twice as long as wide."},
    {OF_DOF(squeeze), .range = {0.25, 4}, .initial = {1}, .unit = "×", .group = Group::aperture, .slider = {0.5, 2.5},
     .help = "An anamorphic lens: highlights are this many times as tall as wide."},

    {OF_DOF(highlight_boost), .range = {0, 1000}, .unit = "×", .group = Group::highlights, .slider = {0, 30},
     .help = "For lights that are clipped at white: once they are blurred, they gain up to this many times their "
             "brightness."},
    {OF_DOF(highlight_threshold), .range = {0, 0.999f}, .initial = {0.99}, .unit = "of white",
     .group = Group::highlights,
     .help = "The brightness at which that boost starts."},

    {OF_DOF(depth_mapping), .length = 4, .range = {-1e30, 1e30}, .initial = {0, 1, 1, 0},
     .help = "1 / distance = (m[0] depth + m[1]) / (m[2] depth + m[3]). The default is linear depth."},
    {OF_DOF(sky_depth), .range = {-unbounded, unbounded}, .initial = {-1},
     .help = "This depth counts as infinitely far."},
    {OF_DOF(pixel_aspect), .range = {0.25, 4}, .initial = {1},
     .help = "The width of a pixel over its height, once it is displayed."},
    {OF_DOF(exposure), .range = {1e-6f, 1e6}, .initial = {1}, .unit = "×",
     .help = "What you multiply colour by before tone mapping."},
    {OF_DOF(delta_time), .range = {0, 1e6}, .initial = {1.0 / 60}, .unit = "s",
     .help = "The time since this view's last frame."},
    {OF_DOF(view), .type = Type::count, .range = {0, PHASOR_MAX_VIEWS - 1},
     .help = "Whose focus the autofocus carries from frame to frame."},
    {OF_DOF(frame_window.offset.x), .type = Type::count, .range = {-far_corner, far_corner}},
    {OF_DOF(frame_window.offset.y), .type = Type::count, .range = {-far_corner, far_corner}},
    {OF_DOF(frame_window.extent.width), .type = Type::count, .range = {0, far_corner}},
    {OF_DOF(frame_window.extent.height), .type = Type::count, .range = {0, far_corner}},
};

inline constexpr Setting of_lens[] = {
    {OF_LENS(f_stop), .range = {0.01f, unbounded}, .initial = {2.8}, .group = Group::lens, .slider = {0.5, 22},
     .is_logarithmic = true,
     .help = "The aperture: a lower number blurs more."},
    {OF_LENS(focal_length_mm), .range = {0.1f, 1e5}, .initial = {50}, .unit = "mm", .key = "focal_length",
     .group = Group::lens, .slider = {18, 200}, .is_logarithmic = true,
     .help = "A longer lens blurs more."},
    {OF_LENS(sensor_width_mm), .range = {0.1f, 1e4}, .initial = {36}, .unit = "mm", .key = "sensor_width",
     .group = Group::lens, .slider = {10, 70},
     .help = "The width of the sensor that the frame's width shows: 36 is full frame, and 24 is APS-C."},
    {OF_LENS(metres_per_unit), .range = {1e-9f, 1e9f}, .initial = {1}, .unit = "m", .group = Group::lens,
     .slider = {0.001, 10}, .is_logarithmic = true,
     .help = "The scene's scale, for the lens: 0.01 if a unit is a centimetre."},
    {OF_LENS(focus), .range = {1e-12f, 1e12f}, .initial = {10}},
};

inline constexpr Setting of_blur[] = {
    {OF_BLUR(radius), .range = {0, PHASOR_MAX_BLUR_RADIUS}, .initial = {8}, .unit = "px", .slider = {0, 128},
     .help = "How far each point of light spreads."},
    {OF_BLUR(exact), .type = Type::toggle,
     .help = "Works at full resolution, however large the radius."},
    {OF_BLUR(pixel_aspect), .range = {0.25, 4}, .initial = {1},
     .help = "The width of a pixel over its height, once it is displayed."},
};

#undef OF_DOF
#undef OF_LENS
#undef OF_BLUR
// clang-format on

} // namespace phasor::settings
