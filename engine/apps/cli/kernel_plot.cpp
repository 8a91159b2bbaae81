#include "apps/cli/kernel_plot.h"

#include <stb/stb_easy_font.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace phasor::io {
namespace {

using Colour = std::array<float, 3>;
constexpr Colour ink{0.02f, 0.02f, 0.03f};
constexpr Colour grid{0.8f, 0.8f, 0.82f};
constexpr std::array<Colour, 6> palette{{{0.01f, 0.15f, 0.6f},
                                         {0.8f, 0.18f, 0.01f},
                                         {0.01f, 0.35f, 0.1f},
                                         {0.4f, 0.05f, 0.45f},
                                         {0.25f, 0.25f, 0.25f},
                                         {0.6f, 0.45f, 0}}};

void blend(Image& image, int x, int y, const Colour& colour, double cover) {
    if (x >= 0 && y >= 0 && x < image.width && y < image.height)
        for (size_t c = 0; c < 3; ++c)
            image.at(x, y)[c] = std::lerp(image.at(x, y)[c], colour[c], float(std::clamp(cover, 0.0, 1.0)));
}

void draw_line(Image& image, double x0, double y0, double x1, double y1, const Colour& colour, double radius) {
    const double square = std::max(std::pow(x1 - x0, 2) + std::pow(y1 - y0, 2), 1e-9);
    const int margin = int(radius) + 2;
    for (int y = int(std::min(y0, y1)) - margin; y <= int(std::max(y0, y1)) + margin; ++y)
        for (int x = int(std::min(x0, x1)) - margin; x <= int(std::max(x0, x1)) + margin; ++x) {
            const double t = std::clamp(((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / square, 0.0, 1.0);
            blend(image, x, y, colour, radius + 0.5 - std::hypot(x - std::lerp(x0, x1, t), y - std::lerp(y0, y1, t)));
        }
}

/// `align` is 0 for text that starts at x, and 1 for text that ends there.
void draw_text(Image& image, double x, double y, std::string text, const Colour& colour, double align, int scale = 1) {
    struct Vertex {
        float x, y, z;
        uint32_t colour;
    };
    std::vector<Vertex> vertices(64 * text.size() + 4);
    const int quads =
        stb_easy_font_print(0, 0, text.data(), nullptr, vertices.data(), int(vertices.size() * sizeof(Vertex)));
    const int left = int(x - align * scale * stb_easy_font_width(text.data()));
    for (size_t i = 0; i < 4 * size_t(quads); i += 4)
        for (int v = int(vertices[i].y) * scale; v < int(vertices[i + 2].y) * scale; ++v)
            for (int u = int(vertices[i].x) * scale; u < int(vertices[i + 2].x) * scale; ++u)
                blend(image, left + u, int(y) + v, colour, 1);
}

std::string spell(double value) {
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), "%.4g", value);
    return text.data();
}

/// A range that ends on round numbers, as a count of steps.
struct Axis {
    Axis(const Chart& chart, size_t index) {
        double low = 1e300;
        double high = -1e300;
        for (const Series& series : chart.series)
            for (const auto& point : series.points) {
                low = std::min(low, point[index]);
                high = std::max(high, point[index]);
            }
        const double rough = std::max(high - low, 1e-12) / 7;
        const double decade = std::pow(10, std::floor(std::log10(rough)));
        step = decade * (rough > 5 * decade ? 10 : rough > 2 * decade ? 5 : 2);
        first = std::floor(low / step);
        count = std::max(1, int(std::ceil(high / step - 1e-9) - first));
    }
    double fraction(double value) const { return (value / step - first) / count; }
    double step, first;
    int count;
};

void draw_chart(Image& image, int offset, const Chart& chart) {
    const double left = offset + 60;
    const double right = offset + chart_width - 20;
    const double top = 56;
    const double bottom = chart_height - 44;
    const Axis across(chart, 0);
    const Axis up(chart, 1);
    for (int i = 0; i <= across.count; ++i) {
        const double x = std::round(std::lerp(left, right, double(i) / across.count));
        draw_line(image, x, top, x, bottom, grid, 0.5);
        draw_text(image, x, bottom + 8, spell((across.first + i) * across.step), ink, 0.5);
    }
    for (int i = 0; i <= up.count; ++i) {
        const double y = std::round(std::lerp(bottom, top, double(i) / up.count));
        draw_line(image, left, y, right, y, grid, 0.5);
        draw_text(image, left - 6, y - 3, spell((up.first + i) * up.step), ink, 1);
    }
    draw_text(image, left, 10, chart.title, ink, 0, 2);
    draw_text(image, (left + right) / 2, bottom + 26, chart.x_label, ink, 0.5);
    double legend = left;
    for (size_t s = 0; s < chart.series.size(); ++s) {
        const Series& series = chart.series[s];
        const Colour& colour = palette[s % palette.size()];
        draw_text(image, legend, 38, series.label, colour, 0);
        legend += 6 * double(series.label.size()) + 14;
        const auto x = [&](size_t i) { return std::lerp(left, right, across.fraction(series.points[i][0])); };
        const auto y = [&](size_t i) { return std::lerp(bottom, top, up.fraction(series.points[i][1])); };
        for (size_t i = 0; i < series.points.size(); ++i) {
            draw_line(image, x(i - (i > 0)), y(i - (i > 0)), x(i), y(i), colour, 0.9);
            if (chart.mark_points)
                draw_line(image, x(i), y(i), x(i), y(i), colour, 3.5);
        }
    }
}

Image canvas_with(const std::vector<Chart>& charts, int extra_width) {
    Image image(chart_width * int(charts.size()) + extra_width, chart_height, 1);
    image.has_alpha = false;
    for (size_t i = 0; i < charts.size(); ++i)
        draw_chart(image, chart_width * int(i), charts[i]);
    return image;
}

} // namespace

Image draw_charts(const std::vector<Chart>& charts) {
    return canvas_with(charts, 0);
}

std::array<float, 3> kernel_colour(double value) {
    const auto v = float(0.7 * std::abs(value));
    return value >= 0 ? Colour{v, v, v} : Colour{0, v, 4 * v};
}

Image plot_kernel(const KernelFile& file) {
    constexpr double extent = 2.5;
    const kernel::Kernel& kernel = file.kernel;
    Chart profile{
        "Profile, " + std::to_string(kernel.components.size()) + " components", "r", {{"kernel"}, {"target"}}};
    Chart error{
        "Error, ripple " + spell(design::measure(kernel, file.profile).ripple), "r", {{"stop band"}, {"pass band"}}};
    for (int i = 0; i <= 1000; ++i) {
        const double r = extent * i / 1000;
        profile.series[0].points.push_back({r, kernel(r)});
        if (r <= 1) {
            profile.series[1].points.push_back({r, file.profile(r)});
            error.series[1].points.push_back({r, kernel(r) - file.profile(r)});
        } else if (r >= 1 + kernel.transition) {
            error.series[0].points.push_back({r, kernel(r)});
        }
    }
    Image image = canvas_with({profile, error}, chart_height);
    constexpr int half = chart_height / 2;
    for (int y = -half; y < half; ++y)
        for (int x = -half; x < half; ++x)
            blend(image, image.width - half + x, half + y,
                  kernel_colour(kernel(std::hypot(x + 0.5, y + 0.5) * extent / half)), 1);
    return image;
}

} // namespace phasor::io
