// One check as it runs: what it may use, and how it says what it found.
#pragma once

#include "apps/check/reference/scenes.h"
#include "apps/check/report/results.h"
#include "apps/check/rig/rig.h"

namespace phasor::check {

/// Reads each scene when it is first asked for.
class Scenes {
public:
    explicit Scenes(std::filesystem::path folder) : folder_(std::move(folder)) {}
    const reference::Scene& operator[](const std::string& name);

private:
    std::filesystem::path folder_;
    std::map<std::string, reference::Scene> read_;
};

class Trial {
public:
    Trial(Rig& on, Scenes& from, Outcome& outcome) : rig(on), scenes(from), outcome_(outcome) {}

    /// The measures that follow are about these two, which are of one size. The pair of the first to fail is kept.
    void compare(io::Image picture, io::Image expected);
    /// Of measures that share a name, the worst is reported.
    void at_most(const std::string& name, double value, double limit) { add({name, value, limit, false}); }
    void at_least(const std::string& name, double value, double limit) { add({name, value, limit, true}); }
    /// Compares, and limits the largest difference in any of the four channels.
    void expect_close(const std::string& name, io::Image picture, io::Image expected, double limit);
    /// Compares, and puts a floor under the score that docs/quality.md describes.
    void expect_score(const std::string& name, io::Image picture, io::Image truth, double floor);
    void skip(const std::string& cause) { outcome_.skipped_because = cause; }

    /// If a measure has failed, writes the picture, what was expected, and their difference. Throws if it cannot.
    void save_evidence(const std::filesystem::path& folder) const;

    Rig& rig;
    Scenes& scenes;

private:
    void add(const Measure& measure);

    Outcome& outcome_;
    io::Image picture_, expected_;
};

struct Check {
    std::string name;
    std::function<void(Trial&)> run;
};

/// The effect against ray tracing, direct convolution and analytic shapes.
std::vector<Check> picture_checks(bool is_quick);
/// Each optional feature, and odd input.
std::vector<Check> feature_checks();
Check multisample_check();
/// That a frame comes out the same every time.
std::vector<Check> race_checks(bool is_quick);

} // namespace phasor::check
