// Faults that users have reported in other depth-of-field effects. Each runs at every quality and in both axes.
#include "support/gpu.h"
#include "support/images.h"

#include <glm/gtc/matrix_transform.hpp>

namespace phasor::test::fault_tests {
namespace {

class Fault : public testing::TestWithParam<std::tuple<phasor_quality, bool>> {
protected:
    static constexpr int size = 256;
    static constexpr int middle = size / 2;

    static bool turned() { return std::get<1>(GetParam()); }
    void SetUp() override {
        if (turned()) {
            SKIP_ON_SWIFTSHADER();
        }
    }
    io::Image run(const io::Image& colour, const io::Plane& depth, uint32_t features = 0) const {
        return turned() ? transposed(render(transposed(colour), transposed(depth), dof, features))
                        : render(colour, depth, dof, features);
    }
    /// One bright pixel, with everything at one depth.
    io::Image run_light(float depth, float peak = 100, float ground = 0) const {
        return run(paint(size, size, [=](int x, int y) { return grey(x == middle && y == middle ? peak : ground); }),
                   io::Plane(size, size, depth));
    }
    void use_lens(float focus, float infinity_radius) {
        dof.mode = PHASOR_MODE_LENS;
        dof.focus = focus;
        dof.infinity_radius = infinity_radius;
    }
    static void expect_radius(const Spot& spot, double radius) {
        EXPECT_NEAR(spot.radius_x, radius, std::max(0.03 * radius, 0.5));
        EXPECT_NEAR(spot.radius_y, radius, std::max(0.03 * radius, 0.5));
    }

