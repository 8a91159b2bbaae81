// Geometry that is compressed with meshoptimizer or Draco. tinygltf reads neither, so it is given a description that
// leaves such geometry out, and the geometry is decoded into its model afterwards.
#pragma once

#include <nlohmann/json.hpp>
#include <tiny_gltf.h>

namespace phasor::demo {

/// The model's description with a stand-in for every buffer and view that compression leaves empty.
nlohmann::json without_compressed_parts(nlohmann::json description);

/// Completes a model that was loaded from without_compressed_parts(description). Throws std::runtime_error with the
/// cause.
void decode_compressed_parts(const nlohmann::json& description, tinygltf::Model& model);

} // namespace phasor::demo
