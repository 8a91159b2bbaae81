#include "demo/widgets.h"

#include <algorithm>
#include <cmath>

namespace phasor::demo {

bool explain(bool changed, const char* tooltip) {
    if (ImGui::IsItemHovered() && !ImGui::IsItemActive()) {
        ImGui::BeginTooltip();
        ImGui::PushTextWrapPos(em(24));
        ImGui::TextUnformatted(tooltip);
        ImGui::PopTextWrapPos();
        ImGui::EndTooltip();
    }
    return changed;
}

bool choose(const char* label, int& index, std::span<const char* const> names, const char* tooltip) {
    return explain(ImGui::Combo(label, &index, names.data(), int(names.size())), tooltip);
}

Canvas::Canvas(const char* id, ImVec2 size, ImVec2 low, ImVec2 high, const char* tooltip)
    : draw(*ImGui::GetWindowDrawList()), corner_(ImGui::GetCursorScreenPos()), size_(size), low_(low), high_(high) {
    explain(ImGui::InvisibleButton(id, size), tooltip);
    draw.AddRectFilled(corner_, {corner_.x + size.x, corner_.y + size.y}, IM_COL32(8, 9, 12, 255));
}

ImVec2 Canvas::to_screen(double x, double y) const {
    return {corner_.x + size_.x * float(std::clamp((x - low_.x) / (high_.x - low_.x), 0.0, 1.0)),
            corner_.y + size_.y * float(std::clamp((high_.y - y) / (high_.y - low_.y), 0.0, 1.0))};
}

ImVec2 Canvas::mouse() const {
    const ImVec2 at = ImGui::GetMousePos();
    return {std::lerp(low_.x, high_.x, (at.x - corner_.x) / size_.x),
            std::lerp(high_.y, low_.y, (at.y - corner_.y) / size_.y)};
}

void Canvas::curve(ImU32 colour, const std::function<double(double)>& function) const {
    constexpr int steps = 320;
    for (int i = 0; i <= steps; ++i) {
        const double x = std::lerp(low_.x, high_.x, double(i) / steps);
        const double y = function(x);
        if (!std::isnan(y))
            draw.PathLineTo(to_screen(x, y));
        if (std::isnan(y) || i == steps)
            draw.PathStroke(colour);
    }
}

void Canvas::label(const char* text, int line) const {
    draw.AddText({corner_.x + size_.x - ImGui::CalcTextSize(text).x - em(0.3f), corner_.y + em(0.1f + float(line))},
                 IM_COL32(170, 175, 185, 255), text);
}

} // namespace phasor::demo
