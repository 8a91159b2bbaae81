#include "demo/viewer.h"

#include "cli/options.h"
#include "io/image_file.h"

namespace phasor::demo {
namespace {

bool looks_like_depth(const io::Path& path) {
    const io::Image image = io::read_image(path);
    for (size_t i = 0; i < image.values.size() && !image.grey; i += 4)
        if (std::abs(image.values[i] - image.values[i + 2]) > 0.02f)
            return false;
    return true;
}

/// The median of the middle of the map.
float likely_focus(const io::Plane& depth) {
    std::vector<float> values;
    for (int y = depth.height / 3; y <= 2 * depth.height / 3; ++y)
        std::copy_if(depth.at(depth.width / 3, y), depth.at(2 * depth.width / 3, y) + 1, std::back_inserter(values),
                     [](float value) { return value > 0 && value < 1e9f; });
    std::sort(values.begin(), values.end());
    return values.empty() ? 1 : values[values.size() / 2];
}

/// The name that was typed, or else one that is not taken.
io::Path name_for(const std::string& typed, const std::string& stem, const std::string& extension) {
    io::Path path = typed.empty() ? stem + extension : typed;
    for (int number = 2; typed.empty() && std::filesystem::exists(path); ++number)
        path = (stem + "-").append(std::to_string(number)).append(extension);
    return io::extension_of(path) == extension ? path : path += extension;
}

} // namespace

Viewer::Viewer(const host::Device& device, VkExtent2D extent) : renderer(device, extent), device_(device) {
    state.camera = renderer.home();
    state.blur.radius = 12;
    io::Settings& settings = state.settings;
    settings.physical = true;
    settings.lens.f_stop = 0.95f;
    settings.dof.focus = state.camera.distance;
    settings.dof.infinity_radius = 20;
    settings.tone_map = io::ToneMap::filmic;
    adopt_kernel();
}

void Viewer::open_shot(const io::Path& colour, const io::DepthSource& depth) {
    const io::Shot shot = io::read_shot(colour, depth);
    renderer.show(shot, depth);
    shot_path_ = colour;
    state.settings.sheet_path.clear();
    state.depth = depth;
    state.zoom = 1;
    state.pan = {};
    io::Settings& settings = state.settings;
    settings.physical = false;
    settings.dof.mode = PHASOR_MODE_LENS;
    settings.dof.focus = likely_focus(shot.depth);
    settings.dof.infinity_radius = float(shot.colour.height) / 30;
    settings.tone_map = shot.colour.is_integer() ? io::ToneMap::clip : io::ToneMap::filmic;
}

// A dropped map cannot say what it holds. Integer maps and PFM usually come from estimators and stereo, as disparity.
void Viewer::open_pair(io::Path colour, io::Path depth) {
    if (!looks_like_depth(depth) && looks_like_depth(colour))
        std::swap(colour, depth);
    const bool disparity = io::extension_of(depth) == ".pfm" || io::read_depth(depth, "", true).is_integer();
    open_shot(colour, {depth, "", disparity ? io::DepthKind::disparity : io::DepthKind::linear});
    state.message = depth.filename().string() + (disparity ? " is read as white-is-near" : " is read as distance") +
                    "; start the demo with --depth and --depth-kind for another kind.";
}

void Viewer::open_json(const io::Path& path) {
    if (!io::parse_file(path, io::holds_only_kernel))
        return adopt(io::read_settings(path));
    state.settings.kernel = io::parse_file(path, io::parse_kernel);
    adopt_kernel();
}

void Viewer::adopt(io::Settings settings) {
    if (renderer.shows_still() && settings.sheet_path != state.settings.sheet_path)
        renderer.show(cli::read_input(shot_path_, state.depth, settings.sheet_path, false), state.depth);
    else if (!renderer.shows_still() && !settings.sheet_path.empty())
        state.message = "A sheet goes with an image; the scene draws its own.";
    state.settings = std::move(settings);
    adopt_kernel();
}

void Viewer::adopt_kernel() {
    state.designed = state.settings.kernel.value_or(state.designed);
    workshop.adopt(state.designed, state.settings.negative_weight);
}

void Viewer::open(const std::vector<std::string>& paths) {
    if (paths.empty() || paths.size() > 2 || paths[0].empty())
        throw std::runtime_error("open one file, or an image together with its depth map");
    state.message.clear();
    const std::string extension = io::extension_of(paths[0]);
    if (paths.size() == 2) {
        open_pair(paths[0], paths[1]);
    } else if (extension == ".json") {
        open_json(paths[0]);
    } else if (extension == ".csv") {
        design::Brief brief = workshop.brief();
        brief.profile = io::parse_file(paths[0], io::parse_profile);
        workshop.request(brief);
        state.settings.kernel = state.designed;
    } else if (extension == ".gltf" || extension == ".glb") {
        renderer.show(load_gltf(paths[0]));
        state.camera = renderer.home();
        state.zoom = 1;
        state.pan = {};
        state.settings.dof.focus = state.camera.distance;
        // As if it stood on a table, whatever its size.
        state.settings.lens.metres_per_unit = 1.5f / state.camera.distance;
    } else {
        open_shot(paths[0], {});
    }
}

io::Image Viewer::draw_picture() {
    std::string fault;
    device_.run([&](VkCommandBuffer commands) { fault = renderer.record(commands, state, nullptr, {}); });
    if (!fault.empty())
        throw std::runtime_error(fault);
    return renderer.read_screen();
}

void Viewer::carry_out(const FileRequest& request) {
    io::Path path;
    switch (request.kind) {
    case FileRequest::Kind::none:
        return;
    case FileRequest::Kind::open:
        return open({request.path});
    case FileRequest::Kind::open_aperture:
        if (request.path.empty())
            throw std::runtime_error("type the name of the aperture's picture first");
        return state.settings.set_aperture(request.path);
    case FileRequest::Kind::open_sheet: {
        io::Settings settings = state.settings;
        settings.sheet_path = request.path;
        return adopt(std::move(settings));
    }
    case FileRequest::Kind::save_settings:
        path = name_for(request.path, "phasor-settings", ".json");
        io::write_settings(path, state.settings);
        break;
    case FileRequest::Kind::save_kernel:
        path = name_for(request.path, "phasor-kernel", ".json");
        io::write_file(path, io::format_kernel(state.designed));
        break;
    case FileRequest::Kind::screenshot:
        path = name_for(request.path, "phasor", ".png");
        io::write_image(path, draw_picture());
        break;
    case FileRequest::Kind::hdr_frame:
        path = name_for(request.path, "phasor", ".exr");
        io::write_image(path, renderer.read_hdr());
        break;
    }
    state.message = "Saved " + std::filesystem::absolute(path).string();
}

} // namespace phasor::demo
