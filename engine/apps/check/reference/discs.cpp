#include "apps/check/reference/discs.h"

#include <numbers>
#include <numeric>

namespace phasor::reference {
namespace {

constexpr int ray_count = 180;
constexpr double step = 0.02;

double sample_green(const io::Image& image, double x, double y) {
    const int left = int(std::floor(x));
    const int top = int(std::floor(y));
    const auto row = [&](int v) {
        return std::lerp(double(image.at(left, v)[1]), double(image.at(left + 1, v)[1]), x - left);
    };
    return std::lerp(row(top), row(top + 1), y - top);
}

} // namespace

DiscFigures measure_disc(const io::Image& image, float ground, int x, int y, double radius) {
    std::vector<std::vector<double>> rays(ray_count);
    std::vector<double> inside;
    for (int ray = 0; ray < ray_count; ++ray) {
        const double angle = 2 * std::numbers::pi * ray / ray_count;
        for (int i = 0; i * step < 1.2 * radius + 8; ++i) {
            rays[size_t(ray)].push_back(
                sample_green(image, x + i * step * std::cos(angle), y + i * step * std::sin(angle)) - ground);
            if (i * step < 0.6 * radius)
                inside.push_back(rays[size_t(ray)].back());
        }
    }
    const auto middle = inside.begin() + std::ssize(inside) / 2;
    std::nth_element(inside.begin(), middle, inside.end());

    struct Outline {
        double mean, wobble;
    };
    const auto outline = [&](double share) {
        std::vector<double> distances;
        for (const std::vector<double>& ray : rays) {
            const auto last =
                std::find_if(ray.rbegin(), ray.rend(), [&](double value) { return value > share * *middle; });
            distances.push_back(double(ray.rend() - last - 1) * step);
        }
        const auto [nearest, farthest] = std::ranges::minmax(distances);
        return Outline{std::accumulate(distances.begin(), distances.end(), 0.0) / ray_count, farthest - nearest};
    };
    return {std::max(outline(0.5).wobble, outline(0.02).wobble), outline(0.1).mean - outline(0.9).mean,
            outline(0.5).mean - radius};
}

io::Image draw_shape(int side, const Shape& shape, double radius, int x, int y, float ground, float energy) {
    const io::Plane open = plane(side, side, [&](int u, int v) { return shape((u - x) / radius, (v - y) / radius); });
    const float level = energy / float(std::ranges::count(open.values, 1.0f));
    return paint(side, side, [&](int u, int v) { return grey(ground + level * *open.at(u, v)); });
}

double overlap(const io::Image& image, const io::Image& drawn) {
    const io::Plane green = plane(drawn.width, drawn.height, [&](int x, int y) { return drawn.at(x, y)[1]; });
    const auto [ground, level] = std::ranges::minmax(green.values);
    double both = 0;
    double either = 0;
    for (size_t i = 0; i < green.values.size(); ++i) {
        const bool is_lit = image.values[4 * i + 1] > (ground + level) / 2;
        both += is_lit && green.values[i] > ground;
        either += is_lit || green.values[i] > ground;
    }
    return both / either;
}

} // namespace phasor::reference
