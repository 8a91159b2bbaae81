// The viewer's opening and saving.
#include "apps/demo/scene/built_in_scenes.h"
#include "apps/demo/viewer/viewer.h"
#include "apps/settings/map_units.h"
#include "files/depth/sheet_file.h"
#include "files/formats/image_file.h"
#include "files/models/importer.h"

namespace phasor::demo {
namespace {

/// A subject is among the nearer things in the middle of the map.
float likely_focus(const io::Plane& depth, const io::DepthSource& source) {
    std::vector<float> values;
    for (int y = depth.height / 3; y <= 2 * depth.height / 3; ++y)
        std::copy_if(depth.at(depth.width / 3, y), depth.at(2 * depth.width / 3, y) + 1, std::back_inserter(values),
                     [](float value) { return value > 0 && value < io::sky_distance; });
    std::sort(values.begin(), values.end());
    return values.empty() ? 1 : values[(source.near_is_more() ? 5 : 1) * values.size() / 6];
}

} // namespace

void Viewer::open_shot(const io::Path& colour, const io::DepthSource& depth) {
    auto [shot, ends_at_white] = io::read_still(colour, depth, {});
    renderer.show(shot, depth);
    shot_path_ = colour;
    content_files_ = {colour, depth.path};
    state.depth = depth;
    io::Settings settings = carried_settings();
    settings.physical = false;
    settings.dof.mode = PHASOR_MODE_LENS;
    const float focus = settings.dof.focus = likely_focus(shot.depth, depth);
    settings.dof.sharp_from = 0.9f * focus;
    settings.dof.sharp_to = 1.1f * focus;
    settings.stated.clear();
    settings.lens.metres_per_unit = 1;
    io::fit_to_map(settings, shot, depth);
    // Past a hundred times the nearest distance, a lens hardly tells one from another.
    const io::ShotTraits traits = io::traits_of(shot, depth);
    const float useful =
        depth.kind == io::DepthKind::linear ? std::min(traits.highest, 100 * traits.nearest) : traits.highest;
    state.map_range = std::max(useful, focus);
    settings.dof.infinity_radius = float(shot.colour.display.height) / 30;
    settings.tone_map = ends_at_white ? io::ToneMap::clip : io::ToneMap::filmic;
    begin(Content::file, settings);
    state.message.clear();
    for (const std::string& note : shot.notes)
        state.message += note + ". ";
    shot.colour.values = std::vector<float>();
    shot_ = std::move(shot);
}

void Viewer::open_model(const io::Path& path) {
    Scene scene = load_gltf(path);
    const std::vector<io::Path> files = scene.files;
    renderer.show(with_surroundings(std::move(scene)));
    content_files_ = files;
    io::Settings settings = carried_settings();
    settings.dof.focus = renderer.home().distance;
    // As if it stood on a table, whatever its size.
    settings.lens.metres_per_unit = 1.5f / renderer.home().distance;
    begin(Content::file, settings);
}

void Viewer::open_pair(io::Path colour, io::Path depth) {
    if (!io::looks_like_map(depth) && io::looks_like_map(colour))
        std::swap(colour, depth);
    io::DepthSource source = state.next_depth;
    source.path = depth;
    open_shot(colour, source);
}

std::string Viewer::file_name() const {
    return content_files_.empty() ? "" : content_files_.front().filename().string();
}

std::vector<io::Path> Viewer::files() const {
    std::vector<io::Path> files = content_files_;
    files.insert(files.end(), {state.settings.aperture_path, state.settings.sheet_path});
    return files;
}

void Viewer::open_json(const io::Path& path) {
    if (!io::parse_file(path, io::holds_only_kernel)) {
        io::Settings settings = io::read_settings(path);
        if (renderer.shows_still())
            io::fit_to_map(settings, shot_, state.depth);
        return adopt(std::move(settings));
    }
    state.settings.kernel = io::parse_file(path, io::parse_kernel);
    adopt_kernel();
}

void Viewer::change_sheet(const io::Path& path) {
    if (!renderer.shows_still() || path == state.settings.sheet_path)
        return;
    renderer.show(io::read_still(shot_path_, state.depth, path).shot, state.depth);
    view().content = renderer.content();
}

void Viewer::adopt(io::Settings settings) {
    change_sheet(settings.sheet_path);
    if (!renderer.shows_still() && !settings.sheet_path.empty())
        state.message = "A sheet goes with an image; the scene draws its own.";
    state.settings = std::move(settings);
    adopt_kernel();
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
        open_model(paths[0]);
    } else {
        open_shot(paths[0], {.kind_is_known = false});
    }
}

void Viewer::save(FileRequest::Kind kind, const io::Path& path) {
    using Kind = FileRequest::Kind;
    io::Inputs(files()).require_safe_to_write(path);
    if (kind == Kind::save_settings) {
        io::Settings settings = state.settings;
        settings.frame_height = renderer.source().colour().extent().height;
        io::write_settings(path, settings);
    } else if (kind == Kind::save_kernel) {
        io::write_file(path, io::format_kernel(state.designed));
    } else if (kind == Kind::screenshot) {
        io::write_image(path, draw_picture());
    } else {
        finish_pictures();
        io::write_image(path, renderer.read(Renderer::live, {{}, renderer.source().colour().extent()}));
    }
    state.message = "Saved " + std::filesystem::absolute(path).string();
}

void Viewer::carry_out(const FileRequest& request) {
    const io::Path path = describe(request.kind).complete(request.path);
    if (request.kind == FileRequest::Kind::open) {
        open({path.string()});
    } else if (request.kind == FileRequest::Kind::open_aperture) {
        state.settings.set_aperture(path);
    } else if (request.kind == FileRequest::Kind::open_sheet) {
        io::Settings settings = state.settings;
        settings.sheet_path = path;
        adopt(std::move(settings));
    } else if (request.replaces || !std::filesystem::exists(path)) {
        save(request.kind, path);
    } else {
        throw io::file_error(path, "exists already");
    }
}

} // namespace phasor::demo
