#include "apps/check/timing/stopwatch.h"

#include <algorithm>
#include <chrono>
#include <cmath>

namespace phasor::check {

Spread spread_of(std::vector<double> times) {
    std::ranges::sort(times);
    const auto at = [&](double share) { return times.at(size_t(std::lround(share * double(times.size() - 1)))); };
    return {at(0.5), at(0.1), at(0.9), times.size()};
}

Stopwatch::Stopwatch(const host::Device& device, const phasor_config& config, Patience patience)
    : patience_(patience), flight_(device, config) {
    while (timers_.size() < flight_.size())
        timers_.emplace_back(device);
}

std::vector<std::vector<host::PassTime>> Stopwatch::repeat(const Timed& record, double seconds, size_t least_runs) {
    const auto end = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
    std::vector<std::vector<host::PassTime>> runs;
    size_t submitted = 0;
    const auto collect = [&] { runs.push_back(timers_[runs.size() % timers_.size()].read()); };
    for (; submitted < least_runs || std::chrono::steady_clock::now() < end; ++submitted)
        flight_.submit([&](VkCommandBuffer commands, uint64_t number) {
            if (submitted >= timers_.size())
                collect();
            // No frame may start while the last one's waves still run, or its time would hold some of that one's.
            host::full_barrier(commands);
            record(commands, number, timers_[submitted % timers_.size()]);
        });
    flight_.land();
    while (runs.size() < submitted)
        collect();
    return runs;
}

Spreads Stopwatch::time_passes(const Timed& record) {
    repeat(record, patience_.warm_up_seconds, 1);
    const std::vector runs = repeat(record, patience_.seconds, patience_.least_runs);
    Spreads passes;
    for (size_t pass = 0; pass < runs[0].size(); ++pass) {
        std::vector<double> times;
        for (const std::vector<host::PassTime>& run : runs)
            times.push_back(run.at(pass).ms);
        passes.emplace_back(runs[0][pass].name, spread_of(times));
    }
    return passes;
}

Spread Stopwatch::time_whole(const std::function<void(VkCommandBuffer, uint64_t)>& record) {
    const Spreads one = time_passes([&](VkCommandBuffer commands, uint64_t number, host::Timer& timer) {
        timer.enclose(commands, [&] { record(commands, number); });
    });
    return one.at(0).second;
}

} // namespace phasor::check
