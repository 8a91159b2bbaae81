// What a plan may be asked for, on any back end. Each check throws an Error that names the field.
#pragma once

#include "core/settings/setting.h"

#include <phasor/errors.hpp>

namespace phasor::settings {

/// Each value of the struct against its row.
void validate(Table table, const void* owner);
void validate(const phasor_setup& setup);
void validate(const phasor_target& target, const phasor_setup& setup);
void validate(const phasor_dof& dof, const phasor_target& target, const phasor_setup& setup);

} // namespace phasor::settings
