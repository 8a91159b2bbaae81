// Times work on a device that is kept busy, so that it runs at the clock that a game would see.
#pragma once

#include "apps/check/report/results.h"
#include "apps/check/rig/flight.h"
#include "apps/host/timer.h"

namespace phasor::check {

/// How long each thing runs, on the host's clock. A slow device still makes the least runs.
struct Patience {
    double warm_up_seconds;
    double seconds;
    size_t least_runs;
};

Spread spread_of(std::vector<double> times);

class Stopwatch {
public:
    /// Its frames are numbered from zero, as a new context of this configuration wants them.
    Stopwatch(const host::Device& device, const phasor_config& config, Patience patience);

    /// Between two timestamps of its own.
    Spread time_whole(const std::function<void(VkCommandBuffer, uint64_t number)>& record);

    /// `record` attaches the timer to a record of the library.
    using Timed = std::function<void(VkCommandBuffer, uint64_t number, host::Timer&)>;
    Spreads time_passes(const Timed& record);

private:
    /// Returns the passes of each run.
    std::vector<std::vector<host::PassTime>> repeat(const Timed& record, double seconds, size_t least_runs);

    Patience patience_;
    /// One for each slot. The flight goes first, and waits for the frames that write to them.
    std::vector<host::Timer> timers_;
    Flight flight_;
};

} // namespace phasor::check
