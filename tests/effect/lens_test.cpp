#include "support/gpu.h"
#include "support/images.h"

namespace phasor::test::lens_tests {
namespace {

constexpr int size = 192;

/// The disc of one light, in a frame at one depth.
Spot disc(const Dof& dof, float depth, int x = 96, float peak = 100) {
    return measure_spot(render(paint(size, size, [=](int u, int v) { return grey(u == x && v == 96 ? peak : 0); }),
                               io::Plane(size, size, depth), dof));
}

Dof lens(float focus, float infinity_radius) {
    Dof dof;
    dof.focus = focus;
    dof.infinity_radius = infinity_radius;
    return dof;
}

TEST(Lens, StrengthsScaleAndLimitsCap) {
    Dof dof = lens(2, 20);
    dof.near_strength = 1.5f;
    dof.far_strength = 0.5f;
    EXPECT_NEAR(disc(dof, 1).radius_x, 30, 0.9);
    EXPECT_NEAR(disc(dof, 4).radius_x, 5, 0.5);
    dof.near_limit = 12;
    EXPECT_NEAR(disc(dof, 1).radius_x, 12, 0.5);
}

TEST(Lens, ArtistsModeHasASharpRangeAndTwoRamps) {
    Dof dof;
    dof.mode = PHASOR_MODE_ARTIST;
    dof.near_limit = 20;
    dof.far_limit = 30;
    for (const auto& [depth, radius] : {std::pair{0.5f, 20}, {3, 10}, {5, 0}, {15, 0}, {25, 10}, {1e9f, 30}})
        EXPECT_NEAR(disc(dof, depth).radius_x, radius, 0.9) << depth;
}

TEST(Lens, TiltTurnsThePlaneOfFocus) {
    Dof dof = lens(2, 20);
    dof.tilt[0] = 1;
    EXPECT_LT(disc(dof, 2).radius_y, 0.3);
    EXPECT_NEAR(disc(dof, 2, 144).radius_y, 10, 0.5);
}

TEST(Lens, SqueezeNarrowsTheDisc) {
    Dof dof = by_radius();
    dof.squeeze = 2;
    EXPECT_NEAR(disc(dof, 36).radius_x, 18, 0.6);
    EXPECT_NEAR(disc(dof, 36).radius_y, 36, 1.1);
}

TEST(Lens, ByDefaultTheBoostLeavesASunlitWallAlone) {
    Dof dof = by_radius();
    dof.highlight_boost = 4;
    const io::Image wall = paint(64, 64, [](int, int) { return Rgba{0.97f, 0.9f, 0.8f, 1}; });
    EXPECT_LT(largest_difference(render(wall, io::Plane(64, 64, 10), dof), wall), 0.003);
}

TEST(Lens, BoostLiftsOnlyDefocusedHighlights) {
    Dof dof = by_radius();
    dof.highlight_boost = 9;
    EXPECT_NEAR(disc(dof, 12, 96, 1).energy, 10, 0.2);
    EXPECT_NEAR(disc(dof, 12, 96, 0.7f).energy, 0.7, 0.02);
    EXPECT_EQ(disc(dof, 0, 96, 1).energy, 1);
}

TEST(Lens, AWideKernelKeepsItsShape) {
    const Kernel gaussian = io::to_library({0.2, {{1, 0, 1, 0}}});
    Dof dof = by_radius();
    dof.kernel = &gaussian;
    // A Gaussian's half-level radius is 1.1774 standard deviations.
    EXPECT_NEAR(disc(dof, 16).radius_x / 2, 16 / 1.1774, 0.6);
}

TEST(Lens, AutofocusFollowsSmoothlyForEachView) {
    Dof dof = lens(1, 20);
    dof.autofocus = VK_TRUE;
    dof.view = 3;
    dof.delta_time = dof.autofocus_time;
    EXPECT_EQ(disc(dof, 0.5f).radius_x, 0);
    // The subject jumps from nearness 2 to 0.5, and the error of 30 px decays by e a step.
    for (int step = 1; step <= 3; ++step)
        EXPECT_NEAR(disc(dof, 2).radius_x, 30 * std::exp(-step), 0.4);
    dof.view = 4;
    EXPECT_EQ(disc(dof, 7).radius_x, 0);
}

TEST(Lens, DebugViewsTellNearFromFar) {
    const io::Plane radii = plane(size, size, [](int x, int) { return x < 64 ? -12 : x < 150 ? 0 : 30; });
    for (const auto view : {PHASOR_DEBUG_RADIUS, PHASOR_DEBUG_LAYERS, PHASOR_DEBUG_TILES}) {
        Dof dof = by_radius();
        dof.debug_view = view;
        const io::Image shown = render(io::Image(size, size, 0.5f), radii, dof);
        EXPECT_FALSE(std::equal(shown.at(20, 90), shown.at(21, 90), shown.at(180, 90))) << view;
    }
}

TEST(Lens, EachPartOfThePictureHasAView) {
    // A red post stands in front of a blue wall, which has one light.
    const auto is_post = [](int x) { return x >= 40 && x < 72; };
    const io::Image colour = paint(size, size, [&](int x, int y) {
        return is_post(x) ? Rgba{0.5f, 0, 0, 1} : x == 150 && y == 90 ? grey(500) : Rgba{0, 0, 0.5f, 1};
    });
    const io::Plane radii = plane(size, size, [&](int x, int) { return is_post(x) ? -10 : 12; });
    const auto expect_view = [&](phasor_debug_view view, std::optional<Rgba> on_post, std::optional<Rgba> at_light) {
        Dof dof = by_radius();
        dof.debug_view = view;
        const io::Image shown = render(colour, radii, dof);
        const Rgba chequerboard = grey(0.07f);
        for (const auto& [x, wanted] : {std::pair{56, on_post}, {150, at_light}})
            EXPECT_THAT(std::vector(shown.at(x, 90), shown.at(x + 1, 90)),
                        testing::Pointwise(testing::FloatNear(0.03f), wanted.value_or(chequerboard)))
                << view << " at " << x;
    };
    expect_view(PHASOR_DEBUG_LIGHTS, {}, grey(500));
    expect_view(PHASOR_DEBUG_FOREGROUND, Rgba{0.5f, 0, 0, 1}, {});
    expect_view(PHASOR_DEBUG_FILL, Rgba{0, 0, 0.5f, 1}, {});
    expect_view(PHASOR_DEBUG_BACKGROUND, {}, Rgba{0, 0, 0.5f, 1});
}

} // namespace
} // namespace phasor::test::lens_tests
