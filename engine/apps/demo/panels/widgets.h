// Small things that the panels share.
#pragma once

#include <glm/glm.hpp>
#include <imgui.h>

#include <span>
#include <string>
#include <type_traits>

namespace phasor::demo {

constexpr ImU32 blue = IM_COL32(110, 175, 255, 255);
constexpr ImU32 amber = IM_COL32(255, 180, 70, 255);
constexpr ImU32 grey = IM_COL32(150, 156, 168, 255);
constexpr ImU32 white = IM_COL32(235, 237, 240, 255);
constexpr ImU32 shade = IM_COL32(14, 15, 18, 225);

/// In text heights, so that it scales with the screen.
inline float em(float count) {
    return count * ImGui::GetFontSize();
}

inline ImVec2 to_gui(glm::vec2 point) {
    return {point.x, point.y};
}

inline glm::vec2 from_gui(ImVec2 point) {
    return {point.x, point.y};
}

/// Gives the last item a tooltip, and passes on whether it changed.
bool explain(bool changed, const char* tooltip);
/// A menu, which shows `otherwise` while the index is none of its own.
bool choose(const char* label, int& index, std::span<const char* const> names, const char* tooltip,
            const char* otherwise = "");
/// Whether the key went down in this frame.
bool is_pressed(int key);
/// Call within a list or a menu that is open.
void close_on_escape();
/// Under the last item, which is a slider: a thin bar as far as its value. A grip would cover the number.
void mark_slider(double value, double low, double high, ImGuiSliderFlags flags);
/// A button that stays lit while `on`. Returns whether it was clicked.
bool switch_button(const char* label, bool on, const char* tooltip);
/// Text on a dark plate, over the picture. `anchor` says which of its points lies at `place`, from 0 to 1.
void draw_caption(glm::vec2 place, glm::vec2 anchor, const std::string& text, ImU32 colour = white, float widest = 0);
/// Begins a window that stays where it is put.
bool begin_fixed(const char* name, glm::vec2 corner, glm::vec2 size, ImGuiWindowFlags more = 0);
/// With three digits or more, and no exponent.
std::string format_ms(double ms);

template <typename Number>
bool slide(const char* label, Number& value, std::type_identity_t<Number> low, std::type_identity_t<Number> high,
           const char* format, const char* tooltip, ImGuiSliderFlags flags = ImGuiSliderFlags_AlwaysClamp) {
    constexpr ImGuiDataType type = std::is_same_v<Number, int>     ? ImGuiDataType_S32
                                   : std::is_same_v<Number, float> ? ImGuiDataType_Float
                                                                   : ImGuiDataType_Double;
    const bool changed = ImGui::SliderScalar(label, type, &value, &low, &high, format, flags);
    mark_slider(value, low, high, flags);
    return explain(changed, tooltip);
}

template <typename Flag>
bool tick(const char* label, Flag& value, const char* tooltip) {
    bool on = value;
    const bool changed = explain(ImGui::Checkbox(label, &on), tooltip);
    value = on;
    return changed;
}

} // namespace phasor::demo
