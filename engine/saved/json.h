// What kernel and settings files share. Errors are std::runtime_error, and name the field.
#pragma once

#include "saved/kernel_file.h"

#include <nlohmann/json.hpp>

namespace phasor::io {

using Json = nlohmann::ordered_json;

constexpr int max_nesting = 32;

/// Parses an object whose "version" is from 1 to `newest`.
Json parse_versioned(const std::string& text, int newest);
/// `prefix` leads the field's name in errors.
double number_at(const Json& object, const std::string& key, const std::string& prefix = "");

KernelFile kernel_from_json(const Json& json);
Json kernel_to_json(const KernelFile& file);

} // namespace phasor::io
