#include "files/depth/outlines.h"

namespace phasor::io {
namespace {

constexpr int widest_outline = 6;
/// The colour has settled where it changes by less than this share of its steepest change.
constexpr float settled_slope = 0.1f;

/// Counts how many pixels after (x, y), in the direction (dx, dy), still belong to the outline that lies there.
int soft_pixels(const Image& guide, int x, int y, int dx, int dy) {
    const auto colour = [&](int i) {
        return guide.at(std::clamp(x + i * dx, 0, guide.width - 1), std::clamp(y + i * dy, 0, guide.height - 1));
    };
    // Only the change from the near colour towards the far one counts, and not the texture on either.
    const auto slope = [&](int i) {
        float along = 0;
        for (int c = 0; c < 4; ++c)
            along += (colour(i + 1)[c] - colour(i)[c]) * (colour(2)[c] - colour(-1)[c]);
        return along;
    };
    float steepest = std::max({slope(-1), slope(0), 0.0f});
    // Nor is a change that the ground itself has farther out.
    float texture = 0;
    for (int i = widest_outline; i < 2 * widest_outline; ++i)
        texture = std::max(texture, std::abs(slope(i)));
    int count = 0;
    while (count < widest_outline && slope(count + 1) > std::max(settled_slope * steepest, texture))
        steepest = std::max(steepest, slope(++count));
    // What goes on changing is a gradient of the background.
    return count < widest_outline ? count : 0;
}

/// Averages the widths that were measured round a pixel. One pixel's own is too noisy, and would make the outline
/// ragged.
class MeanWidths {
public:
    explicit MeanWidths(const Plane& map) : sums_(map.width / square + 1, map.height / square + 1), counts_(sums_) {}

    void add(int x, int y, int width) {
        *sums_.at(x / square, y / square) += float(width);
        *counts_.at(x / square, y / square) += 1;
    }

    /// A width has been added at this pixel.
    int round(int x, int y) const {
        float sum = 0;
        float count = 0;
        for (int v = y / square - 1; v <= y / square + 1; ++v)
            for (int u = x / square - 1; u <= x / square + 1; ++u)
                if (sums_.holds(u, v)) {
                    sum += *sums_.at(u, v);
                    count += *counts_.at(u, v);
                }
        return int(sum / count + rounding);
    }

private:
    static constexpr int square = 12;
    /// Under a half, since texture only ever adds to a width.
    static constexpr float rounding = 0.25f;
    Plane sums_, counts_;
};

} // namespace

void widen_outlines(Plane& map, const Image& guide, const DepthSource& source, float least_step) {
    const Plane before = map;
    const auto is_behind = [&](const Plane& in, int x, int y, float value) {
        return in.holds(x, y) && source.nearness(*in.at(x, y)) < source.nearness(value) - least_step;
    };
    for (const auto& [dx, dy] : {std::pair{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
        std::vector<std::pair<int, int>> outline;
        MeanWidths widths(map);
        for (int y = 0; y < map.height; ++y)
            for (int x = 0; x < map.width; ++x)
                if (is_behind(before, x + dx, y + dy, *before.at(x, y))) {
                    outline.emplace_back(x, y);
                    widths.add(x, y, soft_pixels(guide, x, y, dx, dy));
                }
        for (const auto& [x, y] : outline)
            for (int i = widths.round(x, y); i > 0; --i)
                if (is_behind(map, x + i * dx, y + i * dy, *before.at(x, y)))
                    *map.at(x + i * dx, y + i * dy) = *before.at(x, y);
    }
}

} // namespace phasor::io
