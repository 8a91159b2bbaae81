// phasor-check: that it passes on a sound driver, and fails, with its evidence, on one that is not.
#include "apps/check/report/report.h"
#include "apps/check/run.h"
#include "apps/check/timing/stopwatch.h"
#include "core/shaders/spirv.h"
#include "files/formats/image_file.h"
#include "support/gpu.h"
#include "support/patching.h"
#include "support/shell.h"
#include "support/spy.h"

#include <nlohmann/json.hpp>

#include <bit>

namespace phasor::test::check_tests {
namespace {

using testing::HasSubstr;

class Check : public InScratchFolder {
protected:
    check::Results run(const std::string& only, PFN_vkGetInstanceProcAddr loader = nullptr) {
        options.only = only;
        options.loader = loader;
        return check::run(options, progress);
    }

    check::Options options{validated(), PHASOR_SOURCE_DIR "/assets/scenes", "failures", true};
    std::ostringstream progress;
};

/// Makes the last pass take 0.9 wherever it says 1.
std::vector<uint32_t> spoilt(std::span<const uint32_t> given) {
    std::vector<uint32_t> code(given.begin(), given.end());
    if (shader_name(code) == "compose")
        spirv::for_each_instruction(std::span(code), [](uint32_t opcode, std::span<uint32_t> words) {
            if (opcode == spv::OpConstant && words[3] == std::bit_cast<uint32_t>(1.0f))
                words[3] = std::bit_cast<uint32_t>(0.9f);
        });
    return code;
}

using SlowCheck = Check;

TEST_F(Check, FailsOnASpoiltShaderAndSavesThePictures) {
    const check::Results results = run("sheet", patching_loader<spoilt>);
    EXPECT_FALSE(results.has_passed());
    EXPECT_THAT(check::to_markdown(results), testing::AllOf(HasSubstr("| sheet | FAILED |"), HasSubstr("but must be")));
    const io::Image picture = io::read_image("failures/sheet.png");
    EXPECT_GT(largest_difference(picture, io::read_image("failures/sheet.expected.png")), 0.02);
    EXPECT_GT(io::peak_of(io::read_image("failures/sheet.difference.png")), 0.02);
    EXPECT_EQ(io::read_image("failures/sheet.exr").width, picture.width);

    std::filesystem::remove_all("failures");
    EXPECT_TRUE(run("sheet").has_passed());
    EXPECT_FALSE(std::filesystem::exists("failures"));
}

/// The library's calls of one function go to `stand_in`.
template <auto* real, auto stand_in>
PFN_vkVoidFunction replacing_loader(VkInstance instance, const char* name) {
    constexpr PFN_vkGetDeviceProcAddr on_device = [](VkDevice, const char* call) {
        const PFN_vkVoidFunction found = vkGetInstanceProcAddr(volkGetLoadedInstance(), call);
        return found == PFN_vkVoidFunction(*real) ? PFN_vkVoidFunction(stand_in) : found;
    };
    return std::string(name) == "vkGetDeviceProcAddr" ? PFN_vkVoidFunction(on_device)
                                                      : vkGetInstanceProcAddr(instance, name);
}

/// Leaves out half of the work of a dozen dispatches in a row, which is about two records.
void dispatch_but_for_one(VkCommandBuffer commands, uint32_t across, uint32_t down, uint32_t deep) {
    static int count = 0;
    vkCmdDispatch(commands, across, ++count / 12 == 5 ? down / 2 : down, deep);
}

TEST_F(Check, SeesOneRunInTwentyThatDiffers) {
    const check::Results results = run("twenty runs of hedge", replacing_loader<&vkCmdDispatch, dispatch_but_for_one>);
    EXPECT_FALSE(results.has_passed());
    EXPECT_GE(results.checks.at(0).measures.at(0).value, 1);
    EXPECT_TRUE(std::filesystem::exists("failures/twenty-runs-of-hedge.difference.png"));
}

int samplers_until_loss = 0;

/// Depth of field makes one sampler for each context. A new device gets its own functions again.
VkResult lose_device(VkDevice device, const VkSamplerCreateInfo* info, const VkAllocationCallbacks* host,
                     VkSampler* sampler) {
    if (--samplers_until_loss == 0)
        vkQueueSubmit = [](VkQueue, uint32_t, const VkSubmitInfo*, VkFence) { return VK_ERROR_DEVICE_LOST; };
    return vkCreateSampler(device, info, host, sampler);
}

TEST_F(Check, ALostDeviceFailsOneStepAndTakesNoResultWithIt) {
    samplers_until_loss = 2;
    int steps = 0;
    options.is_interrupted = [&] { return ++steps > 3; };
    const check::Results results = run("twenty runs", replacing_loader<&vkCreateSampler, lose_device>);
    ASSERT_EQ(results.checks.size(), 3u);
    EXPECT_EQ(results.failures(), 1u);
    EXPECT_THAT(results.checks[1].error, HasSubstr("the device was lost"));
    EXPECT_THAT(progress.str(), HasSubstr("[3/5] twenty runs of glitter"));
    const nlohmann::json report = nlohmann::json::parse(check::to_json(results));
    EXPECT_EQ(report["passed"], false);
    EXPECT_EQ(report["stopped_because"], "it was interrupted");
    EXPECT_EQ(report["checks"][0]["measures"][0]["value"], 0);
}

TEST_F(Check, MultisampledDepthCutsDiscsAndLeavesNoSpark) {
    const check::Results results = run("multisampled");
    EXPECT_EQ(results.checks.at(0).measures.size(), 2u);
    EXPECT_TRUE(results.has_passed()) << progress.str();
}

TEST_F(Check, NamesWhatKeepsItFromRunning) {
    EXPECT_FAILS(run("no such thing"), "no step has 'no such thing'");
    options.device.selector = "voodoo";
    EXPECT_FAILS(run("sheet"), "no Vulkan device matches 'voodoo'; 0: ");
    options.scenes = "elsewhere";
    EXPECT_FAILS(run("sheet"), "elsewhere is missing");
}

TEST_F(Check, ASpreadLeavesOutTheOddRun) {
    const check::Spread time = check::spread_of({5, 1, 900, 3, 2, 4, 6, 7, 8, 9, 0});
    EXPECT_EQ(check::describe(time), "5.00 ±4.00");
}

TEST_F(SlowCheck, TheFolderIsSmallStandsAloneAndPasses) {
    succeed("cp -r '" PHASOR_PROGRAM_DIR "/../check' copy && ln -s copy/phasor-check link");
    EXPECT_LT(std::stod(succeed("du -sb copy")), 30e6);
    EXPECT_EQ(succeed("objdump -p link | grep NEEDED | grep -vE ' (libc|libm|ld-linux[-a-z0-9]*)\\.so' | cat"), "");
    const Outcome outcome = shell("env -u DISPLAY ./link --quick --json --validate");
    ASSERT_EQ(outcome.status, 0) << outcome.error;
    const nlohmann::json report = nlohmann::json::parse(outcome.out);
    EXPECT_EQ(report["software"], true);
    EXPECT_THAT(outcome.error, HasSubstr("NOT A GPU"));
    EXPECT_GT(report["checks"].size(), 25u);
    EXPECT_GT(report["pipelines"].size(), 20u);
    for (const char* time : {"/times/0/total", "/times/0/passes/compose", "/times/0/yardsticks/the gather"})
        EXPECT_GT(report.at(nlohmann::json::json_pointer(time))["median_ms"], 0) << time;

    succeed("cp copy/scenes/fence.truth.exr copy/scenes/rows.truth.exr");
    const Outcome spoilt = shell("./link --only 'scene rows'");
    EXPECT_EQ(spoilt.status, 1);
    EXPECT_THAT(spoilt.out, HasSubstr("saved phasor-check-failures/scene-rows.difference.png"));
}

} // namespace
} // namespace phasor::test::check_tests
