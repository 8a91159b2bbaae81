#include "apps/demo/viewer/viewer.h"

#include "apps/demo/scene/built_in_scenes.h"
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

io::Settings plain_lens() {
    io::Settings settings;
    settings.physical = true;
    settings.lens.focal_length_mm = 60;
    settings.lens.f_stop = 0.95f;
    settings.dof.infinity_radius = 20;
    settings.tone_map = io::ToneMap::filmic;
    return settings;
}

/// The subject lies wholly in a sharp range, and the stars are at the far limit, so two layers make the picture.
io::Settings kernel_view_settings(float distance, float radius) {
    io::Settings settings;
    Dof& dof = settings.dof;
    dof.mode = PHASOR_MODE_ARTIST;
    dof.focus = distance;
    dof.sharp_from = distance / 10;
    dof.sharp_to = dof.far_ramp = 5 * distance;
    dof.near_limit = 0;
    dof.far_limit = dof.infinity_radius = radius;
    dof.exact = VK_TRUE;
    settings.kernel = io::builtin_kernel({kernel::Family::equal_ripple, 2});
    return settings;
}

float stars_radius_in(const Renderer& renderer) {
    return std::min<float>(star_radius(renderer.frame_size()), PHASOR_MAX_DOF_RADIUS);
}

} // namespace

Viewer::Viewer(const host::Device& device, VkExtent2D extent)
    : renderer(device, extent), screen(device, extent), device_(device), area_{{}, {extent.width, extent.height}} {
    show_street();
}

io::Settings Viewer::carried_settings() const {
    return content_ == Content::kernel_view ? plain_lens() : state.settings;
}

void Viewer::begin(Content content, const io::Settings& settings) {
    content_ = content;
    first_settings_ = settings;
    state.settings.sheet_path.clear();
    state.pinned.reset();
    state.show_split = false;
    state.loupe = {};
    state.animate = content == Content::street;
    // Full detail is too slow to time eight counts by, except among the kernel view's stars, which have one layer.
    state.timing_texels = content == Content::kernel_view ? 0 : real_time_texels;
    reset();
}

void Viewer::reset() {
    const io::Path sheet = state.settings.sheet_path;
    static_cast<Setup&>(state) = {first_settings_};
    state.settings.sheet_path = sheet;
    state.blur.radius = 12;
    state.camera = renderer.shows_still() ? Orbit() : renderer.home();
    state.zoom = 1;
    state.pan = {};
    adopt_kernel();
}

void Viewer::show_street() {
    renderer.show(make_street());
    io::Settings settings = plain_lens();
    settings.dof.focus = renderer.home().distance;
    begin(Content::street, settings);
}

void Viewer::show_kernel_view() {
    Scene scene = make_kernel_view();
    const glm::vec2 first_star = scene.stars.front().place;
    renderer.show(std::move(scene));
    begin(Content::kernel_view, kernel_view_settings(renderer.home().distance, stars_radius_in(renderer)));
    state.loupe = {.shown = true, .pinned = true, .place = first_star};
}

void Viewer::lay_out(VkExtent2D extent, Area picture) {
    const float radius_before = stars_radius_in(renderer);
    screen.resize(extent);
    renderer.resize({uint32_t(picture.size.x), uint32_t(picture.size.y)});
    area_ = picture;
    // The kernel view's discs keep their size in the frame, unless the user has chosen another.
    for (io::Settings* settings : {&state.settings, &first_settings_, state.pinned ? &state.pinned->settings : nullptr})
        if (content_ == Content::kernel_view && settings && settings->dof.far_limit == radius_before)
            settings->dof.far_limit = stars_radius_in(renderer);
}

void Viewer::choose(const Look& look) {
    state.uniform_blur = false;
    look.apply(state.settings, first_settings_);
    if (std::string_view(look.profile) == "disc")
        return workshop.adopt(kernel::dof_default.family, int(kernel::dof_default.components));
    constexpr double crisp_rim = 0.1;
    workshop.request({.profile = {look.profile, {}}, .components = 5, .transition = crisp_rim});
    state.settings.kernel = state.designed;
}

void Viewer::set_components(int count) {
    design::Brief brief = workshop.brief();
    brief.components = count;
    workshop.request(brief);
    state.settings.kernel = state.designed;
}

bool Viewer::follow_workshop() {
    const design::Brief& brief = workshop.brief();
    const Workshop::Entry entry = workshop.entries().at(size_t(brief.components) - 1);
    if (!entry.kernel.components.empty()) {
        state.designed = {entry.kernel, brief.profile};
        if (state.settings.kernel)
            state.settings.kernel = state.designed;
        state.settings.negative_weight = float(brief.negative_weight);
    }
    return entry.progress == 1;
}

void Viewer::await_workshop() {
    while (!follow_workshop())
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
}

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
    renderer.show(std::move(scene));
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

std::vector<io::Path> Viewer::files() const {
    std::vector<io::Path> files = content_ == Content::file ? content_files_ : std::vector<io::Path>();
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

void Viewer::adopt(io::Settings settings) {
    if (renderer.shows_still() && settings.sheet_path != state.settings.sheet_path)
        renderer.show(io::read_still(shot_path_, state.depth, settings.sheet_path).shot, state.depth);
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
        open_model(paths[0]);
    } else {
        open_shot(paths[0], {.kind_is_known = false});
    }
}

void Viewer::finish_pictures() {
    do
        renderer.advance(state, nullptr, Renderer::Pace::finish, std::chrono::seconds(1));
    while (!renderer.is_finished(state) || renderer.progress());
    if (const std::string& fault = renderer.picture(Renderer::live).fault; !fault.empty())
        throw std::runtime_error(fault);
}

io::Image Viewer::draw_picture() {
    finish_pictures();
    device_.run([&](VkCommandBuffer commands) { screen.record(commands, renderer, state, placement(), {}, {}); });
    return screen.read(area_);
}

void Viewer::save(FileRequest::Kind kind, const io::Path& path) {
    using Kind = FileRequest::Kind;
    io::Inputs(files()).require_safe_to_write(path);
    if (kind == Kind::save_settings) {
        io::write_settings(path, state.settings);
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
