#include "support/gpu.h"
#include "support/images.h"

namespace phasor::test::property_tests {
namespace {

constexpr int size = 192;

class Property : public testing::TestWithParam<phasor_quality> {
protected:
    /// Squares, which blur less readily than noise.
    const io::Image colour = io::resize_nearest(noise(size / 6, size / 6, 1), size, size);
    Dof dof = by_radius(GetParam());
};

INSTANTIATE_TEST_SUITE_P(, Property, testing::Values(PHASOR_QUALITY_MEDIUM));
INSTANTIATE_TEST_SUITE_P(Slow, Property, testing::Values(PHASOR_QUALITY_LOW, PHASOR_QUALITY_HIGH));

TEST_P(Property, MirroringAndTransposingCommute) {
    for (uint32_t seed = 0; seed < 3; ++seed) {
        const io::Plane radii = random_radii(size, size, float(8 << seed), seed);
        const io::Image result = render(colour, radii, dof);
        EXPECT_LT(mean_difference(mirrored(render(mirrored(colour), mirrored(radii), dof)), result), 0.001);
        EXPECT_LT(mean_difference(transposed(render(transposed(colour), transposed(radii), dof)), result), 0.001);
    }
}

// A surface passes through every layer, in front of a background. A pop is a change that stays when the step shrinks.
TEST_P(Property, FocusPullDoesNotPop) {
    SKIP_ON_SWIFTSHADER();
    for (const float side : {-1.0f, 1.0f}) {
        const auto at = [&](float step) {
            const float radius = side * (std::pow(1.05f, step) - 1);
            return render(
                colour,
                plane(size, size, [=](int x, int y) { return std::hypot(x - 90, y - 100) < 50 ? radius : 120; }), dof);
        };
        const auto steepest = [&](float from, int steps, float stride) {
            std::pair<double, float> worst;
            io::Image last = at(from);
            for (int step = 0; step < steps; ++step) {
                io::Image next = at(from + float(step + 1) * stride);
                worst = std::max(worst, {largest_difference(next, last), from + float(step) * stride});
                last = std::move(next);
            }
            return worst;
        };
        const auto [coarse, where] = steepest(0, 94, 1);
        EXPECT_LT(coarse, 0.25) << side * where;
        EXPECT_LT(steepest(where, 16, 1.0f / 16).first, 0.03) << side * where;
    }
}

TEST_P(Property, ApertureAndFocusActContinuously) {
    const io::Plane radii = random_radii(size, size, 0.7f, 7);
    const io::Plane depth = plane(size, size, [&](int x, int y) { return 1 / (1 - *radii.at(x, y)); });
    std::mt19937 generator(2);
    dof.mode = PHASOR_MODE_LENS;
    for (int trial = 0; trial < 8; ++trial) {
        dof.focus = std::uniform_real_distribution(0.6f, 2.0f)(generator);
        dof.infinity_radius = std::uniform_real_distribution(1.0f, 40.0f)(generator);
        const io::Image before = render(colour, depth, dof);
        (trial % 2 == 0 ? dof.focus : dof.infinity_radius) *= 1.001f;
        const double change = mean_difference(render(colour, depth, dof), before);
        EXPECT_GT(change, 0);
        EXPECT_LT(change, 0.002);
    }
}

TEST_P(Property, NothingCarriesOverBetweenFrames) {
    const io::Plane radii = plane(size, size, [](int x, int y) {
        return std::hypot(x - 60, y - 70) < 12 ? -20 : x > 170 ? 60 : 0;
    });
    const io::Image first = render(colour, radii, dof);
    for (uint32_t seed = 0; seed < 3; ++seed) {
        render(io::Image(size, size, 5e4f), random_radii(size, size, 150, seed), by_radius(all_qualities[seed]));
        EXPECT_TRUE(render(colour, radii, dof).values == first.values);
    }
}

TEST_P(Property, BothPrecisionsAgree) {
    const io::Plane radii = random_radii(size, size, 60, 9);
    EXPECT_LT(mean_difference(render(colour, radii, dof), render(colour, radii, dof, PHASOR_FEATURE_FLOAT32)), 0.001);
}

TEST_P(Property, EveryBuiltInKernelKeepsEnergyAndRadiusInBothPrecisions) {
    const io::Image light = paint(size, size, [](int x, int y) { return grey(x == 97 && y == 98 ? 1000 : 0); });
    for (size_t components = 1; components <= 8; ++components) {
        const Kernel kernel = io::to_library(io::builtin_kernel({kernel::Family::equal_ripple, components}).kernel);
        dof.kernel = &kernel;
        const io::Image half = render(light, io::Plane(size, size, 34), dof);
        const io::Image full = render(light, io::Plane(size, size, 34), dof, PHASOR_FEATURE_FLOAT32);
        EXPECT_NEAR(measure_spot(half).energy, 1000, components < 4 ? 100 : 20) << components;
        EXPECT_NEAR(measure_spot(half).radius_x, 34, components < 4 ? 3 : 1) << components;
        EXPECT_LT(largest_difference(half, full), 0.003 * full.at(97, 98)[0]) << components;
    }
}

} // namespace
} // namespace phasor::test::property_tests
