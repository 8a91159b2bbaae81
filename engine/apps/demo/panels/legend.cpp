#include "apps/demo/panels/legend.h"

#include "apps/demo/panels/widgets.h"
#include "base/image/grading.h"

#include <glm/gtc/constants.hpp>

#include <vector>

namespace phasor::demo {
namespace {

struct Legend {
    const char* title;
    /// A swatch for each.
    std::vector<int> values;
};

Legend legend_of(phasor_debug_view view) {
    if (view == PHASOR_DEBUG_RADIUS)
        return {"radius in px; under 0 is in front", {-31, -15, -7, -3, 0, 3, 7, 15, 31}};
    if (view == PHASOR_DEBUG_LAYERS)
        return {"layer, counted from the focus", {-4, -3, -2, -1, 0, 1, 2, 3, 4}};
    return {"layers that reach the tile", {0, 2, 4, 6, 8, 10, 12, 14, 16}};
}

glm::vec3 hue(float turn) {
    const glm::vec3 colour = 0.55f + 0.45f * glm::cos(glm::two_pi<float>() * (turn - glm::vec3(0, 1, 2) / 3.0f));
    return colour * colour;
}

} // namespace

// A test holds these to what debug_view.comp draws.
glm::vec3 debug_tint(phasor_debug_view view, float value) {
    if (view == PHASOR_DEBUG_RADIUS)
        return glm::mix(glm::vec3(1), value < 0 ? glm::vec3(1, 0.25f, 0.02f) : glm::vec3(0.02f, 0.25f, 1),
                        std::min(std::log2(1 + std::abs(value)) / 5, 1.0f));
    if (view == PHASOR_DEBUG_LAYERS)
        return value == 0 ? glm::vec3(1) : hue(0.382f * value);
    return value == 0 ? glm::vec3(0.05f) : hue(0.72f * std::max(1 - value / 16, 0.0f));
}

void draw_legend(phasor_debug_view view, glm::vec2 corner) {
    const Legend legend = legend_of(view);
    const float swatch = em(1.9f);
    const glm::vec2 size(swatch * float(legend.values.size()) + em(1), em(4));
    const glm::vec2 first = glm::round(corner - size + glm::vec2(em(0.5f), em(0.3f)));
    ImDrawList& draw = *ImGui::GetBackgroundDrawList();
    draw.AddRectFilled(to_gui(corner - size), to_gui(corner), shade, em(0.2f));
    draw.AddText(to_gui(first), white, legend.title);
    for (size_t i = 0; i < legend.values.size(); ++i) {
        const glm::vec2 at = first + glm::vec2(swatch * float(i), em(1.3f));
        const glm::vec3 tint = 0.7f * debug_tint(view, float(legend.values[i]));
        draw.AddRectFilled(to_gui(at), to_gui(at + glm::vec2(swatch, em(1))),
                           ImColor(io::to_srgb(tint.r), io::to_srgb(tint.g), io::to_srgb(tint.b)));
        const std::string label = std::to_string(legend.values[i]);
        draw.AddText(to_gui(glm::round(at + glm::vec2((swatch - ImGui::CalcTextSize(label.c_str()).x) / 2, em(1.1f)))),
                     white, label.c_str());
    }
}

} // namespace phasor::demo
