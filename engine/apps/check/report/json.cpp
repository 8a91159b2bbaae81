#include "apps/check/report/report.h"

#include <nlohmann/json.hpp>

namespace phasor::check {
namespace {

using Json = nlohmann::ordered_json;

Json json_of(const Spread& time) {
    return {{"median_ms", time.median}, {"low_ms", time.low}, {"high_ms", time.high}, {"runs", time.runs}};
}

Json json_of(const Spreads& times) {
    Json json = Json::object();
    for (const auto& [name, time] : times)
        json[name] = json_of(time);
    return json;
}

Json json_of(const Outcome& outcome) {
    Json json{{"name", outcome.name}, {"failed", outcome.has_failed()}, {"measures", Json::array()}};
    for (const Measure& measure : outcome.measures)
        json["measures"].push_back({{"name", measure.name},
                                    {"value", measure.value},
                                    {measure.is_floor ? "at_least" : "at_most", measure.limit}});
    if (!outcome.error.empty())
        json["error"] = outcome.error;
    if (!outcome.skipped_because.empty())
        json["skipped_because"] = outcome.skipped_because;
    if (!outcome.saved_files.empty())
        json["saved_files"] = outcome.saved_files;
    return json;
}

} // namespace

std::string to_json(const Results& results) {
    const DeviceFacts& device = results.device;
    Json json{{"version", PHASOR_VERSION}, {"device", device.name},          {"kind", device.kind},
              {"driver", device.driver},   {"vulkan", device.vulkan},        {"software", device.is_software},
              {"quick", results.is_quick}, {"passed", results.has_passed()}, {"seconds", results.seconds},
              {"checks", Json::array()},   {"times", Json::array()}};
    if (!results.stopped_because.empty())
        json["stopped_because"] = results.stopped_because;
    for (const Outcome& outcome : results.checks)
        json["checks"].push_back(json_of(outcome));
    for (const FrameTimes& times : results.times)
        json["times"].push_back({{"group", times.group},
                                 {"frame", times.frame},
                                 {"total", json_of(times.total)},
                                 {"yardsticks", json_of(times.yardsticks)},
                                 {"passes", json_of(times.passes)}});
    if (results.compilation) {
        json["compile_seconds"] = results.compilation->seconds;
        for (const PipelineFacts& pipeline : results.compilation->pipelines) {
            const std::optional registers = pipeline.registers();
            json["pipelines"].push_back({{"name", pipeline.name},
                                         {"registers", registers ? Json(*registers) : Json()},
                                         {"statistics", pipeline.statistics}});
        }
    }
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace phasor::check
