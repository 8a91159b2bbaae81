// Each function adds a subcommand, whose callback does the work and throws on failure.
#pragma once

#include "cli/parser.h"

namespace phasor::cli {

void add_blur(Command& program);
void add_dof(Command& program);
void add_bench(Command& program);
void add_design(Command& program);
void add_kernel(Command& program);

} // namespace phasor::cli
