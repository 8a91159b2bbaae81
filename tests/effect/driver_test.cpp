// Other drivers than lavapipe. CTest sets the environment that makes each visible.
#include "apps/check/timing/compilation.h"
#include "support/gpu.h"
#include "support/images.h"
#include "support/spy.h"

#include <map>

namespace phasor::test::driver_tests {
namespace {

TEST(TwoDrivers, AgreeOnEveryScene) {
    const host::Device lavapipe(validated("llvmpipe"));
    const host::Device swiftshader(validated("swiftshader"));
    for (const phasor_quality quality : all_qualities) {
        const Scene scene = load_scene(scene_names[quality]);
        const Dof dof = lens_of(scene, quality);
        const auto on = [&](const host::Device& driver) {
            host::Processor processor(driver, {uint32_t(scene.truth.width), uint32_t(scene.truth.height)},
                                      PHASOR_FEATURE_DOF, quality);
            processor.load(scene.shot.depth);
            return processor.apply(scene.shot.colour, dof);
        };
        const double agreement = io::score(on(lavapipe), on(swiftshader), 0);
        std::printf("%s: %.1f dB\n", scene_names[quality], agreement);
        // Where a test on a light's shape is all but tied, the drivers may gather its pixels differently.
        EXPECT_GT(agreement, 78);
    }
}

/// A SIMD of RDNA2 has 512 registers for each lane of a 64-wide wave, and holds 16 waves. A pass that is not named here
/// must leave room for eight. The layers' passes and the soft tiles are held to four by their shared memory anyway,
/// and find_lights to three.
const std::map<std::string, uint64_t> least_waves{{"prepare", 5},     {"revisit", 4},       {"reduce_sheet", 4},
                                                  {"split", 4},       {"convolve_fine", 4}, {"convolve_coarse", 4},
                                                  {"compose", 4},     {"direct", 4},        {"separate", 6},
                                                  {"find_lights", 3}, {"exact_compose", 5}};

TEST(Radeon, PipelinesDoNotSpillAndHotOnesFillHalfTheMachine) {
    const host::Device radeon({.wants_statistics = true});
    const bool rdna2 = std::string(std::getenv("RADV_FORCE_FAMILY")) == "navi21";
    for (const uint32_t extra :
         {0, +PHASOR_FEATURE_ALPHA, +PHASOR_FEATURE_FLOAT32, PHASOR_FEATURE_ALPHA | PHASOR_FEATURE_FLOAT32}) {
        Config config = host::config_for(radeon, {64, 64});
        config.features = PHASOR_FEATURE_DOF | PHASOR_FEATURE_BLUR | PHASOR_FEATURE_EXACT | PHASOR_FEATURE_APERTURE |
                          PHASOR_FEATURE_SHEET | extra;
        config.max_quality = PHASOR_QUALITY_HIGH;
        config.get_instance_proc_addr = spying_loader;
        config.allocator_user =
            VkDevice(radeon); // Its heaps report no size, which the library's own allocator believes.
        config.allocate = [](void* device, const VkMemoryRequirements* needs, VkMemoryPropertyFlags, VkBool32,
                             phasor_allocation* block) {
            static std::array<std::byte, 4096> mapped;
            block->mapped = mapped.data();
            const VkMemoryAllocateInfo info{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                            .allocationSize = needs->size};
            return vkAllocateMemory(static_cast<VkDevice>(device), &info, nullptr, &block->memory);
        };
        config.free = [](void* device, const phasor_allocation* block) {
            vkFreeMemory(static_cast<VkDevice>(device), block->memory, nullptr);
        };
        start_spying().pretend_images = true;
        const check::Compilation compiled = check::survey_pipelines(radeon, config);
        ASSERT_GT(compiled.pipelines.size(), 20u);
        for (const check::PipelineFacts& pipeline : compiled.pipelines) {
            const auto& [name, statistics] = pipeline;
            const std::string hot = name.substr(0, name.find(' '));
            for (const char* waste : {"Spilled SGPRs", "Spilled VGPRs", "Scratch size"})
                EXPECT_EQ(statistics.at(waste), 0) << waste << " in " << name << ", features " << extra;
            if (extra != 0)
                continue;
            std::cout << name << ": " << statistics.at("VGPRs") << " VGPRs, " << statistics.at("Subgroups per SIMD")
                      << " subgroups per SIMD\n";
            if (rdna2) {
                EXPECT_LE(pipeline.registers().value(), 512 / (least_waves.contains(hot) ? least_waves.at(hot) : 8))
                    << hot;
            }
        }
    }
}

} // namespace
} // namespace phasor::test::driver_tests
