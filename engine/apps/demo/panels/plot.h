// Plots with axes that hold still. Debian packages no plotting library for Dear ImGui.
#pragma once

#include "apps/demo/panels/widgets.h"

#include <functional>
#include <vector>

namespace phasor::demo {

struct Axis {
    /// With its unit.
    const char* title;
    double low, high;
    std::vector<double> ticks;
    bool logarithmic = false;
};

/// It is an item, so it can be hovered and dragged on.
class Plot {
public:
    Plot(const char* id, glm::vec2 size, Axis x, Axis y, const char* tooltip);

    /// What lies off the plot goes to its edge.
    glm::vec2 to_screen(glm::dvec2 point) const;
    /// On linear axes.
    glm::dvec2 mouse() const;

    /// Skips the x for which `function` is NaN.
    void curve(ImU32 colour, const std::function<double(double)>& function, float weight = 1) const;
    void line(ImU32 colour, std::span<const glm::dvec2> points) const;
    void mark(ImU32 colour, glm::dvec2 point, bool filled) const;
    /// `anchor` says which point of the text lies at `place` on the screen, from 0 to 1.
    void text(ImU32 colour, glm::vec2 place, glm::vec2 anchor, const std::string& words) const;
    /// A dashed level across the plot. Its name goes in the key, where no curve can run over it.
    void rule(double level, const char* name);
    /// Adds to the key over the plot, from the right.
    void key(ImU32 colour, const char* name);

private:
    void draw_axes() const;

    ImDrawList& draw_;
    Axis x_, y_;
    /// Of the whole item, and of the framed area in it.
    glm::vec2 corner_, size_, first_{}, last_{};
    float key_end_ = 0;
};

} // namespace phasor::demo
