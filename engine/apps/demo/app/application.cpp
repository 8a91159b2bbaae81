#include "apps/demo/app/application.h"

#include "apps/demo/panels/captions.h"
#include "apps/demo/panels/widgets.h"

namespace phasor::demo {
namespace {

/// How long a frame may work on the pictures before the window answers again.
constexpr std::chrono::milliseconds frame_budget(40);
/// Seconds. Timing runs and finer pictures wait for this long after any input, since they would make the window lag.
constexpr double rest_before_slow_work = 0.5;
/// Dear ImGui lays out a new tab bar over this many.
constexpr int settling_frames = 3;
constexpr double message_seconds = 12;
/// The first frame after a rest counts as this long.
constexpr float usual_frame_seconds = 1.0f / 60;

float interface_to_screen() {
    return ImGui::GetIO().DisplayFramebufferScale.x;
}

} // namespace

Application::Application(const host::Device& device, Window& window, Viewer& viewer)
    : device_(device), window_(window), viewer_(viewer), commands_(device), swapchain_(device, window) {}

void Application::attempt(const Action& action) {
    try {
        if (action)
            action(viewer_);
    } catch (const std::exception& error) {
        viewer_.state.message = error.what();
    }
}

// The panels lie beside the picture and not on it, so they hide nothing at any size.
Application::Layout Application::lay_out() {
    const glm::vec2 display = from_gui(ImGui::GetIO().DisplaySize);
    const bool shown = viewer_.state.show_panels;
    const float top =
        shown ? std::max(toolbar_height_, ImGui::GetFrameHeight() + 2 * ImGui::GetStyle().WindowPadding.y) : 0;
    const float side = shown ? std::round(std::min(std::max(0.28f * display.x, em(18.5f)), display.x / 2)) : 0;
    const Layout layout{{{}, {display.x, top}},
                        {{display.x - side, top}, {side, display.y - top}},
                        {{0, top}, glm::max(display - glm::vec2(side, top), 1.0f)}};
    const float scale = interface_to_screen();
    if (const VkExtent2D extent = window_.extent(); extent.width * extent.height > 0)
        attempt([&](Viewer& viewer) {
            viewer.lay_out(extent, {glm::round(layout.picture.corner * scale), glm::ceil(layout.picture.size * scale)});
        });
    return layout;
}

bool Application::draw_side_panel(Area area) {
    bool shows_costs = false;
    if (begin_fixed("Side panel", area.corner, area.size) && ImGui::BeginTabBar("tabs")) {
        // Each content opens on the tab that it is made for.
        const bool is_new = std::exchange(content_, viewer_.content()) != viewer_.content();
        const bool for_kernels = viewer_.content() == Viewer::Content::kernel_view;
        const auto tab = [&](const char* name, bool chosen, const std::function<void()>& draw) {
            if (!ImGui::BeginTabItem(name, nullptr, is_new && chosen ? ImGuiTabItemFlags_SetSelected : 0))
                return false;
            ImGui::BeginChild(name);
            draw();
            ImGui::EndChild();
            ImGui::EndTabItem();
            return true;
        };
        tab("Lens", !for_kernels, [&] { draw_lens_panel(viewer_.state, viewer_.renderer.shows_still()); });
        shows_costs = tab("Kernel", for_kernels, [&] { kernel_panel_.draw(viewer_, costs_, device_.is_software()); });
        tab("Keys", false, draw_shortcuts);
        ImGui::EndTabBar();
    }
    ImGui::End();
    return shows_costs;
}

void Application::advance(bool wants_costs) {
    State& state = viewer_.state;
    const ImGuiIO& io = ImGui::GetIO();
    viewer_.follow_workshop();
    if (!ImGui::IsAnyItemActive()) // A drag is one step.
        viewer_.note_changes();
    viewer_.pass_time(std::exchange(has_slept_, false) ? usual_frame_seconds : io.DeltaTime);
    if (io.MouseDelta.x != 0 || io.MouseDelta.y != 0 || !io.InputQueueCharacters.empty() || ImGui::IsAnyItemActive() ||
        dialog_.is_open())
        last_input_ = ImGui::GetTime();
    costs_.follow(viewer_.renderer.timing_key(state), viewer_.workshop.entries());
    const bool rests = ImGui::GetTime() > last_input_ + rest_before_slow_work;
    const bool times = wants_costs && device_.has_timestamps() && rests;
    const Renderer::Pace pace = rests ? Renderer::Pace::refine : Renderer::Pace::draft;
    if (const auto ms = viewer_.renderer.advance(state, times ? costs_.next() : nullptr, pace, frame_budget))
        costs_.add(*ms);
    has_work_ = !viewer_.is_at_rest() || (wants_costs && device_.has_timestamps() && costs_.next());
}

void Application::announce(const std::string& doing, Action action) {
    errand_ = {doing, std::move(action)};
}

void Application::carry_out_announced() {
    if (errand_ && errand_->frames_shown++ >= settling_frames) {
        const Action action = std::move(errand_->action);
        errand_.reset();
        attempt(action);
    }
}

void Application::rest() {
    constexpr double longest = 3600;
    if (has_work_ || errand_ || ImGui::GetTime() < last_news_ + rest_before_slow_work)
        return;
    Window::wait(message_.empty() ? longest : std::max(message_since_ + message_seconds - ImGui::GetTime(), 0.01));
    has_slept_ = true;
}

void Application::expire_message() {
    std::string& message = viewer_.state.message;
    if (std::exchange(message_, message) != message)
        message_since_ = ImGui::GetTime();
    if (ImGui::GetTime() > message_since_ + message_seconds)
        message.clear();
}

void Application::update_title() {
    const State& state = viewer_.state;
    const VkExtent2D extent = viewer_.screen.image().extent();
    std::array<char, 128> title{};
    std::snprintf(title.data(), title.size(), "%ux%u, %zu components%s, focus %.2f%s", extent.width, extent.height,
                  state.designed.kernel.components.size(), state.is_exact() ? ", exact" : "", state.settings.dof.focus,
                  viewer_.is_up_to_date() ? "" : " (working)");
    const bool shows_file = viewer_.content() == Viewer::Content::file;
    window_.set_title("Phasor - " + (shows_file ? viewer_.file_name() + " - " : "") + title.data());
}

bool Application::run_frame() {
    if (!window_.poll())
        return false;
    if (!gui_ || gui_->scale() != window_.interface_scale()) {
        gui_.reset();
        gui_ = std::make_unique<Gui>(device_, window_, viewer_.screen.pass());
        last_input_ = last_news_ = message_since_ = 0;
    }
    gui_->begin_frame();
    State& state = viewer_.state;
    if (window_.take_news())
        last_news_ = ImGui::GetTime();
    has_work_ = true;
    carry_out_announced();
    for (const Action& action : dialog_.is_open() ? std::vector<Action>() : read_shortcuts())
        attempt(action);
    if (const std::vector<std::string> dropped = window_.take_dropped_files(); !dropped.empty())
        announce("Opening " + io::Path(dropped[0]).filename().string(),
                 [dropped](Viewer& viewer) { viewer.open(dropped); });

    const Layout layout = lay_out();
    bool wants_costs = false;
    if (state.show_panels) {
        const bool visible =
            begin_fixed("Toolbar", layout.toolbar.corner, layout.toolbar.size, ImGuiWindowFlags_NoScrollbar);
        const Action clicked = visible ? draw_toolbar(viewer_, dialog_) : Action();
        toolbar_height_ = ImGui::GetItemRectMax().y + ImGui::GetStyle().WindowPadding.y;
        ImGui::End();
        attempt(clicked);
        wants_costs = draw_side_panel(layout.side);
    }
    if (const std::optional<FileRequest> request = dialog_.draw())
        announce((describe(request->kind).saves() ? "Saving " : "Opening ") + request->path.filename().string(),
                 [chosen = *request](Viewer& viewer) { viewer.carry_out(chosen); });
    attempt([&](Viewer& viewer) { pointer_.handle(viewer, interface_to_screen()); });
    // A driver may take seconds over new shaders, so the window first shows the frame, and says what it waits for.
    const bool is_announced = std::exchange(announces_compiling_, viewer_.renderer.must_compile(state));
    if (ImGui::GetFrameCount() <= settling_frames && viewer_.renderer.picture(Renderer::live).turn == 0)
        viewer_.renderer.preview(state);
    else if (!errand_ && (is_announced || !announces_compiling_))
        advance(wants_costs);

    expire_message();
    draw_captions(viewer_, layout.picture, device_.is_software());
    if (errand_)
        draw_caption(layout.picture.corner + layout.picture.size / 2.0f, glm::vec2(0.5f), errand_->doing + "...", white,
                     layout.picture.size.x - em(2));
    std::optional<Placement> loupe;
    if (state.loupe.shown)
        loupe = loupe_.draw(state, viewer_.renderer, viewer_.placement(), interface_to_screen());
    VkCommandBuffer commands = commands_.begin();
    viewer_.screen.record(commands, viewer_.renderer, state, viewer_.placement(), loupe, [&] { Gui::draw(commands); });
    swapchain_.present(commands_, commands, viewer_.screen.image());
    commands_.wait();
    update_title();
    return true;
}

} // namespace phasor::demo
