// The loupe: a part of the picture with an exposure of its own, and a cut through the disc there.
#pragma once

#include "demo/disc_cut.h"
#include "demo/screen.h"

namespace phasor::demo {

class Loupe {
public:
    /// Draws all but the magnified picture, and returns where on the screen that goes. `scale` is the screen's pixels
    /// for each of the interface's.
    Placement draw(State& state, const Renderer& renderer, const Placement& picture, float scale);

private:
    void measure(const State& state, const Renderer& renderer, Renderer::Target target);
    void draw_cut(glm::vec2 size) const;

    /// What the cut was read from.
    struct Reading {
        uint64_t turn = 0;
        glm::ivec2 pixel{};
        int reach = 0;
        bool operator==(const Reading&) const = default;
    } reading_;
    std::function<double(double)> design_ = designed_profile({});
    /// In the frame's pixels.
    std::optional<DiscCut> cut_;
};

} // namespace phasor::demo
