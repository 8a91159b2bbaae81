#include "apps/demo/panels/captions.h"

#include "apps/demo/panels/legend.h"
#include "apps/demo/panels/widgets.h"
#include "apps/host/measure.h"
#include "core/effect/ladder.h"

namespace phasor::demo {
namespace {

std::string summary_of(const Setup& setup) {
    const size_t named = setup.component_count();
    const size_t count = named > 0 ? named : size_t(effect::ladder_for(setup.settings.dof.quality).components);
    return std::to_string(count) + (count == 1 ? " component" : " components") +
           (named == 0 ? " and clean discs" : "") + (setup.is_exact() ? ", exact" : "");
}

/// What the picture is and what it took, and what the user would not guess.
std::string status_of(const Viewer& viewer, bool is_software) {
    const State& state = viewer.state;
    std::string text = summary_of(state);
    const Renderer::Picture& picture = viewer.renderer.picture(Renderer::live);
    if (const double ms = host::total_ms(picture.times); ms > 0 && !picture.is_cold)
        text += ": " + format_ms(ms) + (is_software ? " ms on a software driver" : " ms");
    text += ".";
    if (!state.uniform_blur && state.settings.dof.mode == PHASOR_MODE_LENS)
        text += " Click to focus.";
    if (viewer.renderer.is_upscaling())
        text += " The depth has two thirds of the size, and jitters.";
    if (state.is_exact() && !state.uniform_blur && state.use_sheet && viewer.renderer.source().offers_sheet())
        text += " Exact mode takes no sheet, so glass blurs by the depth of what is behind it.";
    return text;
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

void draw_captions(const Viewer& viewer, Area area, bool is_software) {
    const State& state = viewer.state;
    const glm::vec2 margin(em(0.4f));
    // The loupe and the legend stand at the bottom, and the split's captions at the top.
    if (state.show_panels)
        draw_caption(area.corner + margin + glm::vec2(0, state.show_split ? em(1.7f) : 0), {0, 0},
                     status_of(viewer, is_software), white, area.size.x - em(2));
    if (state.show_split)
        draw_split(state, area);
    if (state.shows_false_colours())
        draw_legend(state.settings.dof.debug_view, area.corner + area.size - margin);
    if (const std::optional<float> progress = viewer.renderer.progress())
        ImGui::GetBackgroundDrawList()->AddRectFilled(
            to_gui(area.corner), to_gui(area.corner + glm::vec2(*progress * area.size.x, em(0.25f))), amber);
    if (const std::string text = waiting_for(viewer); !text.empty())
        draw_caption(area.corner + area.size * glm::vec2(0.5f, 0.3f), {0.5f, 1}, text, white, area.size.x - em(2));
    const std::string& fault = viewer.renderer.picture(Renderer::live).fault;
    if (const std::string& text = fault.empty() ? state.message : fault; !text.empty())
        draw_caption(area.corner + area.size * glm::vec2(0.5f, 0.3f) + glm::vec2(0, em(0.3f)), {0.5f, 0}, text, amber,
                     area.size.x - em(2));
}

} // namespace phasor::demo
