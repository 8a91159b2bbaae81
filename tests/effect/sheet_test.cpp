// The second sheet: glass and particles in front of the frame, and peeled surfaces behind it.
#include "reference/ray_tracer.h"
#include "support/gpu.h"

namespace phasor::test::sheet_tests {
namespace {

constexpr int size = 192;
constexpr int middle = size / 2;

/// The mean of a pattern of upright bars over a disc.
double over_disc(const std::function<double(int)>& bars, int x, double radius) {
    double sum = 0;
    double area = 0;
    for (int offset = -int(radius); offset <= int(radius); ++offset) {
        const double chord = std::sqrt(radius * radius - offset * offset) + 1e-9;
        sum += chord * bars(x + offset);
        area += chord;
    }
    return sum / area;
}

double stripes(int x) {
    return (x + size) / 4 % 2 == 0 ? 0.8 : 0.1;
}

/// Half transparent, over the middle third.
double glass(int x) {
    return x >= 64 && x < 128 ? 0.5 : 0;
}

constexpr double glass_level = 0.6;

io::Shot glass_over_stripes(float glass_radius, float ground_radius, int reduction = 1) {
    const int side = size / reduction;
    const io::Image pane = paint(side, side, [=](int x, int) {
        const auto alpha = float(glass(x * reduction));
        const auto level = float(alpha * glass_level);
        return Rgba{level, level, level, alpha};
    });
    return {paint(size, size, [](int x, int) { return grey(float(stripes(x))); }), io::Plane(size, size, ground_radius),
            io::Sheet{pane, io::Plane(side, side, glass_radius)}};
}

/// Along the middle row, against the lens's mean over both: a ray meets each where its own signed radius moves it.
double error_of_glass(const io::Image& image, float glass_radius, float ground_radius, int margin = 0) {
    const double widest = std::max({std::abs(glass_radius), std::abs(ground_radius), 1.0f});
    double worst = 0;
    for (int x = 32; x < size - 32; ++x) {
        const auto seen = [&](int offset) {
            const double alpha = glass(x + int(std::lround(offset * glass_radius / widest)));
            return alpha * glass_level + (1 - alpha) * stripes(x + int(std::lround(offset * ground_radius / widest)));
        };
        if (glass(x - margin) == glass(x + margin))
            worst = std::max(worst, std::abs(image.at(x, middle)[1] - over_disc(seen, 0, widest)));
    }
    return worst;
}

TEST(Sheet, GlassBlursByItsOwnRadius) {
    SKIP_ON_SWIFTSHADER();
    for (const phasor_quality quality : all_qualities) {
        double worst = 0;
        for (const float radius : {6.0f, 12.0f, 16.0f, 20.0f, 30.0f})
            for (const auto& [own, ground] : {std::pair{0.0f, radius}, {-radius, 0.0f}})
                worst = std::max(
                    worst, error_of_glass(render(glass_over_stripes(own, ground), by_radius(quality)), own, ground));
        std::printf("%s: %.3f\n", settings::quality_names[quality], worst);
        EXPECT_LT(worst, quality == PHASOR_QUALITY_LOW ? 0.055 : 0.035);
        // At this radius a stripe is one texel of its layer wide, and the layer's own error is at its largest.
        EXPECT_LT(error_of_glass(render(glass_over_stripes(0, 10), by_radius(quality)), 0, 10), 0.035);
    }
}

TEST(Sheet, GlassKeepsItsOpacityAtEveryRadius) {
    SKIP_ON_SWIFTSHADER();
    for (float own = -6; own < 14; own += 0.5f) {
        io::Shot shot = glass_over_stripes(own, own + 4);
        shot.colour = paint(size, size, [](int, int) { return grey(0.2f); });
        EXPECT_NEAR(render(shot, by_radius()).at(middle, middle)[1], 0.4, 0.01) << own;
    }
}

TEST(Sheet, MayHaveAnotherResolution) {
    EXPECT_LT(error_of_glass(render(glass_over_stripes(-10, 0, 2), by_radius()), -10, 0), 0.03);
    EXPECT_LT(error_of_glass(render(glass_over_stripes(0, 16, 4), by_radius()), 0, 16, 2), 0.03);
}

TEST(Sheet, ColourWithoutAlphaAddsItsLight) {
    for (const float radius : {-20.0f, -3.0f, 0.0f, 12.0f}) {
        const io::Image spark = paint(size, size, [](int x, int y) {
            return x == middle && y == middle ? Rgba{300, 300, 300, 0} : Rgba{};
        });
        const io::Shot shot{paint(size, size, [](int, int) { return grey(0.2f); }), io::Plane(size, size, 30),
                            io::Sheet{spark, io::Plane(size, size, radius)}};
        const Spot spot = measure_spot(render(shot, by_radius()), 0.2f, middle, middle, 24);
        EXPECT_NEAR(spot.energy, 300, 6) << radius;
        EXPECT_NEAR(spot.radius_x, std::abs(radius), 1) << radius;
    }
}

TEST(Sheet, ALightBehindAPostShowsOnBothSidesAndNotOnIt) {
    constexpr float radius = 24;
    constexpr float energy = 2000;
    const auto on_post = [](int x) { return std::abs(x - middle) <= 3; };
    const io::Shot shot{paint(size, size, [&](int x, int) { return grey(on_post(x) ? 0.3f : 0.02f); }),
                        plane(size, size, [&](int x, int) { return on_post(x) ? 0 : radius; }),
                        io::Sheet{paint(size, size,
                                        [&](int x, int y) {
                                            return on_post(x) ? grey(0.02f + (x == middle && y == middle ? energy : 0))
                                                              : Rgba{};
                                        }),
                                  io::Plane(size, size, radius)}};
    const double level = energy / (std::numbers::pi * radius * radius);
    for (const phasor_quality quality : all_qualities) {
        const io::Image image = render(shot, by_radius(quality));
        double worst = 0;
        for (int x = middle - 20; x <= middle + 20; ++x)
            if (on_post(x))
                EXPECT_NEAR(image.at(x, middle)[1], 0.3, 0.003) << x;
            else
                worst = std::max(worst, std::abs((image.at(x, middle)[1] - 0.02) / level - 1));
        std::printf("%s: the disc's level is within %.3f\n", settings::quality_names[quality], worst);
        EXPECT_LT(worst, 0.1);
    }
}

TEST(Sheet, SharpGlassDimsADiscBehindIt) {
    const io::Image lamp = paint(size, size, [](int x, int y) { return grey(x == 128 && y == middle ? 1000 : 0); });
    const io::Image pane = paint(size, size, [](int x, int) { return Rgba{0, 0, 0, float(glass(x))}; });
    const double level = 1000 / (std::numbers::pi * 20 * 20);
    for (const float glass_radius : {0.0f, 1.5f, -1.5f, NAN}) {
        const io::Image image = render(
            {lamp, io::Plane(size, size, 20), io::Sheet{pane, io::Plane(size, size, glass_radius)}}, by_radius());
        EXPECT_NEAR(image.at(136, middle)[1], level, 0.02) << glass_radius;
        EXPECT_NEAR(image.at(120, middle)[1], level / 2, 0.02) << glass_radius;
    }
}

TEST(Sheet, AnEmptyOneChangesNothing) {
    io::Shot shot{noise(size, size, 2), random_radii(size, size, 30, 2)};
    const io::Image plain = render(shot, by_radius());
    EXPECT_TRUE(render(shot, by_radius(), PHASOR_FEATURE_SHEET).values == plain.values);
    shot.sheet = {io::Image(size, size), io::Plane(size, size, NAN)};
    EXPECT_LT(largest_difference(render(shot, by_radius()), plain), 0.002);
}

TEST(Sheet, AnyOneLeavesAFlatColourFlat) {
    const io::Image flat = paint(size, size, [](int, int) { return grey(0.5f); });
    for (uint32_t seed = 0; seed < 6; ++seed) {
        const int side = size / int(1 + seed % 3);
        const io::Plane cover = random_radii(side, side, 1, seed + 10);
        const io::Image pane = paint(side, side, [&](int x, int y) {
            const float alpha = std::min(std::abs(*cover.at(x, y)), 1.0f);
            return Rgba{alpha / 2, alpha / 2, alpha / 2, alpha};
        });
        const io::Shot shot{flat, random_radii(size, size, 30, seed),
                            io::Sheet{pane, random_radii(side, side, 30, seed + 20)}};
        EXPECT_LT(largest_difference(render(shot, by_radius(all_qualities[seed / 2])), flat), 0.005) << seed;
    }
}

TEST(Sheet, AnEvenPaneIsEvenUpToTheBorder) {
    constexpr int side = 61;
    const io::Image pane = paint(side, side, [](int, int) { return Rgba{0.05f, 0.05f, 0.05f, 0.5f}; });
    for (const float pane_radius : {-6.0f, -20.0f})
        for (const float wall_radius : {0.0f, 8.0f}) {
            const io::Shot shot{io::Image(side, side, 1), io::Plane(side, side, wall_radius),
                                io::Sheet{pane, io::Plane(side, side, pane_radius)}};
            EXPECT_LT(largest_difference(render(shot, by_radius()), io::Image(side, side, 0.55f)), 0.005)
                << pane_radius << ' ' << wall_radius;
        }
}

/// Even smoke with no depth, as an engine draws it: a post in the foreground hides it, unless `is_before_post`.
io::Shot smoke_and_post(float ground_radius, bool is_before_post) {
    const auto on_post = [](int x) { return x >= 70 && x < 123; };
    const auto smoke = [&](int x, int) {
        return on_post(x) && !is_before_post ? Rgba{} : Rgba{0.7f, 0.7f, 0.7f, 0.7f};
    };
    return {paint(size, size, [&](int x, int) { return grey(on_post(x) ? 0.1f : 0.2f); }),
            plane(size, size, [&](int x, int) { return on_post(x) ? -16 : ground_radius; }),
            io::Sheet{paint(size, size, smoke), io::Plane(size, size, NAN)}};
}

TEST(Sheet, SmokeGoesOnBehindABlurredPost) {
    for (const phasor_quality quality : all_qualities)
        for (const float ground_radius : {0.0f, 2.0f, 10.0f})
            for (const bool is_before_post : {false, true}) {
                const io::Image image = render(smoke_and_post(ground_radius, is_before_post), by_radius(quality));
                const auto seen = [&](int x) { return x < 70 || x >= 123 ? 0.76 : is_before_post ? 0.73 : 0.1; };
                double worst = 0;
                for (int x = 40; x < size - 40; ++x)
                    worst = std::max(worst, std::abs(image.at(x, middle)[1] - over_disc(seen, x, 16)));
                EXPECT_LT(worst, 0.022) << quality << ' ' << ground_radius << ' ' << is_before_post;
            }
}

TEST(Sheet, WhatHasNoDepthStaysSharpOverABackground) {
    io::Shot shot = glass_over_stripes(0, 12);
    const io::Image in_focus = render(shot, by_radius());
    shot.sheet->depth = io::Plane(size, size, NAN);
    EXPECT_LT(error_of_glass(render(shot, by_radius()), 0, 12), error_of_glass(in_focus, 0, 12) + 1e-4);
    Dof lens;
    lens.focus = 2;
    lens.infinity_radius = 24;
    shot.depth = io::Plane(size, size, 4);
    EXPECT_LT(largest_difference(render(shot, lens), in_focus), 1e-3);
}

TEST(SlowSheet, ItRaisesTheScoresOfTracedScenes) {
    for (const auto& [name, gain] : {std::pair{"particles", 16.5}, {"foliage", 0.35}, {"wide", 2.7}}) {
        const auto score_with = [&, name = name](bool sheet) {
            const Scene scene = trace_scene(name, {.sheet = sheet});
            return io::score(render(scene.shot, lens_of(scene), PHASOR_FEATURE_SHEET), scene.truth);
        };
        const double without = score_with(false);
        const double with = score_with(true);
        std::printf("%-10s %.2f without a sheet, %.2f with\n", name, without, with);
        EXPECT_GT(with, without + gain) << name;
    }
}

} // namespace
} // namespace phasor::test::sheet_tests
