// Other drivers than lavapipe. CTest sets the environment that makes each visible.
#include "dof/shared.h"
#include "library_shaders.h"
#include "support/gpu.h"
#include "support/images.h"
#include "support/spy.h"

#include <map>

namespace phasor::test {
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
        EXPECT_GT(agreement, 60);
    }
}

std::map<std::string, uint64_t> statistics_of(const host::Device& radeon, VkPipeline pipeline) {
    const VkPipelineExecutableInfoKHR info{.sType = VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR,
                                           .pipeline = pipeline};
    std::vector<VkPipelineExecutableStatisticKHR> list(64,
                                                       {.sType = VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR});
    auto count = uint32_t(list.size());
    host::check(vkGetPipelineExecutableStatisticsKHR(radeon, &info, &count, list.data()), "reading statistics");
    std::map<std::string, uint64_t> statistics;
    for (uint32_t i = 0; i < count; ++i)
        statistics[list[i].name] = list[i].value.u64;
    return statistics;
}

std::string name_of(const std::vector<uint32_t>& code) {
    const std::pair<const char*, size_t> sizes[] = {
        {"classify", std::size(shaders::classify_comp)},     {"mark", std::size(shaders::mark_comp)},
        {"rank", std::size(shaders::rank_lights_comp)},      {"halve", std::size(shaders::halve_comp)},
        {"split", std::size(shaders::split_comp)},           {"layers", std::size(shaders::layers_comp)},
        {"merge", std::size(shaders::merge_comp)},           {"compose", std::size(shaders::compose_comp)},
        {"reduce", std::size(shaders::reduce_comp)},         {"enlarge", std::size(shaders::enlarge_comp)},
        {"small blur", std::size(shaders::one_pass_comp)},   {"blur horizontal", std::size(shaders::horizontal_comp)},
        {"blur vertical", std::size(shaders::vertical_comp)}};
    for (const auto& [name, words] : sizes)
        if (words == code.size())
            return name;
    return "";
}

TEST(Radeon, PipelinesDoNotSpillAndHotOnesFillHalfTheMachine) {
    const VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR feature{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR,
        .pipelineExecutableInfo = VK_TRUE};
    const host::Device radeon(
        {.device_extensions = {VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME}, .features = &feature});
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
        Spy& spy = start_spying();
        spy.pretend_images = true;
        spy.pipeline_flags = VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR;
        Context context;
        io::expect_ok(context.create(config));
        ASSERT_GT(spy.pipelines.size(), 20u);
        for (size_t i = 0; i < spy.pipelines.size(); ++i) {
            const auto statistics = statistics_of(radeon, spy.pipelines[i]);
            const std::string hot = name_of(spy.shaders[i]);
            for (const char* waste : {"Spilled SGPRs", "Spilled VGPRs", "Scratch size"})
                EXPECT_EQ(statistics.at(waste), 0u)
                    << waste << " in pipeline " << i << ' ' << hot << ", features " << extra;
            if (extra != 0 || hot.empty())
                continue;
            std::cout << hot << ": " << statistics.at("VGPRs") << " VGPRs, " << statistics.at("Subgroups per SIMD")
                      << " subgroups per SIMD\n";
            // A SIMD of RDNA2 has 512 registers for each lane of a 64-wide wave, and holds 16 waves. Passes over the
            // whole frame fill eight. Those over a list of tiles may fill fewer: five for composing with soft pixels
            // or with lights, and four for lights through other apertures. The layers' groups are half a wave wide.
            // The small blur fills four as well: its block's sums alone take 64 registers.
            const bool heavy = hot == "compose" && spy.variants[i] >= gpu::COMPOSE_SOFT;
            const bool shaped = hot == "compose" && spy.variants[i] >= gpu::STYLE_SHAPED * gpu::COMPOSE_KINDS;
            const bool widest = shaped || hot == "layers" || hot == "small blur";
            if (rdna2) {
                EXPECT_LE(statistics.at("VGPRs"), 512u / (widest ? 4 : heavy ? 5 : 8)) << hot;
            }
        }
    }
}

} // namespace
} // namespace phasor::test
