// What a run has found so far.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace phasor::check {

struct DeviceFacts {
    std::string name, kind, driver, vulkan;
    bool is_software = false;
};

/// A figure with its limit.
struct Measure {
    std::string name;
    double value = 0;
    double limit = 0;
    bool is_floor = false;

    /// NaN holds neither way.
    bool holds() const { return is_floor ? value >= limit : value <= limit; }
};

struct Outcome {
    std::string name;
    std::vector<Measure> measures;
    /// Why it did not run to its end, or why this device cannot run it.
    std::string error, skipped_because;
    std::vector<std::string> saved_files;

    bool has_failed() const;
};

/// In milliseconds. Eight runs in ten lie from `low` to `high`.
struct Spread {
    double median = 0, low = 0, high = 0;
    size_t runs = 0;
};

/// By name, in the order in which they ran.
using Spreads = std::vector<std::pair<std::string, Spread>>;

struct FrameTimes {
    /// What it has in common with the frames that it is shown beside.
    std::string group;
    std::string frame;
    Spread total;
    Spreads passes;
    /// Other work on the same frame.
    Spreads yardsticks;
};

struct PipelineFacts {
    std::string name;
    /// All that the driver tells, by the driver's own names.
    std::map<std::string, double> statistics;

    std::optional<double> registers() const;
};

struct Compilation {
    double seconds = 0;
    std::vector<PipelineFacts> pipelines;
};

struct Results {
    DeviceFacts device;
    bool is_quick = false;
    std::vector<Outcome> checks;
    std::vector<FrameTimes> times;
    std::optional<Compilation> compilation;
    /// Why the run ended early, if it did.
    std::string stopped_because;
    double seconds = 0;

    size_t failures() const;
    bool has_passed() const { return failures() == 0 && stopped_because.empty(); }
};

} // namespace phasor::check
