#include "effect/direct_taps.h"

#include <algorithm>
#include <cmath>

namespace phasor::effect {

gpu::DirectTaps tabulate_directly(const std::vector<kernel::Channel>& channels) {
    const int reach = int(channels[0].horizontal.size()) - 1;
    // The channels end on a square. Its corners lie farther out in the tail than its sides do, and are left out.
    const auto is_kept = [&](int x, int y) {
        return std::max(x, std::abs(y)) <= reach && x * x + y * y < (reach + 1) * (reach + 1);
    };
    const auto tap = [&](int x, int y) {
        double sum = 0;
        for (const kernel::Channel& channel : channels)
            sum += is_kept(x, y) ? (channel.horizontal[size_t(x)] * channel.vertical[size_t(std::abs(y))]).real() : 0;
        return sum;
    };
    double total = 0;
    for (int y = -reach; y <= reach; ++y)
        for (int x = -reach; x <= reach; ++x)
            total += tap(std::abs(x), y);

    gpu::DirectTaps table{};
    for (int index = 0; index < 2 * reach + gpu::DIRECT_ROWS; ++index) {
        gpu::DirectRow& row = table.rows[index];
        const int y = index - reach;
        for (int x = 0; is_kept(x, y) || is_kept(x, y - 1); ++x) {
            row.taps[x] = {float(tap(x, y) / total), float(tap(x, y - 1) / total), 0, 0};
            row.reach = x;
        }
    }
    return table;
}

} // namespace phasor::effect
