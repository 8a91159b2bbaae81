// Exact depth of field: the article's passes, layer by layer.
#include "support/gpu.h"

namespace phasor::test::exact_tests {
namespace {

constexpr int size = 128;

/// A lens whose sky has this radius. The near limit spares a software driver the layers that no test fills.
Dof exact_lens(float infinity_radius) {
    Dof dof;
    dof.exact = VK_TRUE;
    dof.exact_texels = 0;
    dof.focus = 1;
    dof.infinity_radius = infinity_radius;
    dof.near_limit = 12;
    return dof;
}

io::Image lights(int side, float energy) {
    return paint(side, side,
                 [=](int x, int y) { return grey((x == 61 && y == 66) || (x == 1 && y == 0) ? energy : 0.002f); });
}

TEST(Exact, FrameAtInfinityIsTheExactBlur) {
    const std::pair<kernel::Choice, float> cases[] = {
        {{kernel::Family::article, 1}, 48},   {{kernel::Family::article, 2}, 0.4f},
        {{kernel::Family::sharp, 3}, 2.3f},   {{kernel::Family::non_negative, 4}, 17.77f},
        {{kernel::Family::article, 6}, 9.5f}, {{kernel::Family::equal_ripple, 8}, 31}};
    for (const auto& [choice, radius] : cases) {
        const Kernel kernel = io::to_library(kernel::builtin(choice));
        Dof dof = exact_lens(radius);
        dof.kernel = &kernel;
        const io::Image colour = lights(size, float(M_PI) * radius * radius); // Its disc has a level of 1.
        const io::Image result = render(colour, io::Plane(size, size, 1e10f), dof);
        const double difference = largest_difference(result, blur(colour, kernel::builtin(choice), radius, true));
        std::printf("%zu components, radius %g: %.2g of the level\n", choice.components, radius, difference);
        EXPECT_LT(difference, 0.003);
    }
}

TEST(Exact, RingsShowAsDirectConvolutionHasThem) {
    const kernel::Kernel one = kernel::builtin({kernel::Family::article, 1});
    const Kernel kernel = io::to_library(one);
    Dof dof = exact_lens(6);
    dof.kernel = &kernel;
    const io::Image colour = lights(size, 113);
    const io::Image result = render(colour, io::Plane(size, size, 1e10f), dof);
    EXPECT_LT(largest_difference(result, convolve_directly(colour, one, 6)), 0.003);
    EXPECT_LT(std::ranges::min(result.values), -0.15);
}

TEST(Exact, ReducedLayersKeepTheDesignedProfile) {
    constexpr int wide = 224;
    constexpr float radius = 40;
    for (const auto& [texels, tolerance] : {std::pair{8u, 0.05}, {12u, 0.025}})
        for (const size_t components : {1u, 2u, 3u, 6u}) {
            const kernel::Kernel designed = kernel::builtin({kernel::Family::equal_ripple, components});
            const Kernel kernel = io::to_library(designed);
            Dof dof = exact_lens(radius);
            dof.kernel = &kernel;
            dof.exact_texels = texels;
            // The energy that gives the designed profile, at a level of 1.
            const double unit = radius / half_level_radius(designed);
            double energy = 0;
            for (double r = 0.0005; r < kernel::domain; r += 0.001)
                energy += designed(r) * 2 * M_PI * r * 0.001 * unit * unit;
            // The rim is the transition, and a texel of the layer on each side of that.
            const double texel = (texels == 8 ? 4 : 2) / unit;
            double worst = 0;
            for (const int at : {112, 113}) { // Beside a texel's edge, and beside its centre.
                const io::Image result = render(
                    paint(wide, wide, [&](int x, int y) { return grey(x == at && y == at ? float(energy) : 0); }),
                    io::Plane(wide, wide, 1e10f), dof);
                for (int y = 0; y < wide; ++y)
                    for (int x = 0; x < wide; ++x)
                        if (const double r = std::hypot(x - at, y - at) / unit;
                            r < 1 - texel || r > 1 + designed.transition + texel)
                            worst = std::max(worst, std::abs(result.at(x, y)[1] - designed(r)));
            }
            std::printf("%u texels, %zu components: %.3f of the level\n", texels, components, worst);
            EXPECT_LT(worst, tolerance) << texels << " texels, " << components << " components";
        }
}

TEST(Exact, LargeDiscsStayRound) {
    constexpr int wide = 288;
    const io::Image colour = paint(wide, wide, [](int x, int y) { return grey(x == 141 && y == 146 ? 3e4f : 0); });
    const io::Image result = render(colour, io::Plane(wide, wide, 1e10f), exact_lens(100));
    const DiscFigures figures = measure_disc(result, 0, 141, 146, 100);
    EXPECT_LT(figures.wobble, 1.5);
    EXPECT_NEAR(figures.error, 0, 0.5);
    EXPECT_NEAR(measure_spot(result).energy, 3e4, 600);
}

void expect_layers_to_occlude(const Dof& dof) {
    // A foreground of radius 8, a subject in focus, and the sky.
    const io::Plane depth = plane(size, size, [](int x, int) { return x < 32 ? 1 / 1.8f : x < 90 ? 1 : 1e10f; });
    const io::Image colour = paint(size, size, [](int x, int) { return grey(x < 32 ? 1 : x < 90 ? 0 : 50); });
    const io::Image result = render(colour, depth, dof);
    for (int x = 16; x < 90; ++x) {
        const double t = std::clamp((x + 0.5 - 32) / 8, -1.0, 1.0);
        ASSERT_NEAR(result.at(x, 64)[1], (std::acos(t) - t * std::sqrt(1 - t * t)) / M_PI, 0.02) << x;
    }
    EXPECT_NEAR(result.at(90, 64)[1], 50, 0.25);

    const io::Plane radii = random_radii(size, size, 0.8f, 2);
    const io::Image flat(size, size, 0.75f);
    EXPECT_LT(largest_difference(
                  render(flat, plane(size, size, [&](int x, int y) { return 1 / (1 - *radii.at(x, y)); }), dof), flat),
              0.003);
}

TEST(Exact, LayersOccludeAndAFlatColourStaysFlat) {
    Dof dof = exact_lens(10);
    for (const uint32_t texels : {0u, 8u, 4u}) {
        SCOPED_TRACE(std::to_string(texels) + " texels");
        dof.exact_texels = texels;
        expect_layers_to_occlude(dof);
    }
}

TEST(Exact, InFocusIsTheInputAndAlphaBlursAsColourDoes) {
    Dof dof = exact_lens(9);
    dof.exposure = 1.7f;
    const io::Image colour = noise(size, size, 5);
    EXPECT_TRUE(render(colour, io::Plane(size, size, 1), dof).values == colour.values);
    const io::Image cut_out = paint(size, size, [](int x, int) { return x < 60 ? Rgba{1, 1, 1, 1} : Rgba{}; });
    const io::Image result = render(cut_out, io::Plane(size, size, 3), dof, PHASOR_FEATURE_ALPHA);
    for (int x = 50; x < 70; ++x)
        EXPECT_NEAR(result.at(x, 9)[3], result.at(x, 9)[1], 1e-3) << x;
    EXPECT_NEAR(result.at(60, 9)[3], 0.45, 0.03);
}

TEST(Exact, ItsMemoryIsSetAsideOnlyWhenAskedFor) {
    const auto bytes_for = [](uint32_t features, uint32_t frames) {
        Config config = host::config_for(device(), {1920, 1080});
        config.features |= features;
        config.frames_in_flight = frames;
        config.views_per_frame = 1;
        VkDeviceSize bytes = 0;
        host::expect_ok(phasor_query_memory(&config, &bytes));
        return double(bytes);
    };
    const double with_one = bytes_for(PHASOR_FEATURE_EXACT, 1) - bytes_for(0, 1);
    const double for_a_record = bytes_for(PHASOR_FEATURE_EXACT, 2) - bytes_for(0, 2) - with_one;
    EXPECT_NEAR(for_a_record, 4e6, 0.5e6);
    EXPECT_NEAR((with_one - for_a_record) / (1920 * 1080), 114, 1);
    EXPECT_THAT([] { processor_for(size, size).run(exact_lens(5)); },
                testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("PHASOR_FEATURE_EXACT")));
}

} // namespace
} // namespace phasor::test::exact_tests
