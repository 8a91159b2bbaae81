// A small frame, with a lens and a configuration, for tests that call the library as an engine does.
#pragma once

#include "support/gpu.h"

namespace phasor::test {

class EngineFixture : public testing::Test {
protected:
    explicit EngineFixture(int side)
        : colour(noise(side, side, 1)),
          depth(plane(side, side, [](int x, int y) { return x < 20   ? 0.25f
                                                            : y < 30 ? 0.5f
                                                                     : 0.875f; })),
          config(host::config_for(device(), {uint32_t(side), uint32_t(side)})) {
        dof.focus = 0.5f;
        dof.infinity_radius = 12;
        config.output_format = VK_FORMAT_R32G32B32A32_SFLOAT;
    }

    const io::Image colour;
    const io::Plane depth;
    Dof dof;
    Config config;
};

} // namespace phasor::test
