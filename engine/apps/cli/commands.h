// Each function adds a subcommand, whose callback does the work and throws on failure.
#pragma once

#include "apps/parser/parser.h"

namespace phasor::cli {

void add_blur(options::Command& program);
void add_dof(options::Command& program);
void add_bench(options::Command& program);
void add_design(options::Command& program);
void add_kernel(options::Command& program);

} // namespace phasor::cli
