#include "apps/check/reference/scenes.h"

#include <nlohmann/json.hpp>
#include <tinyexr.h>

#include <cstdlib>
#include <fstream>

namespace phasor::reference {
namespace {

/// A layer of one channel comes as grey.
io::Image read_layer(const std::filesystem::path& path, const char* layer) {
    float* pixels = nullptr;
    int width = 0;
    int height = 0;
    const char* cause = nullptr;
    if (LoadEXRWithLayer(&pixels, &width, &height, path.string().c_str(), layer, &cause) != TINYEXR_SUCCESS) {
        const std::unique_ptr<const char, decltype(&FreeEXRErrorMessage)> owned(cause, FreeEXRErrorMessage);
        throw std::runtime_error(path.string() + " cannot be read: " + (cause ? cause : "it is damaged"));
    }
    const std::unique_ptr<float, decltype(&std::free)> owned(pixels, std::free);
    io::Image image(width, height);
    std::copy_n(pixels, image.values.size(), image.values.begin());
    return image;
}

} // namespace

Scene read_scene(const std::filesystem::path& folder, const std::string& name) {
    const io::Image colour = read_layer(folder / (name + ".exr"), "ViewLayer.Combined");
    const io::Image depth = read_layer(folder / (name + ".exr"), "ViewLayer.Depth");
    const std::filesystem::path lens_path = folder / (name + ".json");
    const nlohmann::json lens = nlohmann::json::parse(std::ifstream(lens_path), nullptr, false);
    if (!lens.contains("focus") || !lens.contains("infinity_radius"))
        throw std::runtime_error(lens_path.string() + " is missing, or holds no lens");
    return {{colour, plane(depth.width, depth.height, [&](int x, int y) { return *depth.at(x, y); })},
            read_layer(folder / (name + ".truth.exr"), nullptr),
            lens["focus"],
            lens["infinity_radius"]};
}

Dof lens_of(const Scene& scene, phasor_quality quality) {
    Dof dof;
    dof.quality = quality;
    dof.focus = scene.focus;
    dof.infinity_radius = scene.infinity_radius;
    return dof;
}

} // namespace phasor::reference
