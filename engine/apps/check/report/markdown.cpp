#include "apps/check/report/report.h"

#include <algorithm>
#include <iomanip>
#include <span>
#include <sstream>

namespace phasor::check {
namespace {

using Row = std::vector<std::string>;

std::string rounded(double value, int digits = 4) {
    std::ostringstream text;
    text << std::setprecision(digits) << value;
    return text.str();
}

/// The first row is the head. Short rows are filled with empty cells.
std::string table(std::vector<Row> rows) {
    rows.insert(rows.begin() + 1, Row(rows[0].size(), "---"));
    std::string text = "\n";
    for (Row& row : rows) {
        row.resize(rows[0].size());
        for (std::string& cell : row) {
            std::ranges::replace(cell, '|', '/');
            std::ranges::replace(cell, '\n', ' ');
            text += "| " + cell + " ";
        }
        text += "|\n";
    }
    return text;
}

std::string verdict_of(const Outcome& outcome) {
    return outcome.has_failed() ? "FAILED" : outcome.skipped_because.empty() ? "passed" : "skipped";
}

std::string details_of(const Outcome& outcome) {
    std::string text = outcome.error + outcome.skipped_because;
    const auto add = [&](const std::string& part) { text += (text.empty() ? "" : "; ") + part; };
    for (const Measure& measure : outcome.measures)
        add(measure.name + " " + rounded(measure.value) + (measure.holds() ? " (" : " (but must be ") +
            (measure.is_floor ? "at least " : "at most ") + rounded(measure.limit) + ")");
    for (const std::string& file : outcome.saved_files)
        add("saved " + file);
    return text;
}

/// A column for each frame, and a row for each thing that was timed on any of them.
std::string times_table(std::span<const FrameTimes> frames, bool is_software) {
    std::vector<Row> rows{{(is_software ? "software ms, " : "ms, ") + frames[0].group}};
    const auto put = [&](const std::string& name, size_t frame, const Spread& time) {
        auto row = std::ranges::find_if(rows, [&](const Row& other) { return other[0] == name; });
        if (row == rows.end())
            row = rows.insert(row, {name});
        row->resize(frames.size() + 1);
        (*row)[frame + 1] = describe(time);
    };
    for (size_t i = 0; i < frames.size(); ++i) {
        rows[0].push_back(frames[i].frame);
        put("**Phasor, in all**", i, frames[i].total);
        for (const auto& [name, time] : frames[i].yardsticks)
            put("**" + name + "**", i, time);
        for (const auto& [name, time] : frames[i].passes)
            put(name, i, time);
    }
    return table(rows);
}

std::string compilation_of(const Compilation& compilation) {
    const std::string line = "\nCreating a default context, with its " + std::to_string(compilation.pipelines.size()) +
                             " pipelines, took " + rounded(compilation.seconds, 3) +
                             " s. A driver that keeps compiled shaders on disk is quicker after the first run.\n";
    std::vector<Row> rows{{"pipeline", "registers"}};
    for (const PipelineFacts& pipeline : compilation.pipelines)
        if (const std::optional registers = pipeline.registers())
            rows.push_back({pipeline.name, rounded(*registers)});
    return line + (rows.size() > 1 ? table(rows) : "The driver does not tell their registers.\n");
}

} // namespace

std::string describe(const DeviceFacts& device) {
    return device.name + " (" + device.kind + "); driver: " + device.driver + "; Vulkan " + device.vulkan + "." +
           (device.is_software ? " THIS IS A SOFTWARE DRIVER, NOT A GPU: its times say nothing of a GPU's." : "");
}

std::string describe(const Outcome& outcome) {
    return verdict_of(outcome) + ": " + details_of(outcome);
}

std::string describe(const Spread& time) {
    const int decimals = (time.median < 1) + (time.median < 10) + (time.median < 100);
    std::ostringstream text;
    text << std::fixed << std::setprecision(decimals) << time.median << " ±" << (time.high - time.low) / 2;
    return text.str();
}

std::string to_markdown(const Results& results) {
    std::string text = "# phasor-check " PHASOR_VERSION + std::string(results.is_quick ? " --quick" : "") + "\n\n" +
                       describe(results.device) + "\n";
    std::vector<Row> checks{{"check", "result", "figures"}};
    std::string failed;
    for (const Outcome& outcome : results.checks) {
        checks.push_back({outcome.name, verdict_of(outcome), details_of(outcome)});
        failed += outcome.has_failed() ? "\n- " + outcome.name : "";
    }
    if (!results.checks.empty())
        text += table(checks);
    if (!results.times.empty())
        text += "\nEach time is a median, with half of the range that holds eight runs in ten. The passes are timed in "
                "other runs than the whole, since their timestamps keep them from overlapping.\n";
    for (auto first = results.times.begin(); first != results.times.end();) {
        const auto end = std::find_if(first, results.times.end(),
                                      [&](const FrameTimes& other) { return other.group != first->group; });
        text += times_table({first, end}, results.device.is_software);
        first = end;
    }
    if (results.compilation)
        text += compilation_of(*results.compilation);
    if (!results.stopped_because.empty())
        text += "\nThe run ended early: " + results.stopped_because + ".\n";
    return text + (results.has_passed() ? "\n**PASSED**: " : "\n**FAILED**: ") + std::to_string(results.failures()) +
           " of " + std::to_string(results.checks.size()) + " checks failed, in " + rounded(results.seconds, 3) +
           " s." + failed + "\n";
}

} // namespace phasor::check
