#include "apps/cli/progress.h"

#include <chrono>
#include <iostream>

namespace phasor::cli {

void run_in_parts(host::Processor& processor) {
    using Clock = std::chrono::steady_clock;
    // Watchdogs allow two seconds. A slow integrated GPU makes a few billion 16-byte fetches in one.
    processor.fetches_per_part = 500'000'000;
    processor.on_part_done = [start = Clock::now()](uint32_t done, uint32_t count) mutable {
        if (done == 1)
            start = Clock::now();
        const uint64_t tenths = uint64_t{10} * done / count;
        if (tenths > uint64_t{10} * (done - 1) / count && Clock::now() - start > std::chrono::seconds(1))
            std::cerr << 10 * tenths << " % done\n";
    };
}

} // namespace phasor::cli
