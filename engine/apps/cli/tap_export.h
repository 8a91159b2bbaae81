// Tap tables as source code, for people who write their own shader.
#pragma once

#include "core/kernel/kernel.h"

#include <array>

namespace phasor::io {

enum class Language { glsl, hlsl, c };
constexpr std::array<const char*, 3> language_names{"glsl", "hlsl", "c"};

std::string export_taps(const kernel::Kernel& kernel, double radius, Language language);

} // namespace phasor::io
