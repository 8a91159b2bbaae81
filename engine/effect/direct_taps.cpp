#include "effect/direct_taps.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace phasor::effect {

static_assert(gpu::OUTPUTS == 4, "The table and its shader are laid out for blocks of four rows.");

gpu::DirectTaps tabulate_directly(const std::vector<kernel::Channel>& channels, int row_step) {
    const int reach = int(channels[0].horizontal.size()) - 1;
    const int rows = reach / row_step;
    const auto unscaled = [&](int x, int y) {
        double sum = 0;
        if (std::abs(y) <= rows)
            for (const kernel::Channel& channel : channels)
                sum +=
                    (channel.horizontal[size_t(std::abs(x))] * channel.vertical[size_t(std::abs(y)) * size_t(row_step)])
                        .real();
        return sum;
    };
    double total = 0;
    for (int y = -rows; y <= rows; ++y)
        for (int x = -reach; x <= reach; ++x)
            total += unscaled(x, y);
    const auto tap = [&](int x, int y) { return unscaled(x, y) / total; };
    // The channels end on a square. A row stops short of its corners only where they hold next to nothing.
    const double negligible = kernel::invisible_tail / 100 * std::abs(tap(0, 0));
    gpu::DirectTaps table{};
    for (int y = 0; y < rows + gpu::QUADRANT; ++y) {
        gpu::DirectRow& row = table.rows[y];
        for (int x = 0; x <= reach; ++x) {
            // These are the taps from this row to the block's four, from its last to its first.
            const std::array to{tap(x, y - 1), tap(x, y), tap(x, y + 1), tap(x, y + 2)};
            row.taps[x] = {float(to[1] + to[2]), float(to[0] + to[3]), float(to[1] - to[2]), float(to[0] - to[3])};
            if (std::ranges::any_of(to, [&](double value) { return std::abs(value) >= negligible; }))
                row.reach = x;
        }
    }
    return table;
}

} // namespace phasor::effect
