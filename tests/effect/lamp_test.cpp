// Lamps that are small beside their discs, or partly hidden.
#include "support/gpu.h"
#include "support/shapes.h"

namespace phasor::test::lamp_tests {
namespace {

using namespace shapes;

class Lamp : public testing::TestWithParam<phasor_quality> {
protected:
    Dof dof = by_radius(GetParam());
};

INSTANTIATE_TEST_SUITE_P(, Lamp, testing::Values(PHASOR_QUALITY_MEDIUM));
INSTANTIATE_TEST_SUITE_P(Slow, Lamp, testing::Values(PHASOR_QUALITY_LOW, PHASOR_QUALITY_HIGH));

io::Image through_lens(const io::Image& colour, double radius) {
    return greys(convolve_with_disc(colour, radius), 0, 1);
}

TEST_P(Lamp, StaysRoundAsItLosesFocus) {
    const Shape lamps = [](float x, float y) {
        return circle(40, 40, 0.6f)(x, y) || circle(87, 40, 1.5f)(x, y) || circle(41, 86, 2.5f)(x, y) ||
               circle(86, 87, 4.5f)(x, y);
    };
    const io::Image colour = greys(cover_of(lamps, 4), 0.02f, 50);
    for (const float radius : {2.6f, 2.75f, -3.0f, 3.5f, 3.75f, 4.5f, 5.25f, -6.0f, 7.0f, 8.0f})
        EXPECT_LT(largest_change_of_code(render(colour, io::Plane(size, size, radius), dof),
                                         through_lens(colour, std::abs(radius))),
                  12)
            << radius;
}

TEST_P(Lamp, BehindADitherIsDimmedOnce) {
    const io::Image sky = paint(
        size, size, [](int x, int y) { return grey(x / 2 == 31 || x / 2 == 32 ? (y / 4 == 16 ? 30 : 0.03f) : 0.03f); });
    const double level = (through_lens(sky, 14).at(64, 72)[1] + 0.03) / 2;
    for (const int phase : {0, 1}) {
        const auto is_post = [&](int x, int y) { return std::abs(x - 64) < 30 && is_kept(x, y, phase); };
        const io::Image result =
            render(paint(size, size, [&](int x, int y) { return grey(is_post(x, y) ? 0.03f : sky.at(x, y)[1]); }),
                   plane(size, size, [&](int x, int y) { return is_post(x, y) ? -8 : 14; }), dof);
        for (int y = 56; y < 76; ++y)
            EXPECT_NEAR(code_of(result.at(64, y)[1]), code_of(level), 2) << phase << ", row " << y;
    }
}

// Beside a sharp wire, the lens sees the whole of the tube, the part behind the wire too.
TEST_P(Lamp, ATubeGoesOnBehindAWire) {
    const io::Image tube = paint(size, size, [](int, int y) { return grey(y >= 60 && y < 66 ? 30 : 0.02f); });
    for (const int first : {63, 64}) {
        const auto is_wire = [&](int x) { return x >= first && x < first + 3; };
        const io::Image result =
            render(paint(size, size, [&](int x, int y) { return grey(is_wire(x) ? 0.02f : tube.at(x, y)[1]); }),
                   plane(size, size, [&](int x, int) { return is_wire(x) ? 0 : 12; }), dof);
        // Without that part it would be 13 % dimmer.
        EXPECT_NEAR(result.at(69, 63)[1] / through_lens(tube, 12).at(69, 63)[1], 1, 0.05) << first;
    }
}

TEST_P(Lamp, IsCutByAPostAndDimmedByAPane) {
    const io::Image colour = greys(cover_of(circle(64, 64, 1), 1), 0.02f, 400);
    const io::Plane radii = plane(size, size, [](int x, int) { return std::abs(x - 79) < 7 ? -12 : 24; });
    const io::Sheet pane{paint(size, size, [](int, int) { return Rgba{0, 0, 0, 0.5f}; }), io::Plane(size, size, -6)};
    const io::Image result = render({colour, radii, pane}, dof);
    const double level = through_lens(colour, 24).at(64, 64)[1];
    // The ray from a pixel to the lamp meets the post's plane one and a half times as far from the lamp.
    EXPECT_NEAR(result.at(56, 64)[1], level / 2, 0.05 * level);
    EXPECT_LT(result.at(74, 64)[1], 0.03 * level);
    EXPECT_NEAR(result.at(84, 64)[1], level / 2, 0.05 * level);
}

} // namespace
} // namespace phasor::test::lamp_tests
