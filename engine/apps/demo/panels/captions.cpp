#include "apps/demo/panels/captions.h"

#include "apps/demo/panels/legend.h"
#include "apps/demo/panels/widgets.h"

namespace phasor::demo {
namespace {

std::string summary_of(const Setup& setup) {
    const size_t count = setup.component_count();
    const std::string discs =
        count == 0 ? "clean discs" : std::to_string(count) + (count == 1 ? " component" : " components");
    return discs + (setup.is_exact() ? ", exact" : "");
}

void draw_split(const State& state, Area area) {
    const float x = area.corner.x + state.split * area.size.x;
    const glm::vec2 grip(x, area.corner.y + area.size.y / 2);
    ImDrawList& draw = *ImGui::GetBackgroundDrawList();
    draw.AddLine({x, area.corner.y}, {x, area.corner.y + area.size.y}, white, em(0.1f));
    draw.AddCircleFilled(to_gui(grip), em(0.45f), white);
    const float y = area.corner.y + em(0.4f);
    draw_caption({x - em(0.4f), y}, {1, 0}, state.pinned ? "A: " + summary_of(*state.pinned) : "sharp");
    draw_caption({x + em(0.4f), y}, {0, 0}, (state.pinned ? "B: " : "") + summary_of(state));
}

/// Why the picture is not yet what the settings ask, if it is not.
std::string waiting_for(const Viewer& viewer) {
    if (viewer.renderer.must_compile(viewer.state))
        return "Compiling the effect's shaders, which can take some seconds.";
    const std::optional<uint32_t> texels = viewer.renderer.picture(Renderer::live).draft_texels;
    if (!texels)
        return "";
    return "A draft with a detail of " + std::to_string(*texels) +
           (viewer.state.animate ? ". Space pauses the scene, and lets it refine."
                                 : ". It refines while the pointer rests.");
}

} // namespace

void draw_captions(const Viewer& viewer, Area area) {
    const State& state = viewer.state;
    const glm::vec2 margin(em(0.4f));
    if (state.show_split)
        draw_split(state, area);
    if (state.shows_false_colours())
        draw_legend(state.settings.dof.debug_view, area.corner + area.size - margin);
    if (const std::optional<float> progress = viewer.renderer.progress())
        ImGui::GetBackgroundDrawList()->AddRectFilled(
            to_gui(area.corner), to_gui(area.corner + glm::vec2(*progress * area.size.x, em(0.25f))), amber);
    if (const std::string text = waiting_for(viewer); !text.empty())
        draw_caption(area.corner + glm::vec2(area.size.x / 2, em(2.2f)), {0.5f, 0}, text, white, area.size.x - em(2));
    const std::string& fault = viewer.renderer.picture(Renderer::live).fault;
    if (const std::string& text = fault.empty() ? state.message : fault; !text.empty())
        draw_caption(area.corner + glm::vec2(area.size.x / 2, em(4)), {0.5f, 0}, text, amber, area.size.x - em(2));
}

} // namespace phasor::demo
