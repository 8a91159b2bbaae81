#include "apps/demo/panels/loupe.h"

#include "apps/demo/panels/plot.h"
#include "core/effect/constants.h"

namespace phasor::demo {

void Loupe::Gauge::measure(const State& state, const Renderer& renderer, Renderer::Target target) {
    const Renderer::Picture& picture = renderer.picture(target);
    const glm::ivec2 size = renderer.frame_size();
    // A disc at the loupe's edge goes on beyond it.
    const Reading wanted{picture.turn,
                         glm::clamp(glm::ivec2(state.loupe.place * glm::vec2(size)), glm::ivec2(0), size - 1),
                         int(0.75f * state.loupe.span * float(size.y)) + 1};
    if (wanted == std::exchange(reading, wanted))
        return;
    cut.reset();
    if (!picture.is_made())
        return;
    const glm::ivec2 first = glm::max(wanted.pixel - wanted.reach, 0);
    const glm::uvec2 extent = glm::min(wanted.pixel + wanted.reach, size) - first;
    const Setup& setup = setup_of(state, target);
    const double bias = setup.uniform_blur ? 0 : effect::bias_at(setup.settings.dof.spherical, gpu::FULLY_BIASED);
    DiscReading::operator=(read_disc(renderer.read(target, {{first.x, first.y}, {extent.x, extent.y}}),
                                     wanted.pixel - first, picture.kernel, bias));
    if (cut)
        cut->centre += glm::dvec2(first);
}

void Loupe::draw_cuts(glm::vec2 size, bool compares) const {
    const std::optional<DiscCut>& cut = live_.cut;
    std::array<char, 64> title{};
    std::snprintf(title.data(), title.size(), cut ? "radii, of %.1f px" : "no disc here", cut ? cut->radius : 0);
    Plot plot("cut", size, {title.data(), -cut_reach, cut_reach, {-2, -1, 0, 1, 2}}, {"level", -0.3, 1.4, {0, 0.5, 1}},
              "A row of the rendered picture through the disc, over the profile that was designed");
    plot.key(amber, compares ? "B" : "rendered");
    if (compares)
        plot.key(grey, "A");
    plot.key(blue, "designed");
    constexpr ImU32 faded_blue = IM_COL32(50, 90, 150, 255);
    plot.curve(faded_blue, live_.design, 4);
    if (compares && pinned_.cut)
        plot.line(grey, pinned_.cut->points);
    if (cut)
        plot.line(amber, cut->points);
}

Placement Loupe::draw(State& state, const Renderer& renderer, const Placement& picture, float scale) {
    LoupeSettings& loupe = state.loupe;
    live_.measure(state, renderer, Renderer::live);
    if (state.compares())
        pinned_.measure(state, renderer, Renderer::pinned);

    // It lies along the bottom of the picture, and moves to the top while it would hide its own subject.
    const Area room{picture.area.corner / scale, picture.area.size / scale};
    const float side = std::round(std::max(std::min(room.size.y * 0.3f, room.size.x * 0.27f), em(9)));
    const glm::vec2 size(side + std::max(1.3f * side, em(14)), side);
    Area whole{room.corner + glm::vec2(0, room.size.y - side), size};
    const glm::vec2 subject = picture.to_screen(loupe.place) / scale;
    if (loupe.pinned && whole.holds(subject))
        whole.corner.y = room.corner.y;
    const Placement placement =
        place_loupe(state, renderer.shown_size(), {whole.corner * scale, glm::vec2(side * scale)});

    ImDrawList& draw = *ImGui::GetBackgroundDrawList();
    const auto on_picture = [&](glm::vec2 pixel) {
        return to_gui(picture.to_screen(placement.to_frame(pixel)) / scale);
    };
    draw.AddRect(on_picture(placement.area.corner), on_picture(placement.area.corner + placement.area.size), grey);
    draw.AddRect(to_gui(whole.corner), to_gui(whole.corner + side), grey);
    if (state.compares()) {
        draw_caption(whole.corner + em(0.2f), {0, 0}, "A");
        draw_caption(whole.corner + glm::vec2(side - em(0.2f), em(0.2f)), {1, 0}, "B");
    }
    if (live_.cut) { // Two notches show the row of the cut.
        const float y = placement.to_screen((glm::vec2(live_.cut->centre) + 0.5f) / renderer.frame_size()).y / scale;
        for (const float x : {whole.corner.x, whole.corner.x + side - em(0.8f)})
            if (whole.holds({x, y}))
                draw.AddLine({x, y}, {x + em(0.8f), y}, amber, em(0.12f));
    }

    if (begin_fixed("Loupe", whole.corner + glm::vec2(side, 0), size - glm::vec2(side, 0),
                    ImGuiWindowFlags_NoScrollbar)) {
        draw_cuts(from_gui(ImGui::GetContentRegionAvail()) - glm::vec2(0, ImGui::GetFrameHeightWithSpacing()),
                  state.compares());
        tick("pin", loupe.pinned,
             "Keep the loupe in its place. A right click on the picture pins it there, or lets it go");
        ImGui::SameLine();
        ImGui::PushItemWidth((ImGui::GetContentRegionAvail().x - ImGui::GetStyle().ItemSpacing.x) / 2);
        slide("##exposure", loupe.stops, -6, 8, "%+.0f stops", "The loupe's own exposure. Raise it to see faint rings");
        ImGui::SameLine();
        float pixels = loupe.span * renderer.frame_size().y;
        if (slide("##span", pixels, 16, std::max(renderer.frame_size().y / 2, 32.0f), "%.0f px",
                  "How much of the picture the loupe takes in",
                  ImGuiSliderFlags_AlwaysClamp | ImGuiSliderFlags_Logarithmic))
            loupe.span = pixels / renderer.frame_size().y;
        ImGui::PopItemWidth();
    }
    ImGui::End();
    return placement;
}

} // namespace phasor::demo
