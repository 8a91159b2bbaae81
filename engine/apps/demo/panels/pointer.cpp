#include "apps/demo/panels/pointer.h"

#include "apps/demo/panels/widgets.h"

namespace phasor::demo {
namespace {

void drag(Viewer& viewer, glm::vec2 moved, float scale) {
    State& state = viewer.state;
    if (viewer.renderer.shows_still()) {
        state.pan -= moved * scale * viewer.placement().step;
        return;
    }
    state.camera.yaw -= moved.x / em(20);
    state.camera.pitch = std::clamp(state.camera.pitch + moved.y / em(20), -1.5f, 1.5f);
}

void focus(Viewer& viewer, glm::vec2 place) {
    Dof& dof = viewer.state.settings.dof;
    if (dof.mode == PHASOR_MODE_ARTIST)
        return;
    dof.autofocus_point[0] = std::clamp(place.x, 0.0f, 1.0f);
    dof.autofocus_point[1] = std::clamp(place.y, 0.0f, 1.0f);
    if (!dof.autofocus)
        dof.focus = viewer.renderer.focus_at(viewer.state, place).value_or(dof.focus);
}

void scroll(Viewer& viewer, glm::vec2 pixel, float notches) {
    State& state = viewer.state;
    const float factor = std::pow(1.15f, notches);
    if (viewer.renderer.shows_still()) {
        const glm::vec2 before = viewer.placement().to_frame(pixel);
        state.zoom = std::clamp(state.zoom * factor, 0.25f, 64.0f);
        state.pan += before - viewer.placement().to_frame(pixel);
        return;
    }
    const float home = viewer.renderer.home().distance;
    state.camera.distance = std::clamp(state.camera.distance / factor, home / 50, home * 20);
}

} // namespace

void Pointer::handle(Viewer& viewer, float scale) {
    State& state = viewer.state;
    const ImGuiIO& io = ImGui::GetIO();
    const Placement placement = viewer.placement();
    const glm::vec2 pixel = from_gui(io.MousePos) * scale;
    const float share = (pixel.x - placement.area.corner.x) / placement.area.size.x;
    const bool on_picture = !io.WantCaptureMouse && placement.area.holds(pixel);
    const bool on_split =
        on_picture && state.show_split && std::abs(share - state.split) * placement.area.size.x < em(0.8f) * scale;
    if (on_split)
        ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
    if (ImGui::IsMouseClicked(0))
        grip_ = on_split ? Grip::split : on_picture ? Grip::picture : Grip::nothing;

    if (grip_ == Grip::split && io.MouseDown[0])
        state.split = std::clamp(share, 0.0f, 1.0f);
    if (grip_ == Grip::picture && ImGui::IsMouseDragging(0))
        drag(viewer, from_gui(io.MouseDelta), scale);
    if (grip_ == Grip::picture && ImGui::IsMouseReleased(0) &&
        io.MouseDragMaxDistanceSqr[0] < io.MouseDragThreshold * io.MouseDragThreshold)
        focus(viewer, placement.to_frame(pixel));
    if (!on_picture)
        return;
    if (io.MouseWheel != 0)
        scroll(viewer, pixel, io.MouseWheel);
    LoupeSettings& loupe = state.loupe;
    if (!loupe.pinned || ImGui::IsMouseClicked(1))
        loupe.place = glm::clamp(placement.to_frame(pixel), 0.0f, 1.0f);
    if (ImGui::IsMouseClicked(1)) {
        loupe.pinned = !loupe.shown || !loupe.pinned;
        loupe.shown = true;
    }
}

} // namespace phasor::demo