    Dof dof = by_radius(std::get<0>(GetParam()));
};

INSTANTIATE_TEST_SUITE_P(, Fault, testing::Combine(testing::Values(PHASOR_QUALITY_MEDIUM), testing::Bool()));
INSTANTIATE_TEST_SUITE_P(Slow, Fault,
                         testing::Combine(testing::Values(PHASOR_QUALITY_LOW, PHASOR_QUALITY_HIGH), testing::Bool()));

TEST_P(Fault, BadPixelsStayHarmless) {
    use_lens(1, 24);
    io::Image colour(size, size, 0.5f);
    io::Plane depth(size, size, 4);
    int x = 20;
    for (const float bad : {NAN, INFINITY, -5.0f, 0.0f}) {
        std::fill_n(colour.at(x, 30), 3, bad);
        *depth.at(x, 60) = bad;
        x += 60;
    }
    std::fill_n(colour.at(middle, 170), 3, 1e5f);
    const io::Image result = run(colour, depth);
    EXPECT_TRUE(std::ranges::all_of(result.values, [](float v) { return v > 0.49f && v < 1e5f; }));
    EXPECT_NEAR(measure_spot(result, 0.5f, middle, 170, 40).energy, 1e5, 2e3);
}

TEST_P(Fault, FocusedSquareDoesNotLeak) {
    for (int offset = 0; offset < 16; ++offset) {
        const auto inside = [=](int x, int y) { return x >= 100 + offset && x < 140 + offset && y >= 99 && y < 139; };
        const io::Image colour = paint(size, size, [&](int x, int y) {
            return inside(x, y) ? Rgba{1, 0, 0, 1} : Rgba{0, 1, 0, 1};
        });
        const io::Image result = run(colour, plane(size, size, [&](int x, int y) { return inside(x, y) ? 0 : 48; }));
        EXPECT_LT(largest_difference(result, colour), 0.002) << offset;
    }
}

TEST_P(Fault, BrightBackgroundStaysBehindAFocusedBar) {
    const auto bar = [](int x) { return x >= 121 && x < 130; };
    for (const float radius : {2.0f, 5.0f, 40.0f}) {
        const io::Image result = run(paint(size, size, [&](int x, int) { return grey(bar(x) ? 0 : 100); }),
                                     plane(size, size, [&](int x, int) { return bar(x) ? 0 : radius; }));
        for (int x = 122; x < 129; ++x)
            EXPECT_LT(result.at(x, middle)[0], 0.01) << radius;
    }
}

TEST_P(Fault, ForegroundEdgeIsARampTwoRadiiWide) {
    constexpr int edge = 125;
    for (const float behind : {0.0f, 20.0f})
        for (const float radius : {12.0f, 18.0f, 60.0f}) {
            const io::Image result = run(paint(size, size, [](int x, int) { return grey(x < edge); }),
                                         plane(size, size, [=](int x, int) { return x < edge ? -radius : behind; }));
            double worst = 0;
            for (int x = 0; x < size; ++x) { // The share of a disc that lies on one side of a chord.
                const double t = std::clamp((x + 0.5 - edge) / radius, -1.0, 1.0);
                worst = std::max(worst,
                                 std::abs(result.at(x, middle)[0] - (std::acos(t) - t * std::sqrt(1 - t * t)) / M_PI));
            }
            EXPECT_LT(worst, 0.04) << "radius " << radius << " over " << behind;
        }
}

TEST_P(Fault, ConstantColourHasNoSeams) {
    const io::Image colour = paint(size, size, [](int, int) { return Rgba{1, 0.75f, 1.25f, 1}; });
    for (uint32_t seed = 0; seed < 4; ++seed)
        EXPECT_LT(largest_difference(run(colour, random_radii(size, size, float(4 << 2 * seed), seed)), colour),
                  0.005 * 0.75)
            << seed;
    std::mt19937 generator(1);
    EXPECT_LT(largest_difference(
                  run(colour, plane(size, size, [&](int, int) { return float(generator() % 101) - 50; })), colour),
              0.005 * 0.75);
}

TEST_P(Fault, LightsOnARampAreDiscsOfTheirOwnRadius) {
    for (const float side : {-1.0f, 1.0f})
        for (const float radius :
             {0.0f, 1.0f, 2.5f, 3.5f, 5.0f, 7.5f, 13.0f, 18.0f, 24.0f, 27.0f, 44.0f, 60.0f, 88.0f, 128.0f}) {
            SCOPED_TRACE(side * radius);
            constexpr int wide = 352;
            constexpr int centre = 177;
            const io::Image result =
                run(paint(wide, wide, [](int x, int y) { return grey(x == centre && y == centre ? 1000 : 0); }),
                    plane(wide, wide, [=](int x, int) { return side * (radius + float(x - centre) / 16); }));
            const Spot spot = measure_spot(result);
            expect_radius(spot, radius);
            EXPECT_NEAR(spot.energy, 1000, 20);
            // Once it is wider than its rim it is level inside, and outside there is nothing: no step and no second
            // rim. At low quality the rim is broad, which lifts the middle.
            const double tolerance = dof.quality == PHASOR_QUALITY_LOW ? 0.2 : 0.06;
            const double level = 1000 / (M_PI * radius * radius);
            for (int step = 0; radius > 16 && step < 0.5 * radius; ++step)
                ASSERT_NEAR(result.at(centre + step, centre)[1], level, tolerance * level);
            EXPECT_EQ(result.at(centre, centre - int(1.3 * radius) - 8)[1], 0);
        }
}

TEST_P(Fault, MovingLightDoesNotFlicker) {
    for (int step = 0; step < 64; step += 1 + step / 8) {
        const float at = middle + float(step) / 8;
        const auto share = [=](int x) { return std::max(1 - std::abs(float(x) - at), 0.0f); };
        const Spot spot =
            measure_spot(run(paint(size, size, [&](int x, int y) { return grey(y == middle ? 1000 * share(x) : 0); }),
                             io::Plane(size, size, 40)));
        EXPECT_NEAR(spot.energy, 1000, 10) << step;
        EXPECT_NEAR(spot.x, at, 0.25);
        EXPECT_NEAR(spot.y, middle, 0.25);
        EXPECT_NEAR(spot.radius_x, 40, 0.6);
    }
}

TEST_P(Fault, RadiusIsTheSameShareOfAnyHeight) {
    Lens lens;
    lens.f_stop = 1.4f;
    lens.focus = 2;
    use_lens(1, 0);
    for (const uint32_t height : {540u, 1080u, 2160u}) {
        ASSERT_EQ(phasor_dof_set_lens(&dof, &lens, height * 16 / 9), PHASOR_OK);
        // 50² / (1.4 x 1950) mm across, on a sensor 20.25 mm high. A crop of the frame is enough to hold it.
        expect_radius(measure_spot(run_light(1e9f)), 0.022611 * height);
    }
}

TEST_P(Fault, OddSizesWork) {
    for (const auto& [width, height] : {std::pair{1, 1}, {3, 1000}, {255, 257}})
        for (const float radius : {-256.0f, 1.5f, 256.0f}) {
            const io::Image colour(width, height, 1);
            EXPECT_LT(largest_difference(run(colour, io::Plane(width, height, radius)), colour), 0.005)
                << width << ' ' << radius;
        }
    const Spot spot = measure_spot(
        run(paint(255, 257, [](int x, int y) { return grey(x == 201 && y == 214); }), io::Plane(255, 257, 30)));
    expect_radius(spot, 30);
    EXPECT_NEAR(spot.x, 201, 0.25);
    EXPECT_NEAR(spot.y, 214, 0.25);
}

TEST_P(Fault, ViewportKeepsToItself) {
    const VkRect2D viewport = turned() ? VkRect2D{{50, 37}, {90, 131}} : VkRect2D{{37, 50}, {131, 90}};
    const auto inside = [&](int x, int y) {
        return uint32_t(x - viewport.offset.x) < viewport.extent.width &&
               uint32_t(y - viewport.offset.y) < viewport.extent.height;
    };
    host::Processor& processor = processor_for(size, size);
    processor.viewport = viewport;
    processor.output().upload(std::as_bytes(std::span<const float>(io::Image(size, size, 7).values)));
    processor.load(random_radii(size, size, 60, 5));
    const io::Image result = processor.apply(paint(size, size,
                                                   [&](int x, int y) {
                                                       return inside(x, y) ? grey(0.5f) : Rgba{9, 0, 9, 1};
                                                   }),
                                             dof);
    EXPECT_LT(
        largest_difference(result, paint(size, size, [&](int x, int y) { return grey(inside(x, y) ? 0.5f : 7); })),
        0.0025);
}

TEST_P(Fault, ScaledViewportGivesRoundDiscs) {
    dof.pixel_aspect = turned() ? 0.5f : 2;
    const Spot spot = measure_spot(run_light(turned() ? 18 : 36));
    EXPECT_NEAR(2 * spot.radius_x, 36, 0.05 * 36);
    EXPECT_NEAR(spot.radius_y, 36, 1.1);
}

TEST_P(Fault, AlphaBlursAsColourDoes) {
    const auto inside = [](int x, int y) { return std::hypot(x - middle, y - middle) < 50; };
    for (const float radius : {-18.0f, 2.0f, 10.0f}) {
        const io::Image result =
            run(paint(size, size,
                      [&](int x, int y) {
                          return inside(x, y) ? Rgba{1, 0.5f, 2, 1} : Rgba{};
                      }),
                plane(size, size, [&](int x, int y) { return inside(x, y) ? radius : 30; }), PHASOR_FEATURE_ALPHA);
        const io::Image from_alpha = paint(size, size, [&](int x, int y) {
            const float alpha = result.at(x, y)[3];
            return Rgba{alpha, alpha / 2, 2 * alpha, alpha};
        });
        EXPECT_LT(largest_difference(result, from_alpha), 0.01) << radius;
        EXPECT_NEAR(result.at(middle + 50, middle)[3], 0.4, 0.15) << radius;
    }
}

TEST_P(Fault, FocusInsideTheLensIsRefused) {
    Lens lens;
    for (const float focus : {0.05f, 0.01f, 1e-9f}) {
        lens.focus = focus;
        EXPECT_REFUSED(phasor_dof_set_lens(&dof, &lens, 1920), "focal length");
        EXPECT_EQ(dof.infinity_radius, 0);
    }
}

glm::mat4 perspective(float far, bool reversed) {
    glm::mat4 matrix = glm::perspectiveRH_ZO(1.0f, 1.0f, 0.5f, std::min(far, 1e30f));
    if (reversed) {
        matrix[2][2] = -1 - matrix[2][2];
        matrix[3][2] = -matrix[3][2];
    }
    return matrix;
}

TEST_P(Fault, SkyIsAtInfinityWhateverTheFarPlane) {
    use_lens(300, 30);
    for (const float far : {1e3f, 1e6f, INFINITY})
        for (const bool reversed : {false, true}) {
            ASSERT_EQ(phasor_dof_set_projection(&dof, &perspective(far, reversed)[0][0], !reversed), PHASOR_OK);
            expect_radius(measure_spot(run_light(!reversed)), 30);
        }
}

TEST_P(Fault, EveryDepthConventionGivesOnePicture) {
    use_lens(4, 20);
    const io::Image colour = noise(size, size, 3);
    const io::Plane radii = random_radii(size, size, 14, 3);
    const io::Plane linear = plane(size, size, [&](int x, int y) { return 4 / (1 - *radii.at(x, y) / 20); });
    const io::Image expected = run(colour, linear);
    const struct {
        glm::mat4 matrix;
        float clear, forward;
    } cameras[] = {{perspective(100, false), 1, -1},
                   {perspective(100, true), 0, -1},
                   {perspective(INFINITY, false), 1, -1},
                   {perspective(INFINITY, true), 0, -1},
                   {glm::perspectiveLH_ZO(1.0f, 1.0f, 0.5f, 100.0f), 1, 1},
                   {glm::orthoRH_ZO(-1.0f, 1.0f, -1.0f, 1.0f, 0.5f, 100.0f), 1, -1},
                   {glm::orthoLH_ZO(-1.0f, 1.0f, -1.0f, 1.0f, 100.0f, 0.5f), 0, 1}};
    for (const auto& camera : cameras) {
        ASSERT_EQ(phasor_dof_set_projection(&dof, &camera.matrix[0][0], camera.clear), PHASOR_OK);
        const io::Plane depth = plane(size, size, [&](int x, int y) {
            const glm::vec4 clip = camera.matrix * glm::vec4(0, 0, camera.forward * *linear.at(x, y), 1);
            return clip.z / clip.w;
        });
        EXPECT_LT(largest_difference(run(colour, depth), expected), 0.01) << &camera - cameras;
    }
}

TEST_P(Fault, EachLimitLeavesTheOtherSideAlone) {
    const io::Image colour = noise(size, size, 4);
    const io::Plane radii = plane(size, size, [](int x, int) { return x < 80 ? -24 : x < 176 ? 0 : 24; });
    const io::Image before = run(colour, radii);
    for (const bool near : {true, false}) {
        dof.near_limit = near ? 5 : 256;
        dof.far_limit = near ? 256 : 5;
        const io::Image after = run(colour, radii);
        const auto same_at = [&](int x) {
            return std::equal(after.at(x, middle), after.at(x + 60, middle), before.at(x, middle));
        };
        EXPECT_EQ(same_at(190), near);
        EXPECT_EQ(same_at(5), !near);
    }
}

TEST_P(Fault, InFocusIsTheInputBitForBit) {
    io::Image colour = noise(size, size, 5);
    std::ranges::copy(Rgba{-0.25f, 3e30f, 1e-30f, 0.3f}, colour.at(9, 9));
    use_lens(3, 50);
    EXPECT_TRUE(run(colour, io::Plane(size, size, 3)).values == colour.values);
    use_lens(3, 0);
    EXPECT_TRUE(run(colour, random_radii(size, size, 50, 1), PHASOR_FEATURE_ALPHA).values == colour.values);
}

TEST_P(Fault, HighlightHasNoDarkRing) {
    for (const float radius : {-30.0f, 2.5f, 5.0f, 12.0f, 22.0f, 40.0f, 100.0f})
        EXPECT_GT(std::ranges::min(run_light(radius, 1000, 0.01f).values), 0.009) << radius;
}

TEST_P(Fault, SmallRadiiGrowSmoothlyFromNothing) {
    for (const float radius : {0.25f, 0.5f, 1.0f, 1.5f}) {
        const Spot spot = measure_spot(run_light(radius));
        EXPECT_NEAR(spot.radius_x, radius, 0.06);
        EXPECT_NEAR(spot.energy, 100, 0.1);
    }
}

} // namespace
} // namespace phasor::test::fault_tests
