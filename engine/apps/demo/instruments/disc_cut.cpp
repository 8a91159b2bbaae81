#include "apps/demo/instruments/disc_cut.h"

#include "core/kernel/aberration.h"

#include <algorithm>
#include <span>

namespace phasor::demo {
namespace {

/// A disc is at least this many times as bright as its ground, and this many pixels in radius.
constexpr double least_contrast = 1.5;
constexpr int least_radius = 3;
/// Of the radius. A disc is scaled by what lies within this, clear of its rim.
constexpr double interior = 0.8;

io::Plane brightness_of(const io::Image& picture) {
    io::Plane plane(picture.width, picture.height);
    for (size_t i = 0; i < plane.values.size(); ++i)
        plane.values[i] = (picture.values[4 * i] + picture.values[4 * i + 1] + picture.values[4 * i + 2]) / 3;
    return plane;
}

double quantile(std::vector<float> values, double share) {
    const auto at = values.begin() + ptrdiff_t(share * double(values.size() - 1));
    std::nth_element(values.begin(), at, values.end());
    return *at;
}

/// The pixel with the most light over the ground, where farther ones count for less.
glm::ivec2 find_seed(const io::Plane& light, glm::ivec2 pixel, double ground) {
    const double falloff = std::min(light.width, light.height) / 16.0;
    glm::ivec2 seed = pixel;
    double best = 0;
    for (int y = 0; y < light.height; ++y)
        for (int x = 0; x < light.width; ++x) {
            const glm::dvec2 away = glm::dvec2(glm::ivec2(x, y) - pixel) / falloff;
            if (const double score = (*light.at(x, y) - ground) / (1 + glm::dot(away, away)); score > best) {
                best = score;
                seed = {x, y};
            }
        }
    return seed;
}

struct Box {
    glm::ivec2 first, last;
};

/// Of the pixels above `threshold` that join up with the seed.
Box flood(io::Plane light, glm::ivec2 seed, double threshold) {
    Box box{seed, seed};
    for (std::vector pending{seed}; !pending.empty();) {
        const glm::ivec2 at = pending.back();
        pending.pop_back();
        if (!light.holds(at.x, at.y) || !(*light.at(at.x, at.y) > threshold))
            continue;
        *light.at(at.x, at.y) = -INFINITY;
        box = {glm::min(box.first, at), glm::max(box.last, at)};
        pending.insert(pending.end(), {{at.x - 1, at.y}, {at.x + 1, at.y}, {at.x, at.y - 1}, {at.x, at.y + 1}});
    }
    return box;
}

/// Where the row rises through `level`, going from `from` towards `to`.
std::optional<double> find_crossing(std::span<const double> row, int from, int to, double level) {
    const int step = to > from ? 1 : -1;
    for (int x = from; x != to; x += step) {
        const int next = x + step;
        if (row[size_t(x)] < level && row[size_t(next)] >= level)
            return x + step * (level - row[size_t(x)]) / (row[size_t(next)] - row[size_t(x)]);
    }
    return std::nullopt;
}

/// What the row must be multiplied by to have the design's mean inside the disc.
double scale_to_design(std::span<const double> row, const DiscCut& cut, const std::function<double(double)>& design) {
    double designed = 0;
    double measured = 0;
    for (size_t x = 0; x < row.size(); ++x)
        if (const double place = (double(x) - cut.centre.x) / cut.radius; std::abs(place) < interior) {
            designed += design(place);
            measured += row[x];
        }
    return designed / measured;
}

/// The cosine between the row and the design, a little past the rim.
double likeness(std::span<const double> row, const DiscCut& cut, const std::function<double(double)>& design) {
    constexpr double compared = 1.2;
    double product = 0, designed = 0, measured = 0;
    for (size_t x = 0; x < row.size(); ++x)
        if (const double place = (double(x) - cut.centre.x) / cut.radius; std::abs(place) < compared) {
            const double wanted = design(place);
            product += wanted * row[x];
            designed += wanted * wanted;
            measured += row[x] * row[x];
        }
    return product / std::sqrt(designed * measured);
}

/// `bright` reaches to where the row falls through half of its peak. That is the rim, or a dip within the disc. So this
/// tries each place where the design does the same, and keeps the radius at which the two are most alike.
double likely_radius(std::span<const double> row, const DiscCut& bright, const std::function<double(double)>& design) {
    constexpr int steps = 100;
    std::vector<double> levels(size_t(cut_reach * steps));
    for (size_t i = 0; i < levels.size(); ++i)
        levels[i] = design(double(i) / steps);
    const double half = std::ranges::max(levels) / 2;
    double radius = bright.radius, best = 0;
    for (size_t i = 1; i < levels.size(); ++i) {
        if (levels[i - 1] < half || levels[i] >= half)
            continue;
        const DiscCut tried{bright.centre, bright.radius * steps / double(i)};
        if (const double score = likeness(row, tried, design); score > best) {
            best = score;
            radius = tried.radius;
        }
    }
    return radius;
}

} // namespace

std::function<double(double)> designed_profile(const std::optional<kernel::Kernel>& kernel) {
    if (!kernel)
        return [](double place) { return std::abs(place) <= 1 ? 1.0 : 0.0; };
    return [kernel = *kernel, shape = kernel::measure_shape(*kernel)](double place) {
        return kernel(std::abs(place) * shape.half_radius) / shape.level;
    };
}

std::optional<DiscCut> cut_disc(const io::Image& picture, glm::ivec2 pixel,
                                const std::function<double(double)>& design) {
    const io::Plane light = brightness_of(picture);
    // Rings swing to both sides of the ground, and discs only raise it.
    const double ground = quantile(light.values, 0.4);
    const glm::ivec2 seed = find_seed(light, pixel, ground);
    const double peak = *light.at(seed.x, seed.y);
    if (!(peak > least_contrast * ground && peak > 0))
        return std::nullopt;
    const auto [first, last] = flood(light, seed, (ground + peak) / 2);
    const glm::ivec2 size = last - first + 1;
    if (std::min(size.x, size.y) < 2 * least_radius || first.x == 0 || last.x == light.width - 1)
        return std::nullopt;

    const int middle = (first.y + last.y) / 2;
    std::vector<double> row(light.at(0, middle), light.at(0, middle) + light.width);
    for (double& value : row)
        value -= ground;
    DiscCut cut{{(first.x + last.x) / 2.0, middle}, size.x / 2.0};
    cut.radius = likely_radius(row, cut, design);
    const int outside = int(std::ceil(1.5 * cut.radius));
    // The level and the radius each depend on the other, and settle in a few steps.
    double scale = 0;
    for (int step = 0; step < 4; ++step) {
        scale = scale_to_design(row, cut, design);
        const int centre = int(cut.centre.x);
        const auto left = find_crossing(row, std::max(centre - outside, 0), centre, 0.5 / scale);
        const auto right = find_crossing(row, std::min(centre + outside, light.width - 1), centre, 0.5 / scale);
        if (!(scale > 0) || !left || !right)
            return std::nullopt;
        cut.centre.x = (*left + *right) / 2;
        cut.radius = (*right - *left) / 2;
    }
    for (size_t x = 0; x < row.size(); ++x)
        if (const double place = (double(x) - cut.centre.x) / cut.radius; std::abs(place) <= cut_reach)
            cut.points.emplace_back(place, row[x] * scale);
    return cut;
}

DiscReading read_disc(const io::Image& picture, glm::ivec2 pixel, const std::optional<kernel::Kernel>& kernel,
                      double bias) {
    const auto plain = designed_profile(kernel);
    DiscReading best{plain};
    double least_error = INFINITY;
    for (const double own : bias == 0 ? std::vector{0.0} : std::vector{bias, -bias}) {
        const auto over = [=](double level) {
            return [=](double place) { return plain(place) * (1 + own * kernel::rimness(place * place)) / level; };
        };
        // A cut finds the radius where the rim falls through a half.
        const double rim = 1 + own, peak = 1 + std::abs(own);
        DiscReading tried{over(peak), cut_disc(picture, pixel, over(rim))};
        if (!tried.cut)
            continue;
        double error = 0;
        for (glm::dvec2& point : tried.cut->points) {
            point.y *= rim / peak;
            error += std::abs(point.y - tried.design(point.x)) / double(tried.cut->points.size());
        }
        if (error < least_error) {
            least_error = error;
            best = std::move(tried);
        }
    }
    return best;
}

} // namespace phasor::demo
