// The loupe: a part of the picture with an exposure of its own, and a cut through the disc there.
#pragma once

#include "apps/demo/instruments/disc_cut.h"
#include "apps/demo/render/screen.h"

namespace phasor::demo {

class Loupe {
public:
    /// Draws all but the magnified picture, and returns where on the screen that goes. `scale` is the screen's pixels
    /// for each of the interface's.
    Placement draw(State& state, const Renderer& renderer, const Placement& picture, float scale);

private:
    /// What a cut was read from.
    struct Reading {
        uint64_t turn = 0;
        glm::ivec2 pixel{};
        int reach = 0;
        bool operator==(const Reading&) const = default;
    };
    /// The cut through one picture, in the frame's pixels.
    struct Gauge : DiscReading {
        void measure(const State& state, const Renderer& renderer, Renderer::Target target);

        Reading reading;
    };
    void draw_cuts(glm::vec2 size, bool compares) const;

    Gauge live_, pinned_;
};

} // namespace phasor::demo
