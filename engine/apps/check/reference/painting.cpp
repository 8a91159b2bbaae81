#include "apps/check/reference/painting.h"

namespace phasor::reference {

io::Image paint(int width, int height, const std::function<Rgba(int, int)>& colour) {
    io::Image image(width, height);
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x)
            std::ranges::copy(colour(x, y), image.at(x, y));
    return image;
}

io::Plane plane(int width, int height, const std::function<float(int, int)>& value) {
    io::Plane result(width, height);
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x)
            *result.at(x, y) = value(x, y);
    return result;
}

io::Image noise(int width, int height, uint32_t seed) {
    std::mt19937 generator(seed);
    std::uniform_real_distribution<float> unit;
    return paint(width, height, [&](int, int) { return Rgba{unit(generator), unit(generator), unit(generator), 1}; });
}

io::Plane random_radii(int width, int height, float largest, uint32_t seed) {
    std::mt19937 generator(seed);
    const auto spread = [&] { return std::uniform_real_distribution<float>(-1, 1)(generator); };
    io::Plane radii(width, height, largest / 2);
    for (int shape = 0; shape < 24; ++shape) {
        const std::array box{spread(), spread(), spread() / 3, spread() / 3, std::pow(spread(), 3.0f), spread() / 4};
        for (int y = 0; y < height; ++y)
            for (int x = 0; x < width; ++x) {
                const float u = 2 * float(x) / float(width) - 1 - box[0];
                const float v = 2 * float(y) / float(height) - 1 - box[1];
                if (std::abs(u + v / 3) < std::abs(box[2]) && std::abs(v) < std::abs(box[3]))
                    *radii.at(x, y) = shape % 6 == 0 ? 0 : largest * (box[4] + box[5] * u);
            }
    }
    return radii;
}

Spot measure_spot(const io::Image& image, float ground, int x, int y, int range) {
    Spot spot;
    for (int v = std::max(y - range, 0); v <= std::min(y + range, image.height - 1); ++v)
        for (int u = std::max(x - range, 0); u <= std::min(x + range, image.width - 1); ++u) {
            const double value = image.at(u, v)[1] - ground;
            spot = {spot.energy + value, spot.x + value * u, spot.y + value * v, spot.radius_x + value * u * u,
                    spot.radius_y + value * v * v};
        }
    spot.x /= spot.energy;
    spot.y /= spot.energy;
    spot.radius_x = 2 * std::sqrt(std::max(spot.radius_x / spot.energy - spot.x * spot.x, 0.0));
    spot.radius_y = 2 * std::sqrt(std::max(spot.radius_y / spot.energy - spot.y * spot.y, 0.0));
    return spot;
}

double largest_difference(const io::Image& a, const io::Image& b) {
    double largest = 0;
    for (size_t i = 0; i < a.values.size() && !std::isnan(largest); ++i)
        if (const double difference = std::abs(a.values[i] - b.values.at(i)); i % 4 != 3 && !(difference <= largest))
            largest = difference;
    return largest;
}

double mean_difference(const io::Image& a, const io::Image& b) {
    double sum = 0;
    for (size_t i = 0; i < a.values.size(); ++i)
        sum += i % 4 != 3 ? std::abs(a.values[i] - b.values.at(i)) : 0;
    return sum / (0.75 * double(a.values.size()));
}

} // namespace phasor::reference
