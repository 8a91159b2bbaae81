// The results as text.
#pragma once

#include "apps/check/report/results.h"

namespace phasor::check {

/// One line each.
std::string describe(const DeviceFacts& device);
std::string describe(const Outcome& outcome);
std::string describe(const Spread& time);

/// Tables to paste.
std::string to_markdown(const Results& results);
std::string to_json(const Results& results);

} // namespace phasor::check
