#include "apps/check/report/results.h"

#include <algorithm>

namespace phasor::check {

bool Outcome::has_failed() const {
    return !error.empty() || !std::ranges::all_of(measures, &Measure::holds);
}

std::optional<double> PipelineFacts::registers() const {
    // As RADV, AMD's own driver, NVIDIA's, NVK and Intel's ANV name the registers of each invocation.
    for (const char* known : {"VGPRs", "numUsedVgprs", "Register Count", "Number of GPRs", "Max live registers"})
        for (const auto& [statistic, value] : statistics)
            if (statistic == known || statistic.ends_with(std::string(".") + known))
                return value;
    return std::nullopt;
}

size_t Results::failures() const {
    return size_t(std::ranges::count_if(checks, &Outcome::has_failed));
}

} // namespace phasor::check
