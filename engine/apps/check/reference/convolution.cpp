#include "apps/check/reference/convolution.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace phasor::reference {

double half_level_radius(const Profile& kernel) {
    double r = 3;
    for (const double step : {1e-2, 1e-4, 1e-6, 1e-8})
        while (kernel(r - step) < 0.5)
            r -= step;
    return r;
}

io::Image convolve_directly(const io::Image& image, const Profile& kernel, double radius) {
    const double pixel = half_level_radius(kernel) / radius;
    const int reach = int(4 / pixel) + 1;
    const int samples = 8 + int(160 * pixel);
    io::Plane quadrant(reach + 1, reach + 1);
    double total = 0;
    for (int y = 0; y <= reach; ++y)
        for (int x = 0; x <= reach; ++x) {
            double sum = 0;
            for (int j = 0; j < samples; ++j)
                for (int i = 0; i < samples; ++i)
                    sum += kernel(pixel * std::hypot(x + (i + 0.5) / samples - 0.5, y + (j + 0.5) / samples - 0.5));
            *quadrant.at(x, y) = float(sum);
            total += sum * (x == 0 ? 1 : 2) * (y == 0 ? 1 : 2);
        }

    io::Image result(image.width, image.height);
    for (int y = 0; y < image.height; ++y)
        for (int x = 0; x < image.width; ++x) {
            std::array<double, 4> sum{};
            for (int j = -reach; j <= reach; ++j)
                for (int i = -reach; i <= reach; ++i) {
                    const float* source =
                        image.at(std::clamp(x + i, 0, image.width - 1), std::clamp(y + j, 0, image.height - 1));
                    for (size_t c = 0; c < 4; ++c)
                        sum[c] += double(*quadrant.at(std::abs(i), std::abs(j))) * source[c];
                }
            for (size_t c = 0; c < 4; ++c)
                result.at(x, y)[c] = float(sum[c] / total);
        }
    return result;
}

io::Plane convolve_with_disc(const io::Image& image, double radius) {
    struct Tap {
        int x, y;
        double weight;
    };
    std::vector<Tap> taps;
    double total = 0;
    const int reach = int(radius) + 1;
    for (int y = -reach; y <= reach; ++y)
        for (int x = -reach; x <= reach; ++x)
            if (const double weight = std::min(radius + 0.5 - std::hypot(x, y), 1.0); weight > 0) {
                taps.push_back({x, y, weight});
                total += weight;
            }
    std::vector<bool> is_lit(size_t(image.height)); // Most rows of a picture of one light can be skipped.
    for (int y = 0; y < image.height; ++y)
        for (int x = 0; x < image.width; ++x)
            is_lit[size_t(y)] = is_lit[size_t(y)] || image.at(x, y)[1] != 0;
    io::Plane result(image.width, image.height);
    for (int y = 0; y < image.height; ++y) {
        std::vector<double> sums(size_t(image.width));
        for (const Tap& tap : taps) {
            const int row = std::clamp(y + tap.y, 0, image.height - 1);
            for (int x = 0, end = is_lit[size_t(row)] ? image.width : 0; x < end; ++x)
                sums[size_t(x)] += tap.weight * image.at(std::clamp(x + tap.x, 0, image.width - 1), row)[1];
        }
        std::ranges::transform(sums, result.at(0, y), [&](double sum) { return float(sum / total); });
    }
    return result;
}

} // namespace phasor::reference
