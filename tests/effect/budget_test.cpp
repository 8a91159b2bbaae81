// What a GPU charges for and a software driver does not: barriers, memory, traffic, and work that cannot overlap.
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
TEST(Budget, TheDensestSceneMoves135MegabytesAtMost) {
    const Scene scene = load_scene("hedge");
    Dof dof = lens_of(scene);
    dof.infinity_radius *= 2;
    EXPECT_LE(host::count_traffic(device(), io::resize_nearest(scene.shot, 1920, 1080), dof).bytes_moved, 135e6);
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
