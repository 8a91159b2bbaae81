#include "files/depth/guide.h"

#include "base/image/geometry.h"

#include <queue>

namespace phasor::io {
namespace {

/// What a pixel of distance costs. Where there is no edge, this makes two values meet half-way. If it were larger, they
/// would meet there across faint edges too.
constexpr float cost_of_a_pixel = 1e-3f;

/// What a step through an ordinary surface's texture costs at most, on average.
constexpr float cost_of_texture = 1e-3f;

float median_of(std::vector<float>& values) {
    const auto middle = values.begin() + std::ptrdiff_t(values.size() / 2);
    std::nth_element(values.begin(), middle, values.end());
    return values.empty() ? 0 : *middle;
}

/// The median step between neighbours round a pixel. An outline nearby does not raise it.
float roughness_at(const Image& guide, int x, int y) {
    constexpr int reach = 2;
    std::vector<float> steps;
    for (int v = std::max(y - reach, 0); v <= std::min(y + reach, guide.height - 2); ++v)
        for (int u = std::max(x - reach, 0); u <= std::min(x + reach, guide.width - 2); ++u)
            steps.push_back(colour_step(guide.at(u, v), guide.at(u + 1, v)) +
                            colour_step(guide.at(u, v), guide.at(u, v + 1)));
    return median_of(steps);
}

bool is_busy_round(const Image& guide, int x, int y, int reach) {
    for (const int v : {y - reach, y + reach})
        for (const int u : {x - reach, x + reach})
            if (roughness_at(guide, u, v) > cost_of_texture)
                return true;
    return false;
}

} // namespace

Image make_guide(const Image& picture, int width, int height) {
    Image guide = resize_by_area(picture, width, height);
    // The mean of roots, so that a few bright lights do not darken the rest.
    double roots = 0;
    for (size_t i = 1; i < guide.values.size(); i += 4)
        roots += std::sqrt(std::max(guide.values[i], 0.0f));
    const double mean = std::pow(roots / width / height, 2);
    const auto knee = float(std::max(4 * mean, 1e-20));
    for (size_t i = 0; i < guide.values.size(); ++i)
        if (const float light = std::max(guide.values[i], 0.0f); i % 4 != 3)
            guide.values[i] = std::sqrt(light / (light + knee));
    return guide;
}

float colour_step(const float* a, const float* b) {
    float sum = 0;
    for (int c = 0; c < 4; ++c)
        sum += (a[c] - b[c]) * (a[c] - b[c]);
    return sum;
}

// A value that has leaked into a busy ground is in the minority there.
void remove_crumbs(Plane& values, const Plane& soft, const Image& guide) {
    constexpr int reach = 5;
    const Plane before = values;
    std::vector<float> round;
    for (int y = reach; y < values.height - reach; ++y)
        for (int x = reach; x < values.width - reach; ++x) {
            if (*before.at(x, y) == *soft.at(x, y) || !is_busy_round(guide, x, y, reach))
                continue;
            round.clear();
            for (int v = y - reach; v <= y + reach; ++v)
                round.insert(round.end(), before.at(x - reach, v), before.at(x + reach, v) + 1);
            const float median = median_of(round);
            if (std::abs(median - *soft.at(x, y)) < std::abs(*before.at(x, y) - *soft.at(x, y)))
                *values.at(x, y) = median;
        }
}

// By Dijkstra's algorithm. Steps are squared, so that one edge costs more than a stretch of texture. A value from a
// busy surface pays less for each, or a plain neighbour would flood every patch of it that has a like colour.
void spread_values(Plane& values, Plane doubt, const Image& guide) {
    using Arrival = std::tuple<float, int, int>;
    std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> queue;
    Plane discounts(values.width, values.height); // Zero until it is known.
    const auto pass_on = [&](int x, int y) {
        for (int v = std::max(y - 1, 0); v <= std::min(y + 1, values.height - 1); ++v)
            for (int u = std::max(x - 1, 0); u <= std::min(x + 1, values.width - 1); ++u) {
                if (*doubt.at(u, v) <= *doubt.at(x, y))
                    continue;
                const float length = u != x && v != y ? 1.414f : 1;
                float& discount = *discounts.at(x, y);
                if (discount == 0)
                    discount = cost_of_texture / std::max(roughness_at(guide, x, y), cost_of_texture);
                const float cost =
                    *doubt.at(x, y) + length * cost_of_a_pixel + discount * colour_step(guide.at(x, y), guide.at(u, v));
                if (cost < *doubt.at(u, v)) {
                    *doubt.at(u, v) = cost;
                    *values.at(u, v) = *values.at(x, y);
                    *discounts.at(u, v) = discount;
                    queue.emplace(cost, u, v);
                }
            }
    };
    for (int y = 0; y < values.height; ++y)
        for (int x = 0; x < values.width; ++x)
            if (const float own = *doubt.at(x, y); own == 0)
                pass_on(x, y);
            else if (std::isfinite(own))
                queue.emplace(own, x, y);
    while (!queue.empty()) {
        const auto [cost, x, y] = queue.top();
        queue.pop();
        if (cost == *doubt.at(x, y))
            pass_on(x, y);
    }
}

} // namespace phasor::io
