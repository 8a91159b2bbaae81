#include "apps/check/run.h"

#include "apps/check/report/report.h"
#include "apps/check/timing/compilation.h"
#include "apps/check/timing/timings.h"

#include <chrono>

namespace phasor::check {
namespace {

DeviceFacts facts_of(const host::Device& device) {
    const VkPhysicalDeviceProperties& properties = device.properties();
    return {properties.deviceName, device.kind(), device.driver(),
            std::to_string(VK_API_VERSION_MAJOR(properties.apiVersion)) + "." +
                std::to_string(VK_API_VERSION_MINOR(properties.apiVersion)),
            device.is_software()};
}

struct Step {
    std::string name;
    /// Adds to the results, and returns a line on what it found. Only a check fills in the outcome.
    std::function<std::string(Rig&, Outcome&)> run;
    bool needs_new_device = false;
};

std::vector<Step> steps_for(const Options& options, Scenes& scenes, Results& results) {
    // It comes first, so that no other step has put the pipelines in the driver's cache.
    std::vector<Step> steps{{"compile the pipelines", [&](Rig& rig, Outcome&) {
                                 Config config = rig.config({1920, 1080});
                                 config.max_quality = Config().max_quality;
                                 results.compilation = survey_pipelines(rig.device(), config);
                                 return std::to_string(results.compilation->seconds) + " s";
                             }}};
    for (const std::vector<Check>& checks : {picture_checks(options.is_quick),
                                             feature_checks(),
                                             {multisample_check()},
                                             race_checks(options.is_quick),
                                             options.more_checks})
        for (const Check& check : checks)
            steps.push_back({check.name, [&, check](Rig& rig, Outcome& outcome) {
                                 Trial trial(rig, scenes, outcome);
                                 check.run(trial);
                                 trial.save_evidence(options.failures);
                                 return describe(outcome);
                             }});
    const size_t first_timing = steps.size();
    for (const std::vector<Timing>& of_one_api : {timings(options.is_quick), options.more_timings})
        for (const Timing& timing : of_one_api)
            steps.push_back({"time " + timing.group + ": " + timing.frame, [&, timing](Rig& rig, Outcome& outcome) {
                                 if (!rig.device().has_timestamps()) {
                                     outcome.skipped_because = "the queue has no timestamps";
                                     return describe(outcome);
                                 }
                                 FrameTimes& times = results.times.emplace_back(timing.run(rig, scenes));
                                 times.group = timing.group;
                                 times.frame = timing.frame;
                                 return describe(times.total) + " ms";
                             }});
    // That frees the checks' memory. And once lavapipe has drawn anything, its timestamps lag behind its dispatches.
    steps[first_timing].needs_new_device = true;
    std::erase_if(steps, [&](const Step& step) { return step.name.find(options.only) == std::string::npos; });
    return steps;
}

} // namespace

Results run(const Options& options, std::ostream& progress) {
    const auto start = std::chrono::steady_clock::now();
    Results results{.is_quick = options.is_quick};
    Scenes scenes(options.scenes);
    const std::vector<Step> steps = steps_for(options, scenes, results);
    if (steps.empty())
        throw std::runtime_error("no step has '" + options.only + "' in its name");
    if (!std::filesystem::is_directory(options.scenes))
        throw std::runtime_error(options.scenes.string() + " is missing; copy the program's whole folder");

    std::string complaint;
    host::DeviceOptions device = options.device;
    device.wants_statistics = true;
    if (device.on_validation_message)
        device.on_validation_message = [&](const std::string& message) {
            options.device.on_validation_message(message);
            complaint = "the validation layer says: " + message;
        };
    std::optional<Rig> rig(std::in_place, device, options.loader);
    results.device = facts_of(rig->device());
    progress << describe(results.device) << std::endl;

    for (size_t i = 0; i < steps.size(); ++i) {
        try {
            if (options.is_interrupted())
                throw std::runtime_error("it was interrupted");
            if (!rig || steps[i].needs_new_device)
                rig.emplace(device, options.loader);
            // A GPU that has been lost may be gone, and the next best device is not the one under test.
            if (facts_of(rig->device()).name != results.device.name)
                throw std::runtime_error("the device cannot be opened again");
        } catch (const std::exception& error) {
            results.stopped_because = error.what();
            break;
        }
        progress << '[' << i + 1 << '/' << steps.size() << "] " << steps[i].name << ": " << std::flush;
        Outcome outcome{steps[i].name};
        std::string line;
        try {
            line = steps[i].run(*rig, outcome);
            outcome.error = std::exchange(complaint, "");
        } catch (const std::exception& error) {
            outcome.error = error.what();
            rig.reset();
            complaint.clear();
        }
        progress << (outcome.error.empty() ? line : describe(outcome)) << std::endl;
        if (!outcome.measures.empty() || outcome.has_failed() || !outcome.skipped_because.empty())
            results.checks.push_back(outcome);
    }
    results.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return results;
}

} // namespace phasor::check
