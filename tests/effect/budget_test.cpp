// What a GPU charges for and a software driver does not: barriers, memory, traffic, and work that cannot overlap.
#include "apps/check/reference/hard_frames.h"
#include "apps/host/measure.h"
#include "support/census.h"
#include "support/gpu.h"
#include "support/spy.h"

namespace phasor::test::budget_tests {
namespace {

TEST(Budget, DefaultQualityFits48MiBAndGrowsWithTheArea) {
    const auto bytes_for = [](VkExtent2D extent) {
        const Config config = host::config_for(device(), extent);
        VkDeviceSize bytes = 0;
        host::expect_ok(phasor_query_memory(&config, &bytes));
        return double(bytes);
    };
    EXPECT_LE(bytes_for({1920, 1080}), 48 << 20);
    EXPECT_LE(bytes_for({3840, 2160}), 4.2 * bytes_for({1920, 1080}));
}

TEST(Budget, AFrameHasNineBarriersAtMostAndAutofocusAddsOne) {
    Dof dof;
    dof.infinity_radius = 100;
    for (const VkBool32 autofocus : {VK_FALSE, VK_TRUE}) {
        dof.autofocus = autofocus;
        render(noise(64, 64, 1), io::Plane(64, 64, 3), dof);
        EXPECT_LE(processor_for(64, 64).timer().report().barrier_count, 9 + autofocus);
    }
}

// The count is an upper bound, which takes no texel for less than 8 bytes.
TEST(Budget, TheDensestSceneMoves137MegabytesAtMost) {
    const Scene scene = load_scene("hedge");
    Dof dof = lens_of(scene);
    dof.infinity_radius *= 2;
    EXPECT_LE(host::count_traffic(device(), io::resize_nearest(scene.shot, 1920, 1080), dof).bytes_moved, 137e6);
}

TEST(Budget, NoConstantsOrTablesLieInHostMemory) {
    const Spy& spy = start_spying();
    Config config = host::config_for(device(), {16, 16});
    config.features |= PHASOR_FEATURE_DOF | PHASOR_FEATURE_BLUR | PHASOR_FEATURE_EXACT | PHASOR_FEATURE_APERTURE;
    config.max_quality = PHASOR_QUALITY_LOW;
    config.get_instance_proc_addr = spying_loader;
    const host::Processor processor(device(), config);
    EXPECT_TRUE(spy.mapped_usage & VK_BUFFER_USAGE_TRANSFER_SRC_BIT);
    EXPECT_FALSE(spy.mapped_usage & (VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT));
}

// Rain of this many drops is past every budget.
TEST(SlowBudget, AsRainThickensNothingPopsAndNoLightIsLost) {
    constexpr int side = 1024, steps = 14, drops_in_step = 500, clear = 96;
    io::Image colour = paint(side, side, [](int x, int y) { return grey(x == 40 && y == 40 ? 200 : 0.05f); });
    io::Plane radii(side, side, 16);
    // In a corner that stays dry are a lamp, and a near post whose edge is half-way through a pixel.
    for (int y = 0; y < clear; ++y)
        for (int x = 70; x < 80; ++x) {
            std::ranges::copy(grey(x < 79 ? 0.6f : 0.33f), colour.at(x, y));
            *radii.at(x, y) = x < 79 ? 0 : 16;
        }
    std::mt19937 generator(1);
    std::vector<double> edge;
    for (int step = 0; step <= steps; ++step) {
        const io::Image result = render(colour, radii, by_radius());
        EXPECT_NEAR(measure_spot(result, 0.05f, 40, 40, 22).energy, 200, 6) << step;
        edge.push_back(result.at(79, 40)[1]);
        for (int drop = 0; drop < drops_in_step; ++drop) {
            const auto x = int(clear + 32 + generator() % (side - clear - 32)), top = int(generator() % (side - 24));
            for (int y = top; y < top + 24; ++y) {
                std::ranges::copy(grey(1.5f), colour.at(x, y));
                *radii.at(x, y) = -4 - float(drop % 12);
            }
        }
    }
    const double change = edge.front() - edge.back();
    EXPECT_GT(change, 0.1) << "the rain did not use up the budget of silhouettes";
    for (size_t i = 1; i < edge.size(); ++i)
        EXPECT_LT(std::abs(edge[i] - edge[i - 1]), 0.6 * change) << i;
}

TEST(SlowBudget, TheHardFramesWorkHasACeiling) {
    const Scene night = load_scene("night");
    constexpr std::array<double, hard_frame_names.size()> ceilings{75e6, 50e6, 75e6, 60e6, 23e6, 107e6};
    for (size_t kind = 0; kind < hard_frame_names.size(); ++kind) {
        const Scene scene = make_hard_frame(HardFrame(kind), night);
        const host::Traffic traffic = host::count_traffic(device(), scene.shot, lens_of(scene));
        std::printf("%s: %.1f million fetches\n", hard_frame_names[kind], traffic.fetches / 1e6);
        EXPECT_LT(traffic.fetches, ceilings.at(kind)) << hard_frame_names[kind];
    }
}

TEST(SlowBudget, NoInvocationDoesLongSerialWork) {
    const Scene night = load_scene("night");
    Dof wide = lens_of(night);
    wide.infinity_radius = 200;
    const io::Shot every_layer{noise(512, 256, 1), random_radii(512, 256, PHASOR_MAX_DOF_RADIUS, 1)};
    for (const Census& census :
         {take_census(device(), night.shot, wide), take_census(device(), every_layer, by_radius())}) {
        std::printf("at most %u accesses and %u atomics\n", census.most_accesses, census.most_atomics);
        EXPECT_THAT(census.most_atomics, testing::AllOf(testing::Gt(0u), testing::Le(48u)));
        EXPECT_THAT(census.most_accesses, testing::AllOf(testing::Gt(0u), testing::Le(1024u)));
    }
}

} // namespace
} // namespace phasor::test::budget_tests
