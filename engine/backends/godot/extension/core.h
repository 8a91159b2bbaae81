// <phasor/plan.h> and the reader of settings files, in Godot's values. addons/phasor/render/core.gd is its one caller.
#pragma once

#include "backends/godot/extension/variant.h"

#include <phasor/errors.hpp>

#include <memory>

namespace phasor::godot {

using Arguments = std::span<const Variant* const>;

/// A planner, and its settings.
struct Core {
    std::unique_ptr<phasor_planner, decltype(&phasor_planner_destroy)> planner{nullptr, phasor_planner_destroy};
    std::unique_ptr<phasor_settings, decltype(&phasor_settings_destroy)> settings{phasor_settings_create(),
                                                                                  phasor_settings_destroy};
};

struct Method {
    const char* name;
    size_t argument_count;
    /// Throws an Error if it fails.
    Variant (*run)(Core& core, Arguments arguments);
};

std::span<const Method> core_methods();
/// Takes the text of a kernel file or a settings file.
Variant read_file(Core&, Arguments arguments);

} // namespace phasor::godot
