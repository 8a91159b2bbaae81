#include "core/effect/direct_taps.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace phasor::effect {
namespace {

static_assert(gpu::OUTPUTS == 4, "The table and its shader are laid out for blocks of four rows.");

/// A quadrant of the 2-D kernel, by rows. A row may be short, or empty.
using Rows = std::vector<std::vector<double>>;

Rows add_up(const std::vector<kernel::Channel>& channels, size_t row_step) {
    const size_t side = channels[0].horizontal.size();
    Rows rows;
    for (size_t y = 0; y < side; y += row_step) {
        std::vector<double>& row = rows.emplace_back(side);
        for (const kernel::Channel& channel : channels)
            for (size_t x = 0; x < side; ++x)
                row[x] += (channel.horizontal[x] * channel.vertical[y]).real();
    }
    return rows;
}

/// The channels end on a square. A row stops short of its corners only where they hold next to nothing.
void trim_corners(Rows& rows) {
    const double negligible = kernel::invisible_tail / 10 * std::abs(rows[0][0]);
    for (std::vector<double>& row : rows)
        while (!row.empty() && std::abs(row.back()) < negligible)
            row.pop_back();
}

double total_of(const Rows& rows) {
    double total = 0;
    for (size_t y = 0; y < rows.size(); ++y)
        for (size_t x = 0; x < rows[y].size(); ++x)
            total += rows[y][x] * (x == 0 ? 1 : 2) * (y == 0 ? 1 : 2);
    return total;
}

} // namespace

gpu::DirectTaps tabulate_directly(const std::vector<kernel::Channel>& channels, int row_step) {
    Rows rows = add_up(channels, size_t(row_step));
    trim_corners(rows);
    const double total = total_of(rows);
    const auto tap = [&](size_t x, int y) {
        const auto row = size_t(std::abs(y));
        return row < rows.size() && x < rows[row].size() ? rows[row][x] / total : 0;
    };
    gpu::DirectTaps table{};
    for (int y = 0; y < int(rows.size()) - 1 + gpu::QUADRANT; ++y) {
        gpu::DirectRow& row = table.rows[y];
        for (size_t x = 0; x <= gpu::DIRECT_REACH; ++x) {
            // These are the taps from this row to the block's four, from its last to its first.
            const std::array to{tap(x, y - 1), tap(x, y), tap(x, y + 1), tap(x, y + 2)};
            row.taps[x] = {float(to[1] + to[2]), float(to[0] + to[3]), float(to[1] - to[2]), float(to[0] - to[3])};
            if (std::any_of(to.begin(), to.end(), [](double value) { return value != 0; }))
                row.reach = int(x);
        }
    }
    return table;
}

} // namespace phasor::effect
