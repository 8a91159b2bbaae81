#include "demo/application.h"

#include "demo/widgets.h"

namespace phasor::demo {

Application::Application(const host::Device& device, Window& window, Viewer& viewer)
    : device_(device), window_(window), viewer_(viewer), commands_(device), swapchain_(device, window),
      gui_(device, window, viewer.renderer.screen_pass()) {}

void Application::attempt(const std::function<void()>& action) {
    try {
        action();
    } catch (const std::exception& error) {
        viewer_.state.message = error.what();
    }
}

bool Application::drag_split() {
    State& state = viewer_.state;
    const ImGuiIO& io = ImGui::GetIO();
    const float x = state.split * io.DisplaySize.x;
    const bool over = state.show_split && !io.WantCaptureMouse && std::abs(io.MousePos.x - x) < em(0.8f);
    if (ImGui::IsMouseClicked(0))
        dragging_split_ = over;
    if (dragging_split_ && io.MouseDown[0])
        state.split = std::clamp(io.MousePos.x / io.DisplaySize.x, 0.0f, 1.0f);
    if (over)
        ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
    if (state.show_split)
        ImGui::GetBackgroundDrawList()->AddLine({x, 0}, {x, io.DisplaySize.y}, IM_COL32_WHITE, em(0.15f));
    return dragging_split_;
}

void Application::handle_mouse() {
    State& state = viewer_.state;
    const Renderer& renderer = viewer_.renderer;
    const ImGuiIO& io = ImGui::GetIO();
    const bool on_split = drag_split();
    if (ImGui::IsMouseClicked(0))
        pressed_on_picture_ = !io.WantCaptureMouse && !on_split;
    const glm::vec2 pixel = glm::vec2(io.MousePos.x, io.MousePos.y) * io.DisplayFramebufferScale.x;
    const glm::vec2 moved = glm::vec2(io.MouseDelta.x, io.MouseDelta.y) * io.DisplayFramebufferScale.x;

    if (pressed_on_picture_ && ImGui::IsMouseDragging(0)) {
        if (renderer.shows_still()) {
            state.pan -= renderer.to_frame(state, moved) - renderer.to_frame(state, {});
        } else {
            state.camera.yaw -= moved.x / em(20);
            state.camera.pitch = std::clamp(state.camera.pitch + moved.y / em(20), -1.5f, 1.5f);
        }
    }
    if (pressed_on_picture_ && ImGui::IsMouseReleased(0) &&
        io.MouseDragMaxDistanceSqr[0] < io.MouseDragThreshold * io.MouseDragThreshold) {
        Dof& dof = state.settings.dof;
        const glm::vec2 point = glm::clamp(renderer.to_frame(state, pixel), 0.0f, 1.0f);
        dof.autofocus_point[0] = point.x;
        dof.autofocus_point[1] = point.y;
        if (!dof.autofocus)
            dof.focus = renderer.focus_at(state, pixel).value_or(dof.focus);
    }
    if (io.WantCaptureMouse || io.MouseWheel == 0)
        return;
    const float factor = std::pow(1.15f, io.MouseWheel);
    if (renderer.shows_still()) {
        const glm::vec2 before = renderer.to_frame(state, pixel);
        state.zoom = std::clamp(state.zoom * factor, 0.25f, 64.0f);
        state.pan += before - renderer.to_frame(state, pixel);
    } else {
        const float home = renderer.home().distance;
        state.camera.distance = std::clamp(state.camera.distance / factor, home / 50, home * 20);
    }
}

void Application::follow_workshop(const Workshop::Entries& entries) {
    const design::Brief& brief = viewer_.workshop.brief();
    const kernel::Kernel& kernel = entries.at(size_t(brief.components) - 1).kernel;
    if (kernel.components.empty())
        return;
    State& state = viewer_.state;
    state.designed = {kernel, brief.profile};
    if (state.settings.kernel)
        state.settings.kernel = state.designed;
    state.settings.negative_weight = float(brief.negative_weight);
}

int Application::next_probe(const Workshop::Entries& entries) {
    const State& state = viewer_.state;
    const std::array<uint32_t, 6> setup{state.uniform_blur,
                                        state.blur.exact,
                                        state.settings.dof.exact,
                                        uint32_t(state.blur.radius),
                                        uint32_t(state.settings.dof.quality),
                                        window_.extent().width * window_.extent().height};
    if (std::exchange(timed_setup_, setup) != setup)
        timed_kernels_ = {};
    // The first frame also pays for the driver's warming up.
    for (size_t i = 0; i < entries.size() && !times_.empty() && !ImGui::IsAnyItemActive(); ++i)
        if (entries[i].progress == 1 && !entries[i].kernel.components.empty() && entries[i].kernel != timed_kernels_[i])
            return int(i);
    return -1;
}

bool Application::run_frame() {
    if (!window_.poll())
        return false;
    State& state = viewer_.state;
    Renderer& renderer = viewer_.renderer;
    Gui::begin_frame();
    const FileRequest request = camera_panel_.draw(state, renderer.shows_still(), fault_);
    if (kernel_panel_.draw(viewer_.workshop, state, costs_, times_, device_.is_software()))
        timed_kernels_ = {};
    handle_mouse();
    attempt([&] { viewer_.carry_out(request); });
    if (const std::vector<std::string> dropped = window_.take_dropped_files(); !dropped.empty())
        attempt([&] { viewer_.open(dropped); });
    const VkExtent2D extent = window_.extent();
    if (extent.width * extent.height > 0 &&
        (extent.width != renderer.screen().extent().width || extent.height != renderer.screen().extent().height))
        renderer.resize(extent);

    const Workshop::Entries entries = viewer_.workshop.entries();
    follow_workshop(entries);
    state.settings.dof.delta_time = ImGui::GetIO().DeltaTime;
    state.seconds += state.animate ? ImGui::GetIO().DeltaTime : 0;
    const int probe = next_probe(entries);
    const kernel::Kernel* probed = probe < 0 ? nullptr : &entries.at(size_t(probe)).kernel;

    VkCommandBuffer commands = commands_.begin();
    fault_ = renderer.record(commands, state, probed, [&] { Gui::draw(commands); });
    swapchain_.present(commands_, commands, renderer.screen());
    commands_.wait();

    if (fault_.empty())
        times_ = renderer.times();
    // A driver may finish compiling a pipeline when it first runs, so the first probe of a setup only warms up.
    if (fault_.empty() && probed && std::exchange(warmed_setup_, timed_setup_) == timed_setup_) {
        costs_.at(size_t(probe)) = renderer.probe_ms();
        timed_kernels_.at(size_t(probe)) = *probed;
    }
    std::array<char, 96> title{};
    std::snprintf(title.data(), title.size(), "Phasor - %ux%u, %zu components, focus %.2f",
                  renderer.screen().extent().width, renderer.screen().extent().height,
                  state.designed.kernel.components.size(), state.settings.dof.focus);
    window_.set_title(title.data());
    return true;
}

} // namespace phasor::demo
