// Spherical aberration and swirl.
#include "core/kernel/aberration.h"
#include "core/kernel/builtin.h"
#include "reference/ray_tracer.h"
#include "support/gpu.h"

#include <complex>
#include <numbers>

namespace phasor::test::character_tests {
namespace {

constexpr int size = 192, middle = size / 2;
constexpr float radius = 32;
constexpr uint32_t features = PHASOR_FEATURE_APERTURE | PHASOR_FEATURE_EXACT;

/// A square of one level on a ground of another.
struct Source {
    float ground, excess;
    int side;

    double energy() const { return double(excess) * side * side; }
    io::Image blurred(const Dof& dof, float by, int left = middle, int top = middle) const {
        const io::Image colour = paint(size, size, [&](int x, int y) {
            return grey(ground + (x >= left && x < left + side && y >= top && y < top + side ? excess : 0));
        });
        return render(colour, io::Plane(size, size, by), dof, features);
    }
};

constexpr Source light{0.01f, 4000, 1}, lamp{0.01f, 100, 7}, dim_spot{0.5f, 1, 4};

/// The level at 0.8 of the radius over that within 0.15 of it.
double ring_over_centre(const Source& source, const Dof& dof, float by) {
    const io::Image image = source.blurred(dof, by);
    EXPECT_NEAR(measure_spot(image, source.ground).energy / source.energy(), 1, 0.02) << by;
    const auto mean_between = [&](double from, double to) {
        const double centre = middle + (source.side - 1) / 2.0;
        double sum = 0, count = 0;
        for (int y = 0; y < size; ++y)
            for (int x = 0; x < size; ++x)
                if (const double away = std::hypot(x - centre, y - centre) / std::abs(by); away >= from && away < to)
                    sum += image.at(x, y)[1] - source.ground, ++count;
        return sum / count;
    };
    return mean_between(0.77, 0.83) / mean_between(0, 0.15);
}

void expect_rims(const Source& source, Dof dof, double bright, double soft) {
    for (const float spherical : {1.0f, -1.0f}) {
        dof.spherical = spherical;
        const std::array ratios{ring_over_centre(source, dof, spherical * radius),
                                ring_over_centre(source, dof, -spherical * radius)};
        std::printf("the ring is %.2f and %.2f times the centre\n", ratios[0], ratios[1]);
        EXPECT_GE(ratios[0], bright) << spherical;
        EXPECT_LE(ratios[1], soft) << spherical;
    }
}

Dof exact_mode() {
    Dof dof = by_radius();
    dof.exact = VK_TRUE;
    dof.near_limit = dof.far_limit = radius;
    return dof;
}

TEST(Character, ALightHasABrightRimOnOneSideAndASoftOneOnTheOther) {
    expect_rims(light, by_radius(), 1.8, 0.55);
    expect_rims(lamp, by_radius(), 1.8, 0.55);
}

TEST(Character, SoHasADimSpotInTheLayers) {
    for (const phasor_quality quality : all_qualities)
        expect_rims(dim_spot, by_radius(quality), 1.3, 0.75);
}

TEST(Character, SoHasALightInExactMode) {
    expect_rims(light, exact_mode(), 1.8, 0.55);
}

TEST(Character, MoreComponentsFollowTheProfileMoreClosely) {
    for (const double bias : {0.64, -0.64}) {
        std::vector<double> ripples{1, 1};
        for (size_t count = 1; count <= kernel::max_components; ++count) {
            const kernel::Kernel plain = kernel::builtin({kernel::Family::equal_ripple, count});
            const kernel::Kernel biased = kernel::BiasedKernel(plain).with(bias);
            const double rim = kernel::measure_shape(plain).half_radius;
            double ripple = 0;
            for (int step = 0; step < 800; ++step)
                if (const double r = step / 100.0; r <= 1 || r >= 1.2)
                    ripple = std::max(ripple,
                                      std::abs(biased(r) - (r <= 1 ? 1 + bias * (2 * std::pow(r / rim, 2) - 1) : 0)));
            std::printf("%.4f ", ripple);
            EXPECT_LT(ripple, 0.55 * ripples[count - 1]) << "two more components, at " << count;
            ripples.push_back(ripple);
        }
        std::printf("\n");
        EXPECT_LT(ripples.back(), 0.001);
    }
}

TEST(Character, ItMatchesARayTracedLensOfTheSameAberration) {
    SKIP_ON_SWIFTSHADER();
    for (const float spherical : {1.0f, -0.6f}) {
        const Scene scene = trace_scene("lamps", {.spherical = spherical});
        for (const VkBool32 exact : {VK_FALSE, VK_TRUE}) {
            Dof dof = lens_of(scene);
            dof.exact = exact;
            const double plain = io::score(render(scene.shot, dof, features), scene.truth, 0);
            dof.spherical = spherical;
            const double aberrated = io::score(render(scene.shot, dof, features), scene.truth, 0);
            std::printf("%.1f dB, and %.1f with a perfect lens\n", aberrated, plain);
            EXPECT_GT(aberrated, plain + (exact ? 0.5 : 4)) << spherical;
        }
    }
}

TEST(Character, EveryApertureKeepsItsEnergy) {
    const std::vector<float> tinted{1, 0.2f, 0, 0, 1, 1, 1, 1, 1, 0.3f, 0, 1};
    const phasor_aperture_image picture{2, 2, tinted.data()};
    phasor_kernel rippled = io::to_library(kernel::builtin({kernel::Family::equal_ripple, 2}));
    const std::vector<std::function<void(Dof&)>> changes{
        [](Dof& dof) { dof.squeeze = 4; }, [](Dof& dof) { dof.blades = 3, dof.cats_eye = 1, dof.fringe = 1; },
        [&](Dof& dof) { dof.kernel = &rippled; }, [&](Dof& dof) { dof.kernel = &rippled, dof.blades = 6; },
        [&](Dof& dof) { dof.aperture_image = &picture; }};
    for (size_t i = 0; i < changes.size(); ++i)
        for (const float by : {6.0f, -11.0f, 18.0f, -18.0f}) {
            Dof dof = by_radius();
            dof.spherical = dof.swirl = 1;
            changes[i](dof);
            const Spot spot = measure_spot(light.blurred(dof, by, 46, 44), light.ground);
            EXPECT_NEAR(spot.energy / light.energy(), 1, by == 6 ? 0.06 : 0.02) << "aperture " << i << " at " << by;
        }
}

TEST(Character, BothActContinuouslyAndZeroLeavesNoTrace) {
    io::Image colour = noise(size, size, 1);
    for (int i = 1; i < 8; ++i)
        std::ranges::copy(grey(80), colour.at(23 * i, 170 - 19 * i));
    const io::Plane radii = random_radii(size, size, 30, 1);
    const auto with = [&](float amount) {
        Dof dof = by_radius();
        dof.spherical = amount;
        dof.swirl = std::abs(amount);
        return render(colour, radii, dof, features);
    };
    const io::Image plain = with(0);
    for (const float amount : {-1.0f, -0.002f, 0.0f, 0.5f})
        EXPECT_LT(largest_difference(with(amount), with(amount + 0.002f)), 0.005) << amount;
    EXPECT_GT(largest_difference(with(1), plain), 0.05);
    EXPECT_TRUE(with(0).values == plain.values);
}

TEST(Character, SwirlStretchesDiscsRoundTheCentre) {
    Dof dof = by_radius();
    dof.swirl = 1;
    constexpr float by = 20;
    for (const auto [x, y] : {std::array{middle, middle}, {34, 30}, {160, 96}, {70, 162}}) {
        const std::complex place = std::complex(x + 0.5 - middle, y + 0.5 - middle) / (size / std::numbers::sqrt2);
        const double stretch = 1 + (std::numbers::sqrt2 - 1) * std::norm(place);
        const auto ellipse = [&](double u, double v) {
            const std::complex turned = std::complex(u, v) * std::polar(1.0, -std::arg(place));
            return std::hypot(turned.real() * stretch, turned.imag() / stretch) < 1;
        };
        const io::Image image = light.blurred(dof, x < middle ? by : -by, x, y);
        EXPECT_GT(overlap(image, draw_shape(size, ellipse, by, x, y, light.ground, light.excess)), 0.97) << x;
        EXPECT_NEAR(measure_spot(image, light.ground).energy / light.energy(), 1, 0.01) << x;
    }
}

TEST(Character, ExactModeRefusesSwirlByName) {
    Dof dof = exact_mode();
    dof.swirl = 0.5f;
    EXPECT_THAT([&] { light.blurred(dof, radius); },
                testing::ThrowsMessage<std::exception>(testing::HasSubstr("swirl")));
}

} // namespace
} // namespace phasor::test::character_tests
