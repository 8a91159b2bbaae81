#include "files/depth/guide.h"

#include "base/image/geometry.h"

#include <queue>

namespace phasor::io {
namespace {

/// What a pixel of distance costs. Where there is no edge, this makes two values meet half-way. If it were larger, they
/// would meet there across faint edges too.
constexpr float cost_of_a_pixel = 1e-3f;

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

// By Dijkstra's algorithm. Steps are squared, so that one edge costs more than a stretch of texture.
void spread_values(Plane& values, Plane doubt, const Image& guide) {
    using Arrival = std::tuple<float, int, int>;
    std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> queue;
    const auto pass_on = [&](int x, int y) {
        for (int v = std::max(y - 1, 0); v <= std::min(y + 1, values.height - 1); ++v)
            for (int u = std::max(x - 1, 0); u <= std::min(x + 1, values.width - 1); ++u) {
                if (*doubt.at(u, v) <= *doubt.at(x, y))
                    continue;
                const float length = u != x && v != y ? 1.414f : 1;
                const float cost =
                    *doubt.at(x, y) + length * cost_of_a_pixel + colour_step(guide.at(x, y), guide.at(u, v));
                if (cost < *doubt.at(u, v)) {
                    *doubt.at(u, v) = cost;
                    *values.at(u, v) = *values.at(x, y);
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
