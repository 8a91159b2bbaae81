// Frames that a game may well render, and that cost the effect the most.
#pragma once

#include "apps/check/reference/scenes.h"

namespace phasor::reference {

enum class HardFrame { rain, drizzle, grass, dither, city, noise };
inline constexpr std::array hard_frame_names{"rain", "drizzle", "grass", "dither", "city", "noise"};

/// At 1920x1080. The rain, the drizzle and the dither lie before `night`, which is that scene.
Scene make_hard_frame(HardFrame kind, const Scene& night, uint32_t seed = 1);

} // namespace phasor::reference
