// phasor-windows-cases FOLDER: writes the frames that the tests for Windows run, each with Vulkan's picture of it here.
#include "apps/check/rig/rig.h"
#include "support/images.h"
#include "windows/case.h"

#include <iostream>

namespace {

using namespace phasor;

/// A tinted pane over the frame's left half, well in front of the focus.
io::Sheet pane_before(const io::Shot& shot, float focus) {
    const int width = shot.colour.width, height = shot.colour.height;
    io::Sheet pane{io::Image(width, height), io::Plane(width, height, focus / 2)};
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x)
            for (int channel = 0; channel < 4; ++channel)
                pane.colour.at(x, y)[channel] = x < width / 2 ? 0.1f * float(channel + 1) : 0;
    return pane;
}

void write_cases(const std::filesystem::path& folder) {
    std::filesystem::create_directories(folder);
    check::Rig rig({});
    const auto write = [&](const char* name, const io::Shot& shot, const Dof& dof, uint32_t features = 0,
                           uint32_t samples = 1) {
        const io::Sheet sheet = shot.sheet.value_or(io::Sheet{});
        test::Case{{host::features_for(dof, shot.sheet.has_value()) | features,
                    samples,
                    {uint32_t(shot.colour.width), uint32_t(shot.colour.height)},
                    dof},
                   shot.colour.values,
                   shot.depth.values,
                   sheet.colour.values,
                   sheet.depth.values,
                   rig.render(shot, dof, features).values}
            .write(folder / name);
    };
    for (const char* name : {"night", "hedge", "gentle"}) {
        const test::Scene scene = test::load_scene(name);
        write(name, scene.shot, lens_of(scene));
    }

    const test::Scene night = test::load_scene("night");
    const io::Shot small = io::resize_nearest(night.shot, 160, 90);
    Dof plain = lens_of(night);
    plain.infinity_radius = 9;
    write("plain", small, plain);

    Dof shaped = plain;
    shaped.blades = 6;
    shaped.cats_eye = shaped.spherical = shaped.swirl = 0.5f;
    write("blades", small, shaped);

    Dof focusing = plain;
    focusing.autofocus = true;
    focusing.autofocus_time = 0;
    focusing.autofocus_point[1] = 0.9f;
    write("autofocus", small, focusing);

    Dof exact = plain;
    exact.exact = true;
    write("exact", small, exact);

    io::Shot glazed = small;
    glazed.sheet = pane_before(small, plain.focus);
    write("sheet", glazed, plain);

    io::Shot element = small;
    for (size_t i = 0; i < element.colour.values.size(); ++i)
        element.colour.values[i] *= element.depth.values[i / 4] < 2 * plain.focus ? 1.0f : 0.25f;
    write("alpha", element, plain, PHASOR_FEATURE_ALPHA);

    // A depth buffer holds at most 1. Where a pixel's samples are alike it mixes no surfaces, as in an aliased frame.
    constexpr float scale = 1.0f / 1024;
    io::Shot buffered = io::resize_nearest(night.shot, 80, 45);
    for (float& distance : buffered.depth.values)
        distance = std::min(distance * scale, 1.0f);
    Dof aliased = plain;
    aliased.focus *= scale;
    aliased.unmix_edges = false;
    write("multisampled", buffered, aliased, 0, 4);
}

} // namespace

int main(int argc, char** argv) try {
    write_cases(std::vector<std::string>(argv, argv + argc).at(1));
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
