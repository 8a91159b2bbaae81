// Finds colour and depth among the channels of a file, by the names that renderers use.
#pragma once

#include <array>
#include <string>
#include <vector>

namespace phasor::io {

/// Indices of red, green, blue and alpha. A grey file repeats one; alpha may be -1. Throws std::runtime_error.
std::array<int, 4> find_colour(const std::vector<std::string>& names);

/// `wanted` is a name, or empty to search. A file that is `only_depth` may also be plain grey or RGB.
/// Throws std::runtime_error with a list of the channels if there is none, or more than one.
int find_depth(const std::vector<std::string>& names, const std::string& wanted, bool only_depth);

} // namespace phasor::io
