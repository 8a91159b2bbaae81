#include "support/gpu.h"
#include "support/images.h"

namespace phasor::test::blur_tests {
namespace {

kernel::Kernel article(size_t components) {
    return io::builtin_kernel({kernel::Family::article, components}).kernel;
}

/// The largest error of the device's impulse response on the two bands.
double ripple_on_device(const kernel::Kernel& kernel, float radius) {
    constexpr int at = 1; // The kernel is round, so a strip out to twice the radius stands for it.
    const auto impulse = paint(int(2 * radius), 40, [](int x, int y) { return grey(x == at && y == at); });
    const io::Image response = blur(impulse, kernel, radius, true);
    const double pixel = half_level_radius(kernel) / radius;
    double integral = 0;
    for (const kernel::Component& c : kernel.components)
        integral += M_PI * (c.cos_weight * c.envelope + c.sin_weight * c.frequency) /
                    (c.envelope * c.envelope + c.frequency * c.frequency);
    double ripple = 0;
    for (int y = 0; y < response.height; ++y)
        for (int x = 0; x < response.width; ++x)
            if (const double r = std::hypot(x - at, y - at) * pixel; r <= 1 || r >= 1 + kernel.transition)
                ripple = std::max(ripple, std::abs(response.at(x, y)[0] * integral / (pixel * pixel) - (r <= 1)));
    return ripple;
}

TEST(Blur, MatchesDirectConvolution) {
    io::Image image = noise(45, 38, 1);
    image.at(20, 17)[0] = image.at(0, 3)[1] = 3;
    for (size_t components = 1; components <= 6; ++components)
        for (const float radius : {0.7f, 2.0f, 7.3f}) {
            const io::Image truth = convolve_directly(image, article(components), radius);
            SCOPED_TRACE(std::to_string(components) + " components, radius " + std::to_string(radius));
            EXPECT_LT(largest_difference(blur(image, article(components), radius, true), truth), 1e-4 * 3);
            EXPECT_LT(largest_difference(blur(image, article(components), radius, false), truth), 1e-3 * 3);
        }
}

TEST(Blur, ShowsThePublishedRipple) {
    const std::array published{0.2326, 0.07729, 0.02745, 0.01093, 0.004116, 0.001987};
    for (size_t components = 1; components <= 6; ++components) {
        const double ripple = ripple_on_device(article(components), 64);
        std::printf("article %zu: ripple %.6f on the device\n", components, ripple);
        EXPECT_NEAR(ripple, published[components - 1], 0.001); // Each pixel averages a little of the rim.
    }
    EXPECT_LT(ripple_on_device(article(6), 64), 0.0025);
}

TEST(SlowBlur, LargeWeightsNeverReachThePicture) {
    for (const auto family : {kernel::Family::equal_ripple, kernel::Family::non_negative, kernel::Family::sharp})
        for (size_t components = 1; components <= 8; ++components) {
            const io::KernelFile file = io::builtin_kernel({family, components});
            // A pixel's own width would blur the narrow rim into the bands at a smaller radius.
            const float radius = family == kernel::Family::sharp ? 192 : 96;
            SCOPED_TRACE(settings::family_names[size_t(family)] + std::to_string(components));
            EXPECT_NEAR(ripple_on_device(file.kernel, radius), design::measure(file.kernel, {}).ripple, 0.001);
            // The fast mode, at full resolution. The image ends before the tail that it drops.
            const io::Image impulse =
                paint(12, 12, [](int x, int y) { return grey(x == 1 && y == 1 ? float(M_PI) * 100 : 0); });
            EXPECT_LT(largest_difference(blur(impulse, file.kernel, 10, false), blur(impulse, file.kernel, 10, true)),
                      0.001);
        }
}

TEST(Blur, TakesEveryRadiusFromZeroTo512) {
    const io::Image image = noise(33, 20, 2);
    EXPECT_LT(largest_difference(blur(image, article(6), 0, true), image), 1e-4);
    for (const float radius : {0.0f, 31.9f, 32.0f, 100.5f, 512.0f})
        EXPECT_LT(largest_difference(blur(image, article(6), radius, false), blur(image, article(6), radius, true)),
                  2e-3)
            << radius;
}

TEST(SlowBlur, FastModeIsWithin45DecibelsOfExact) {
    const kernel::Kernel kernel = io::builtin_kernel(kernel::blur_default).kernel;
    for (const auto& [name, radius, floor] : {std::tuple{"glitter", 11.0f, 46.0},
                                              {"glitter", 13.0f, 45.9},
                                              {"night", 32.0f, 46.3},
                                              {"night", 128.0f, 65.2}}) {
        const io::Image colour = load_scene(name).shot.colour;
        const double score = io::score(blur(colour, kernel, radius, false), blur(colour, kernel, radius, true), 0);
        std::printf("%s at %g: %.2f dB\n", name, radius, score);
        EXPECT_GT(score, floor) << radius;
    }
}

TEST(Blur, FastModeKeepsALightsEnergyAndPlaceWithNoDarkRing) {
    const kernel::Kernel kernel = io::builtin_kernel(kernel::blur_default).kernel;
    for (const float radius : {11.0f, 13.0f, 17.0f, 25.0f, 32.0f, 90.0f})
        for (const int at : {126, 127, 129}) {
            SCOPED_TRACE(std::to_string(radius) + " px, at " + std::to_string(at));
            const auto light = paint(256, 256, [&](int x, int y) { return grey(x == at && y == 128 ? 1000 : 0); });
            const io::Image result = blur(light, kernel, radius, false);
            const Spot spot = measure_spot(result);
            EXPECT_NEAR(spot.energy, 1000, 10);
            EXPECT_NEAR(spot.x, at, 0.25);
            EXPECT_NEAR(spot.radius_y, radius, 0.02 * radius);
            EXPECT_GT(std::ranges::min(result.values), -0.003 * result.at(at, 128)[0]);
        }
}

TEST(Blur, AFieldNearTheLargestFloatKeepsItsLevel) {
    constexpr float level = 2e38f;
    const io::Image field = paint(16, 16, [&](int, int) { return grey(level); });
    for (const float radius : {0.0f, 4.0f, 11.0f, 14.0f})
        EXPECT_NEAR(blur(field, article(6), radius, false).at(7, 7)[0] / level, 1, 1e-4) << radius;
}

TEST(Blur, TreatsNanAndInfinityAsZero) {
    io::Image clean = noise(33, 20, 3);
    clean.at(5, 5)[0] = clean.at(9, 9)[1] = 0;
    io::Image dirty = clean;
    dirty.at(5, 5)[0] = NAN;
    dirty.at(9, 9)[1] = INFINITY;
    for (const float radius : {4.0f, 60.0f})
        EXPECT_EQ(blur(dirty, article(2), radius, false).values, blur(clean, article(2), radius, false).values);
}

} // namespace
} // namespace phasor::test::blur_tests
