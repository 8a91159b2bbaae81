#include "files/depth/depth_repair.h"

#include "files/depth/guide.h"

namespace phasor::io {
namespace {

/// Zeros are sky if some lie farther than this share of the shorter side from any reading. A sensor's holes, and the
/// frame that it leaves round a map, are thinner.
constexpr float thickest_hole = 0.125f;

using Place = std::array<int, 2>;
constexpr std::array<Place, 4> sides{{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}};

/// Numbers pixels by their steps from those in `front`, as far as it meets zeros of the map. The rest stay -1.
Plane steps_through_zeros(const Plane& map, std::vector<Place> front) {
    Plane steps(map.width, map.height, -1);
    for (const auto& [x, y] : front)
        *steps.at(x, y) = 0;
    for (size_t next = 0; next < front.size(); ++next) {
        const auto [x, y] = front[next];
        for (const auto& [dx, dy] : sides)
            if (map.holds(x + dx, y + dy) && *map.at(x + dx, y + dy) == 0 && *steps.at(x + dx, y + dy) < 0) {
                *steps.at(x + dx, y + dy) = *steps.at(x, y) + 1;
                front.push_back({x + dx, y + dy});
            }
    }
    return steps;
}

template <typename Test>
std::vector<Place> places_where(const Plane& plane, Test test) {
    std::vector<Place> places;
    for (int y = 0; y < plane.height; ++y)
        for (int x = 0; x < plane.width; ++x)
            if (test(*plane.at(x, y)))
                places.push_back({x, y});
    return places;
}

/// Gaps in leaves have edges of the picture nearly all round them. A sensor's holes have one on a side at most.
bool are_outlined(const std::vector<Place>& zeros, const Plane& map, const Image& picture) {
    constexpr float visible_step = 0.01f;
    const Image guide = make_guide(picture, map.width, map.height);
    size_t outline = 0;
    size_t on_edges = 0;
    for (const auto& [x, y] : zeros)
        for (const auto& [dx, dy] : sides)
            if (map.holds(x + 2 * dx, y + 2 * dy) && *map.at(x + dx, y + dy) != 0) {
                const float* beside = guide.at(x + dx, y + dy);
                ++outline;
                on_edges += colour_step(guide.at(x, y), beside) >
                            visible_step + colour_step(beside, guide.at(x + 2 * dx, y + 2 * dy));
            }
    return 5 * on_edges > 3 * outline;
}

/// An estimator's disparity runs down to zero for what is farthest. A reading that is missing breaks off.
bool fades_to_zero(const std::vector<Place>& zeros, const Plane& map) {
    constexpr double next_to_nothing = 0.03;
    double sum = 0;
    double count = 0;
    for (const auto& [x, y] : zeros)
        for (const auto& [dx, dy] : sides)
            if (map.holds(x + dx, y + dy) && *map.at(x + dx, y + dy) != 0) {
                sum += *map.at(x + dx, y + dy);
                ++count;
            }
    return sum < count * next_to_nothing * std::ranges::max(map.values);
}

/// One sweep of fill_holes(), along rows or columns.
void fill_lines(Plane& map, bool rows) {
    const int length = rows ? map.width : map.height;
    for (int line = 0; line < (rows ? map.height : map.width); ++line) {
        const auto at = [&](int i) -> float& { return rows ? *map.at(i, line) : *map.at(line, i); };
        for (int start = 0; start < length; ++start) {
            int end = start;
            while (end < length && !std::isfinite(at(end)))
                ++end;
            const float farther = std::min(start > 0 ? at(start - 1) : INFINITY, end < length ? at(end) : INFINITY);
            for (; start < end; ++start)
                at(start) = farther;
        }
    }
}

} // namespace

void fill_holes(Plane& disparity) {
    fill_lines(disparity, true);
    fill_lines(disparity, false);
}

void fill_unknown(Plane& map, const Image& picture) {
    Plane doubt(map.width, map.height);
    std::ranges::transform(map.values, doubt.values.begin(),
                           [](float value) { return std::isnan(value) ? INFINITY : 0; });
    spread_values(map, std::move(doubt), make_guide(picture, map.width, map.height));
}

bool forget_missing_readings(Plane& map, const Image& picture, const DepthSource& source) {
    if (std::ranges::count(map.values, 0.0f) == 0)
        return false;
    const Plane from_reading = steps_through_zeros(map, places_where(map, [](float value) { return value != 0; }));
    const float thickest = thickest_hole * float(std::min(map.width, map.height));
    const std::vector<Place> deep =
        places_where(from_reading, [&](float steps) { return steps > thickest || steps < 0; });
    const Plane from_sky = steps_through_zeros(map, deep);
    std::vector<Place> holes = places_where(map, [](float value) { return value == 0; });
    std::erase_if(holes, [&](const Place& place) { return *from_sky.at(place[0], place[1]) >= 0; });
    // Zero is a true disparity, and a map of distances that has a sky may show more of it through gaps.
    const bool may_be_sky = source.kind == DepthKind::disparity || !deep.empty();
    if (holes.empty() || (source.kind == DepthKind::disparity && fades_to_zero(holes, map)) ||
        (may_be_sky && are_outlined(holes, map, picture)))
        return false;
    for (const auto& [x, y] : holes)
        *map.at(x, y) = NAN;
    return true;
}

// Wherever alpha falls from one pixel to the next, the depth either falls with it or does not.
bool divide_by_alpha(Plane& map, const Image& picture) {
    constexpr float least_alpha = 0.02f;
    constexpr float clear_fall = 0.85f;
    constexpr float same_ratio = 0.05f;
    size_t with_alpha = 0;
    size_t falls = 0;
    for (int y = 0; y < map.height; ++y)
        for (int x = 0; x < map.width; ++x) {
            const float alpha = picture.at(x, y)[3];
            if (!(alpha > least_alpha && alpha < clear_fall))
                continue;
            for (const auto& [dx, dy] : sides)
                if (map.holds(x + dx, y + dy) && alpha < clear_fall * picture.at(x + dx, y + dy)[3]) {
                    const float ratio = *map.at(x, y) / *map.at(x + dx, y + dy) * picture.at(x + dx, y + dy)[3] / alpha;
                    ++falls;
                    with_alpha += std::abs(ratio - 1) < same_ratio;
                }
        }
    if (2 * with_alpha <= falls)
        return false;
    for (size_t i = 0; i < map.values.size(); ++i)
        if (const float alpha = picture.values[4 * i + 3]; alpha > 0 && alpha < 1)
            map.values[i] /= alpha;
    return true;
}

} // namespace phasor::io
