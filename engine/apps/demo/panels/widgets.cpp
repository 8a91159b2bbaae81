#include "apps/demo/panels/widgets.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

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

bool choose(const char* label, int& index, std::span<const char* const> names, const char* tooltip,
            const char* otherwise) {
    if (!ImGui::BeginCombo(label, size_t(index) < names.size() ? names[size_t(index)] : otherwise))
        return explain(false, tooltip);
    bool chosen = false;
    for (int i = 0; i < int(names.size()); ++i)
        if (ImGui::Selectable(names[size_t(i)], i == index)) {
            index = i;
            chosen = true;
        }
    close_on_escape();
    ImGui::EndCombo();
    return chosen;
}

bool is_pressed(int key) {
#if IMGUI_VERSION_NUM < 18700
    return ImGui::IsKeyPressed(ImGui::GetKeyIndex(key));
#else
    return ImGui::IsKeyPressed(ImGuiKey(key));
#endif
}

void close_on_escape() {
    if (is_pressed(ImGuiKey_Escape))
        ImGui::CloseCurrentPopup();
}

void mark_slider(double value, double low, double high, ImGuiSliderFlags flags) {
    const auto scaled = [&](double x) { return flags & ImGuiSliderFlags_Logarithmic ? std::log(x) : x; };
    const double share = (scaled(std::clamp(value, low, high)) - scaled(low)) / (scaled(high) - scaled(low));
    const float left = ImGui::GetItemRectMin().x, bottom = ImGui::GetItemRectMax().y;
    const float length = std::lerp(em(0.3f), ImGui::CalcItemWidth(), float(share));
    ImGui::GetWindowDrawList()->AddRectFilled({left, bottom - em(0.2f)}, {left + length, bottom}, blue);
}

bool switch_button(const char* label, bool on, const char* tooltip) {
    ImGui::PushStyleColor(ImGuiCol_Button, ImGui::GetStyleColorVec4(on ? ImGuiCol_ButtonActive : ImGuiCol_Button));
    const bool clicked = ImGui::Button(label);
    ImGui::PopStyleColor();
    return explain(clicked, tooltip);
}

void draw_caption(glm::vec2 place, glm::vec2 anchor, const std::string& text, ImU32 colour, float widest) {
    const glm::vec2 margin(em(0.4f), em(0.2f));
    const glm::vec2 size = from_gui(ImGui::CalcTextSize(text.c_str(), nullptr, false, widest)) + 2.0f * margin;
    const glm::vec2 corner = glm::round(place - anchor * size);
    ImDrawList& draw = *ImGui::GetBackgroundDrawList();
    draw.AddRectFilled(to_gui(corner), to_gui(corner + size), shade, em(0.2f));
    draw.AddText(ImGui::GetFont(), em(1), to_gui(corner + margin), colour, text.c_str(), nullptr, widest);
}

bool begin_fixed(const char* name, glm::vec2 corner, glm::vec2 size, ImGuiWindowFlags more) {
    ImGui::SetNextWindowPos(to_gui(corner));
    ImGui::SetNextWindowSize(to_gui(size));
    return ImGui::Begin(name, nullptr,
                        ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove | more);
}

std::string format_ms(double ms) {
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), "%.*f", ms < 1 ? 3 : ms < 10 ? 2 : ms < 100 ? 1 : 0, ms);
    return text.data();
}

} // namespace phasor::demo
