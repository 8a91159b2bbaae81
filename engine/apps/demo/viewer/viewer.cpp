#include "apps/demo/viewer/viewer.h"

#include "apps/demo/scene/built_in_scenes.h"

namespace phasor::demo {
namespace {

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
    show(Content::street);
}

io::Settings Viewer::carried_settings() const {
    return content_ == Content::kernel_view ? plain_lens() : state.settings;
}

std::optional<Work> Viewer::leave() {
    if (!views_.contains(content_))
        return std::nullopt;
    note_changes();
    view().state = state;
    const Work& work = history().present();
    return work.kernel.is_same_as(view().entered_with) ? std::nullopt : std::optional(work);
}

void Viewer::arrive(const std::optional<Work>& carried) {
    // Full detail is too slow to time eight counts by, except among the kernel view's stars, which have one layer.
    state.timing_texels = content_ == Content::kernel_view ? 0 : real_time_texels;
    follow_frame_size();
    view().history.amend(present_work());
    if (carried)
        restore_kernel(*carried);
    note_changes();
    view().entered_with = history().present().kernel;
}

void Viewer::begin(Content content, const io::Settings& settings) {
    const std::optional<Work> carried = leave();
    content_ = content;
    views_[content] = {renderer.content(), settings};
    state.settings.sheet_path.clear();
    state.pinned.reset();
    state.show_split = false;
    state.loupe = {};
    state.animate = content == Content::street;
    reset();
    arrive(carried);
}

void Viewer::show(Content content) {
    if (const auto found = views_.find(content); found != views_.end()) {
        if (content == content_)
            return;
        renderer.show(found->second.content);
        const std::optional<Work> carried = leave();
        content_ = content;
        state.take_view_of(view().state);
        restore_kernel(history().present());
        arrive(carried);
    } else if (content == Content::street) {
        renderer.show(make_street());
        io::Settings settings = plain_lens();
        settings.dof.focus = renderer.home().distance;
        begin(content, settings);
    } else if (content == Content::kernel_view) {
        Scene scene = make_kernel_view();
        const glm::vec2 first_star = scene.stars.front().place;
        renderer.show(std::move(scene));
        stars_radius_ = stars_radius_in(renderer);
        begin(content, kernel_view_settings(renderer.home().distance, stars_radius_));
        state.loupe = {.shown = true, .pinned = true, .place = first_star};
    }
}

Work Viewer::present_work() {
    const bool is_final = follow_workshop();
    return {state, {workshop.brief(), is_final ? std::optional(state.designed.kernel) : std::nullopt}};
}

void Viewer::restore_kernel(const Work& work) {
    state.designed = work.setup.designed;
    state.settings.kernel = work.setup.settings.kernel;
    if (work.kernel.result)
        workshop.adopt(state.designed, work.kernel.brief.negative_weight);
    else
        workshop.request(work.kernel.brief);
}

void Viewer::restore(const Work& work) {
    change_sheet(work.setup.settings.sheet_path);
    static_cast<Setup&>(state) = work.setup;
    restore_kernel(work);
    view().history.amend(present_work());
}

void Viewer::note_changes() {
    view().history.note(present_work());
}

void Viewer::undo() {
    note_changes();
    if (history().can_undo())
        restore(view().history.undo());
}

void Viewer::redo() {
    note_changes();
    if (history().can_redo())
        restore(view().history.redo());
}

void Viewer::reset() {
    const io::Path sheet = state.settings.sheet_path;
    static_cast<Setup&>(state) = {view().first_settings};
    state.settings.sheet_path = sheet;
    state.blur.radius = 12;
    state.camera = renderer.shows_still() ? Orbit() : renderer.home();
    state.zoom = 1;
    state.pan = {};
    adopt_kernel();
}

// The kernel view's discs keep their size in the frame, unless the user has chosen another.
void Viewer::follow_frame_size() {
    if (content_ != Content::kernel_view || stars_radius_ == stars_radius_in(renderer))
        return;
    const float before = std::exchange(stars_radius_, stars_radius_in(renderer));
    for (io::Settings* settings :
         {&state.settings, &view().first_settings, state.pinned ? &state.pinned->settings : nullptr})
        if (settings && settings->dof.far_limit == before)
            settings->dof.far_limit = stars_radius_;
    view().history.amend(present_work());
}

void Viewer::lay_out(VkExtent2D extent, Area picture) {
    screen.resize(extent);
    renderer.resize({uint32_t(picture.size.x), uint32_t(picture.size.y)});
    renderer.upscale(state.upscaled);
    area_ = picture;
    follow_frame_size();
}

void Viewer::pass_time(float seconds) {
    state.settings.dof.delta_time = seconds;
    if (state.pinned)
        state.pinned->settings.dof.delta_time = seconds;
    state.moment.seconds += state.animate ? seconds : 0;
    state.moment.jitters += renderer.is_upscaling() ? 1 : 0;
}

bool Viewer::is_at_rest() const {
    const auto is_designed = [](const Workshop::Entry& entry) { return entry.progress == 1; };
    return !is_moving() && renderer.is_at_rest(state) && std::ranges::all_of(workshop.entries(), is_designed);
}

void Viewer::choose(const Look& look) {
    state.uniform_blur = false;
    look.apply(state.settings, view().first_settings);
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

void Viewer::adopt_kernel() {
    state.designed = state.settings.kernel.value_or(state.designed);
    workshop.adopt(state.designed, state.settings.negative_weight);
}

void Viewer::finish_pictures() {
    renderer.upscale(state.upscaled);
    do
        renderer.advance(state, nullptr, Renderer::Pace::finish, std::chrono::seconds(1));
    while (!renderer.is_finished(state) || renderer.progress());
    if (const std::string& fault = renderer.picture(Renderer::live).fault; !fault.empty())
        throw std::runtime_error(fault);
}

io::Image Viewer::draw_picture() {
    finish_pictures();
    Screen own(device_, renderer.source().colour().extent());
    const Placement whole{{{}, renderer.frame_size()}, glm::vec2(0.5f), 1.0f / renderer.frame_size()};
    device_.run([&](VkCommandBuffer commands) { own.record(commands, renderer, state, whole, {}, {}); });
    io::Image picture = own.read(whole.area);
    picture.pixel_aspect = renderer.source().pixel_aspect();
    return picture;
}

} // namespace phasor::demo
