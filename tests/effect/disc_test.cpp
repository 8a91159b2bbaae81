// Lights: that their discs are round, and that nothing pops as they pass between the layers and full resolution.
#include "support/gpu.h"

namespace phasor::test::disc_tests {
namespace {

class Disc : public testing::TestWithParam<phasor_quality> {
protected:
    static constexpr int size = 256;
    static constexpr int middle = size / 2;

    io::Image run(const io::Image& colour, float radius) const {
        return render(colour, io::Plane(colour.width, colour.height, radius), dof);
    }
    static io::Image light_on(float ground, float energy, int side = size, int at_x = middle, int at_y = middle) {
        return paint(side, side, [=](int x, int y) { return grey(ground + (x == at_x && y == at_y ? energy : 0)); });
    }

    Dof dof = by_radius(GetParam());
};

INSTANTIATE_TEST_SUITE_P(, Disc, testing::Values(PHASOR_QUALITY_MEDIUM));
INSTANTIATE_TEST_SUITE_P(Slow, Disc, testing::Values(PHASOR_QUALITY_LOW, PHASOR_QUALITY_HIGH));

TEST_P(Disc, IsRoundAndCrispAtAnyRadiusAndPlace) {
    constexpr int wide = 352;
    constexpr float ground = 0.002f;
    std::mt19937 generator(3);
    DiscFigures worst;
    for (int step = 0; step <= 24; ++step) {
        const float radius = 6 * std::pow(128.0f / 6, float(step) / 24);
        const int x = wide / 2 - 8 + int(generator() % 16);
        const int y = wide / 2 - 8 + int(generator() % 16);
        const io::Image result =
            run(light_on(ground, 6 * radius * radius, wide, x, y), step % 2 == 0 ? radius : -radius);
        const DiscFigures figures = measure_disc(result, ground, x, y, radius);
        worst = {std::max(worst.wobble, figures.wobble), std::max(worst.rim, figures.rim),
                 std::max(worst.error, std::abs(figures.error))};
    }
    std::printf("%s: wobble %.2f, rim %.2f, error %.2f\n", settings::quality_names[GetParam()], worst.wobble, worst.rim,
                worst.error);
    EXPECT_LE(worst.wobble, 1.0);
    EXPECT_LE(worst.rim, 2.5);
    EXPECT_LE(worst.error, 0.5);
}

TEST_P(Disc, IsRoundInFrontOfASharpGround) {
    const io::Plane radii = plane(size, size, [](int x, int y) { return x == middle && y == middle ? -30 : 0; });
    const DiscFigures figures = measure_disc(render(light_on(0.1f, 5000), radii, dof), 0.1f, middle, middle, 30);
    EXPECT_LE(figures.wobble, 1.0);
    EXPECT_LE(figures.rim, 2.5);
}

// The ray from a pixel to the light has gone post / light of its way where it passes the post.
TEST_P(Disc, IsCutByABlurredPostOnEitherSideOfTheFocus) {
    struct Post {
        float light, radius, place, half_width, slant;
    };
    for (const Post post :
         {Post{24, -12, 15, 7, 0}, Post{24, 12, 6, 3, 0}, Post{30, -6, -11, 3, 0.6f}, Post{-10, -26, 14, 8, -0.3f}}) {
        const auto from_post = [&](float x, float y) {
            return std::abs(x - middle - post.place - post.slant * (y - middle)) - post.half_width;
        };
        const io::Plane radii = plane(
            size, size, [&](int x, int y) { return from_post(float(x), float(y)) < 0 ? post.radius : post.light; });
        const io::Image result = render(light_on(0.02f, 3.1416f * post.light * post.light), radii, dof);
        const float left = 1 - post.radius / post.light;
        std::array<int, 2> counts{};
        for (int y = -40; y <= 40; ++y)
            for (int x = -40; x <= 40; ++x) {
                const float gap = from_post(middle + left * float(x), middle + left * float(y));
                if (std::hypot(x, y) > std::abs(post.light) - 2 || std::abs(gap) < 2.5f)
                    continue;
                ++counts[gap > 0];
                ASSERT_NEAR(result.at(middle + x, middle + y)[1], gap > 0 ? 1.02 : 0.02, 0.05)
                    << post.radius << ": " << x << ' ' << y;
            }
        EXPECT_GT(std::min(counts[0], counts[1]), 20) << post.radius;
    }
}

TEST_P(Disc, ThoseOfABrightSkyGoOnPastTheBorder) {
    for (const bool upright : {false, true})
        for (const float sky : {1.0f, 4.0f, 16.0f}) {
            const io::Image result = run(
                paint(size, size, [&](int x, int y) { return grey((upright ? x : y) < middle ? sky : 0.05f); }), 16);
            const auto code = [&](int along, int across) {
                return code_of((upright ? result.at(across, along) : result.at(along, across))[1]);
            };
            for (int across = middle - 20; across < middle + 20; ++across)
                for (int along = 0; along < size; ++along)
                    ASSERT_NEAR(code(along, across), code(middle, across), 3) << sky << ": " << along << ' ' << across;
        }
}

TEST_P(Disc, ShowsANamedKernelsRippleAndNoLobe) {
    constexpr float radius = 60;
    for (const size_t components : {1u, 2u, 3u, 6u}) {
        const kernel::Kernel named = kernel::builtin({kernel::Family::equal_ripple, components});
        const Kernel kernel = io::to_library(named);
        dof.kernel = &kernel;
        const io::Image result = run(light_on(0.01f, 1e4f), radius);
        const double level = (result.at(middle, middle)[1] - 0.01) / named(0);
        for (int x = 0; x <= int(0.85f * radius); ++x)
            ASSERT_NEAR((result.at(middle + x, middle)[1] - 0.01) / level, named(x * half_level_radius(named) / radius),
                        0.004)
                << components << " components, at " << x;
        EXPECT_GT(std::ranges::min(result.values), 0.0099) << components;
    }
}

// A pop is a change that is large beside the step that caused it.
TEST_P(Disc, LightBrightensSmoothlyThroughTheThreshold) {
    SKIP_ON_SWIFTSHADER();
    // Halves would round a level ground the same way everywhere, and that would count as the faintest discs' energy.
    const auto light_on_a_slope = [&](float energy) {
        io::Image colour = light_on(0.01f, energy);
        for (int y = 0; y < colour.height; ++y)
            for (int x = 0; x < colour.width; ++x)
                for (float& primary : std::span(colour.at(x, y), 3))
                    primary += 1e-5f * (float(x - middle) + 0.3f * float(y - middle));
        return colour;
    };
    for (const float radius : {4.2f, 7.0f, -20.0f, 55.0f}) {
        const io::Image ground = run(light_on_a_slope(0), radius);
        // The disc alone, over its level.
        const auto spread = [&](float energy) {
            io::Image result = run(light_on_a_slope(energy), radius);
            const float area = float(M_PI) * radius * radius;
            for (size_t i = 0; i < result.values.size(); ++i)
                result.values[i] = (result.values[i] - ground.values[i]) * area / energy;
            EXPECT_NEAR(measure_spot(result).energy / area, 1, 0.02) << "radius " << radius << ", energy " << energy;
            return result;
        };
        // From a disc that adds a twenty-fifth to its ground to one that nearly triples it.
        float energy = 0.01f * float(M_PI) * radius * radius / 25;
        io::Image last = spread(energy);
        for (int step = 0; step < 40; ++step) {
            io::Image next = spread(energy *= 1.1f);
            EXPECT_LT(largest_difference(next, last), 0.25) << "radius " << radius << ", energy " << energy;
            last = std::move(next);
        }
    }
}

TEST_P(Disc, MovingLightKeepsItsEnergyAndPlace) {
    for (const float radius : {1.5f, 2.4f, 3.2f, 4.0f, -6.0f, 11.0f, -30.0f, 90.0f})
        for (int step = 0; step < 36; step += 5) {
            const float at = middle + float(step) / 8;
            const auto share = [=](int x) { return std::max(1 - std::abs(float(x) - at), 0.0f); };
            const Spot spot = measure_spot(
                run(paint(size, size, [&](int x, int y) { return grey(500 * share(x) * share(y)); }), radius));
            EXPECT_NEAR(spot.energy, 500, 10) << "radius " << radius << ", step " << step;
            EXPECT_NEAR(spot.x, at, 0.1) << "radius " << radius << ", step " << step;
        }
}

TEST_P(Disc, FocusPullKeepsALightsEnergy) {
    SKIP_ON_SWIFTSHADER();
    for (const float ground : {0.0f, 30.0f}) // The light's own surface, or a far one.
        for (int step = -24; step <= 24; ++step) {
            const float radius = std::copysign(std::pow(1.2f, float(std::abs(step))) - 1, float(step));
            const io::Plane radii = plane(size, size, [&](int x, int y) {
                return ground == 0 || (x == middle && y == middle) ? radius : std::max(ground, radius);
            });
            EXPECT_NEAR(measure_spot(render(light_on(0, 1000), radii, dof)).energy, 1000, 20)
                << radius << " over " << ground;
        }
}

TEST_P(Disc, PostCutsTheDiscOfALightThatSlidesBehindIt) {
    SKIP_ON_SWIFTSHADER();
    const auto post = [](int x) { return x >= 130 && x < 142; };
    for (const float radius : {7.0f, 24.0f})
        for (int step = 0; step <= 24; ++step) {
            const float at = 124 + float(step) / 4;
            const io::Image colour = paint(size, size, [&](int x, int y) {
                return grey(y == middle && !post(x) ? 1000 * std::max(1 - std::abs(float(x) - at), 0.0f) : 0);
            });
            const io::Plane lens = convolve_with_disc(colour, radius);
            const double expected = measure_spot(paint(size, size, [&](int x, int y) {
                                        return grey(post(x) ? 0 : *lens.at(x, y));
                                    })).energy;
            const io::Image result =
                render(colour, plane(size, size, [&](int x, int) { return post(x) ? 0 : radius; }), dof);
            EXPECT_NEAR(measure_spot(result).energy, expected, 0.02 * expected + 1e-3)
                << "radius " << radius << ", at " << at;
            EXPECT_EQ(result.at(132, middle)[1], 0);
        }
}

// A tube is drawn as lights and a window by the layers, but for its corners.
TEST_P(Disc, LargeBrightShapesHaveNoGridSeamOrDarkRing) {
    for (const float breadth : {1.5f, 6.0f, 40.0f})
        for (const float radius : {9.0f, 26.0f}) {
            const io::Image colour = paint(size, size, [&](int x, int y) {
                const float along = 0.8f * float(x - middle) + 0.6f * float(y - middle);
                const float across = 0.6f * float(x - middle) - 0.8f * float(y - middle);
                return grey(0.01f + (std::abs(along) < 60
                                         ? 3 * std::clamp(breadth / 2 + 0.5f - std::abs(across), 0.0f, 1.0f)
                                         : 0));
            });
            const io::Plane lens = convolve_with_disc(colour, radius);
            const io::Image result = run(colour, radius);
            const io::Image error =
                paint(size, size, [&](int x, int y) { return grey(result.at(x, y)[1] - *lens.at(x, y)); });
            // A grid or a seam is an error that changes from one pixel to the next.
            double roughest = 0;
            for (int y = 1; y < size - 1; ++y)
                for (int x = 1; x < size - 1; ++x)
                    roughest = std::max(roughest,
                                        std::abs(double(error.at(x + 4 * (x < size - 4), y + 3 * (y < size - 3))[1]) -
                                                 error.at(x, y)[1]));
            const float peak = std::ranges::max(lens.values);
            SCOPED_TRACE("breadth " + std::to_string(breadth) + ", radius " + std::to_string(radius));
            EXPECT_LT(roughest, 0.1 * peak);
            EXPECT_LT(largest_difference(error, io::Image(size, size, 0)), 0.15 * peak);
            EXPECT_GT(std::ranges::min(result.values), 0.009);
        }
}

TEST_P(Disc, SparklesLoseNoLightAndRepeatExactly) {
    for (const int apart : {4, 7, 12})
        for (const float radius : {5.0f, 14.0f, 40.0f}) {
            std::mt19937 generator(5);
            const io::Image colour = paint(size, size, [&](int x, int y) {
                const bool sparkles =
                    x % apart == 1 && y % apart == 2 && std::max(std::abs(x - middle), std::abs(y - middle)) < 64;
                return grey(sparkles ? std::exp2(float(generator() % 80) / 10) : 0);
            });
            const io::Image result = run(colour, radius);
            const double energy = measure_spot(colour).energy;
            EXPECT_NEAR(measure_spot(result).energy, energy, 0.01 * energy) << apart << " apart, radius " << radius;
            EXPECT_TRUE(run(colour, radius).values == result.values) << apart << " apart, radius " << radius;
        }
}

TEST_P(Disc, FaintLightsAndColoursSurvive) {
    for (const float level : {3e-4f, 1e-6f})
        for (const float radius : {5.0f, -90.0f})
            EXPECT_LT(largest_difference(run(io::Image(size, size, level), radius), io::Image(size, size, level)),
                      0.005 * level);
    EXPECT_NEAR(measure_spot(run(light_on(0, 1), 90)).energy, 1, 0.02);
    // This one is too large to stand out, and so stays in the layers.
    const io::Image patch =
        paint(size, size, [](int x, int y) { return grey(std::hypot(x - middle, y - middle) < 40 ? 1e-4f : 0); });
    EXPECT_NEAR(measure_spot(run(patch, 30)).energy / measure_spot(patch).energy, 1, 0.02);
}

} // namespace
} // namespace phasor::test::disc_tests
