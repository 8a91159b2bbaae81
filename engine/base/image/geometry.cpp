#include "base/image/geometry.h"

#include <stdexcept>

namespace phasor::io {
namespace {

/// With alpha, what lies outside is clear. Without, it is either light on black, or a crop of an opaque frame, whose
/// edge is better repeated.
bool is_element(const Image& image) {
    int black = 0;
    int count = 0;
    for (int y = 0; y < image.height; ++y)
        for (int x = 0; x < image.width; x += y == 0 || y == image.height - 1 ? 1 : std::max(image.width - 1, 1)) {
            black += std::all_of(image.at(x, y), image.at(x, y) + 3, [](float value) { return value == 0; });
            ++count;
        }
    return image.has_alpha || 2 * black > count;
}

} // namespace

Window unite(const Window& a, const Window& b) {
    const int left = std::min(a.x, b.x);
    const int top = std::min(a.y, b.y);
    const int64_t width = std::max(int64_t{a.x} + a.width, int64_t{b.x} + b.width) - left;
    const int64_t height = std::max(int64_t{a.y} + a.height, int64_t{b.y} + b.height) - top;
    if (std::max(width, height) > max_side)
        throw std::runtime_error("has windows that span " + std::to_string(width) + "x" + std::to_string(height) +
                                 ", and the limit is 16384 px a side");
    return {left, top, int(width), int(height)};
}

Window checked_growth(const Window& data, const Window& window) {
    const auto area = [](const Window& one) { return int64_t{one.width} * one.height; };
    if (area(window) > std::max(int64_t{8192} * 8192, 16 * area(data)))
        throw std::runtime_error(
            "has a frame of " + std::to_string(window.width) + "x" + std::to_string(window.height) +
            " pixels that its data hardly fills; the limit is 8192x8192, or 16 times the data window");
    return window;
}

Window working_window(const Image& image) {
    return is_element(image) ? checked_growth(image.data_window(), unite(image.data_window(), image.display))
                             : image.data_window();
}

Image resize_by_area(const Image& from, int width, int height) {
    const auto span = [](int index, int count, int old_count) {
        const int first = int(int64_t{index} * old_count / count);
        return std::array{first, std::max(int((int64_t{index} + 1) * old_count / count), first + 1)};
    };
    Image to(width, height);
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x) {
            const auto [left, right] = span(x, width, from.width);
            const auto [top, bottom] = span(y, height, from.height);
            const float share = 1 / float((right - left) * (bottom - top));
            for (int v = top; v < bottom; ++v)
                for (int u = left; u < right; ++u)
                    for (int c = 0; c < 4; ++c)
                        to.at(x, y)[c] += std::isfinite(from.at(u, v)[c]) ? share * from.at(u, v)[c] : 0;
        }
    return to;
}

} // namespace phasor::io
