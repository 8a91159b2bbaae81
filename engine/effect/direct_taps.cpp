#include "effect/direct_taps.h"

#include <algorithm>
#include <cmath>

namespace phasor::effect {

gpu::DirectTaps tabulate_directly(const std::vector<kernel::Channel>& channels) {
    const int reach = int(channels[0].horizontal.size()) - 1;
    const auto tap = [&](int x, int y) {
        double sum = 0;
        if (std::abs(y) <= reach)
            for (const kernel::Channel& channel : channels)
                sum += (channel.horizontal[size_t(x)] * channel.vertical[size_t(std::abs(y))]).real();
        return sum;
    };
    // The channels end on a square. A row stops short of its corners only where they hold next to nothing.
    const double negligible = kernel::invisible_tail / 100 * std::abs(tap(0, 0));
    gpu::DirectTaps table{};
    for (int index = 0; index < 2 * reach + gpu::DIRECT_ROWS; ++index) {
        gpu::DirectRow& row = table.rows[index];
        const int y = index - reach;
        row.reach = reach;
        while (row.reach > 0 && std::max(std::abs(tap(row.reach, y)), std::abs(tap(row.reach, y - 1))) < negligible)
            --row.reach;
        for (int x = 0; x <= row.reach; ++x)
            row.taps[x] = {float(tap(x, y)), float(tap(x, y - 1)), 0, 0};
    }
    return table;
}

} // namespace phasor::effect
