// Small things that the panels share.
#pragma once

#include <imgui.h>

#include <functional>
#include <span>

namespace phasor::demo {

/// In text heights, so that it scales with the screen.
inline float em(float count) {
    return count * ImGui::GetFontSize();
}

/// Gives the last item a tooltip, and passes on whether it changed.
bool explain(bool changed, const char* tooltip);
bool choose(const char* label, int& index, std::span<const char* const> names, const char* tooltip);

/// A framed area with its own coordinates, y upwards. It is an item, so it can be hovered and dragged on.
class Canvas {
public:
    Canvas(const char* id, ImVec2 size, ImVec2 low, ImVec2 high, const char* tooltip);

    ImVec2 to_screen(double x, double y) const;
    ImVec2 mouse() const;
    /// Skips the x for which `function` is NaN.
    void curve(ImU32 colour, const std::function<double(double)>& function) const;
    void label(const char* text, int line = 0) const;

    ImDrawList& draw;

private:
    ImVec2 corner_, size_, low_, high_;
};

} // namespace phasor::demo
