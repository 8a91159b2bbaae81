#include "apps/demo/panels/plot.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

namespace phasor::demo {
namespace {

constexpr ImU32 paper = IM_COL32(9, 10, 13, 255);
constexpr ImU32 grid = IM_COL32(44, 48, 56, 255);

double share_along(const Axis& axis, double value) {
    const auto scaled = [&](double v) { return axis.logarithmic ? std::log(std::max(v, axis.low)) : v; };
    return std::clamp((scaled(value) - scaled(axis.low)) / (scaled(axis.high) - scaled(axis.low)), 0.0, 1.0);
}

std::string tick_label(double value) {
    std::array<char, 24> text{};
    std::snprintf(text.data(), text.size(), "%g", value);
    return text.data();
}

} // namespace

Plot::Plot(const char* id, glm::vec2 size, Axis x, Axis y, const char* tooltip)
    : draw_(*ImGui::GetWindowDrawList()), x_(std::move(x)), y_(std::move(y)),
      corner_(from_gui(ImGui::GetCursorScreenPos())), size_(glm::max(size, em(5))) {
    explain(ImGui::InvisibleButton(id, to_gui(size_)), tooltip);
    float widest = 0;
    for (const double tick : y_.ticks)
        widest = std::max(widest, ImGui::CalcTextSize(tick_label(tick).c_str()).x);
    first_ = glm::round(corner_ + glm::vec2(widest + em(0.4f), em(1.4f)));
    last_ = glm::round(corner_ + size_ - glm::vec2(em(0.4f), em(2.1f)));
    key_end_ = last_.x;
    draw_axes();
}

void Plot::draw_axes() const {
    draw_.AddRectFilled(to_gui(first_), to_gui(last_), paper);
    for (const double tick : x_.ticks) {
        const float at = std::round(to_screen({tick, y_.low}).x);
        draw_.AddLine({at, first_.y}, {at, last_.y + em(0.2f)}, grid);
        text(grey, {at, last_.y + em(0.15f)}, {0.5f, 0}, tick_label(tick));
    }
    for (const double tick : y_.ticks) {
        const float at = std::round(to_screen({x_.low, tick}).y);
        draw_.AddLine({first_.x - em(0.2f), at}, {last_.x, at}, grid);
        text(grey, {first_.x - em(0.35f), at}, {1, 0.5f}, tick_label(tick));
    }
    draw_.AddRect(to_gui(first_), to_gui(last_ + 1.0f), grid);
    text(white, corner_, {0, 0}, y_.title);
    text(grey, {(first_.x + last_.x) / 2, corner_.y + size_.y}, {0.5f, 1}, x_.title);
}

glm::vec2 Plot::to_screen(glm::dvec2 point) const {
    return glm::mix(first_, last_, glm::vec2(share_along(x_, point.x), 1 - share_along(y_, point.y)));
}

glm::dvec2 Plot::mouse() const {
    const glm::dvec2 share = (from_gui(ImGui::GetMousePos()) - first_) / (last_ - first_);
    return {std::lerp(x_.low, x_.high, share.x), std::lerp(y_.high, y_.low, share.y)};
}

void Plot::curve(ImU32 colour, const std::function<double(double)>& function, float weight) const {
    const int steps = std::max(int(last_.x - first_.x), 1);
    for (int i = 0; i <= steps; ++i) {
        const double x = std::lerp(x_.low, x_.high, double(i) / steps);
        const double y = function(x);
        if (!std::isnan(y))
            draw_.PathLineTo(to_gui(to_screen({x, y})));
        if (std::isnan(y) || i == steps)
            draw_.PathStroke(colour, 0, weight * em(0.1f));
    }
}

void Plot::line(ImU32 colour, std::span<const glm::dvec2> points) const {
    for (const glm::dvec2 point : points)
        draw_.PathLineTo(to_gui(to_screen(point)));
    draw_.PathStroke(colour, 0, em(0.1f));
}

void Plot::mark(ImU32 colour, glm::dvec2 point, bool filled) const {
    if (filled)
        draw_.AddCircleFilled(to_gui(to_screen(point)), em(0.27f), colour);
    else
        draw_.AddCircle(to_gui(to_screen(point)), em(0.3f), colour, 0, em(0.1f));
}

void Plot::text(ImU32 colour, glm::vec2 place, glm::vec2 anchor, const std::string& words) const {
    const glm::vec2 size = from_gui(ImGui::CalcTextSize(words.c_str()));
    const glm::vec2 corner = glm::min(place - anchor * size, corner_ + size_ - size);
    draw_.AddText(to_gui(glm::round(corner)), colour, words.c_str());
}

void Plot::rule(double level, const char* name) {
    const glm::vec2 left = glm::round(to_screen({x_.low, level}));
    const float dash = em(0.4f);
    for (int i = 0; left.x + float(2 * i + 1) * dash < last_.x; ++i)
        draw_.AddLine({left.x + float(2 * i) * dash, left.y}, {left.x + float(2 * i + 1) * dash, left.y}, grey);
    key(grey, name);
}

void Plot::key(ImU32 colour, const char* name) {
    text(colour, {key_end_, corner_.y}, {1, 0}, name);
    key_end_ -= ImGui::CalcTextSize(name).x + em(0.6f);
}

} // namespace phasor::demo
