#include "base/image/deep_image.h"

#include <algorithm>
#include <limits>
#include <span>

namespace phasor::io {
namespace {

using Samples = std::span<const DeepSample>;

/// Samples whose distances differ by less than this ratio belong to one surface.
constexpr float same_surface = 1.02f;
/// What shows through less than this is hidden.
constexpr float least_seen = 1e-3f;
constexpr float infinity = std::numeric_limits<float>::infinity();

/// How much a sample adds to a pixel. Additive light has no alpha, and still counts.
float presence_of(const DeepSample& sample) {
    const auto& [red, green, blue, alpha] = sample.colour;
    return std::max(alpha, std::min((red + green + blue) / 3, 1.0f));
}

DeepSample compose(Samples samples) {
    DeepSample sum{.distance = infinity};
    float most = 0;
    for (const DeepSample& sample : samples) {
        const float seen = 1 - sum.colour[3];
        for (size_t c = 0; c < sum.colour.size(); ++c)
            sum.colour[c] += seen * sample.colour[c];
        if (seen * presence_of(sample) > most) {
            most = seen * presence_of(sample);
            sum.distance = sample.distance;
        }
    }
    return sum;
}

size_t count_visible(Samples samples) {
    size_t count = 0;
    for (float seen = 1; count < samples.size() && seen > least_seen; ++count)
        seen *= 1 - samples[count].colour[3];
    return count;
}

/// How many samples go to the nearer of two groups, so that the groups differ most in blur, which follows 1 / distance.
/// This is Otsu's threshold. It returns 0 if the samples are one surface.
size_t find_split(Samples visible) {
    struct Group {
        double weight = 0;
        double nearness = 0;
    };
    std::vector<Group> before{{}};
    double seen = 1;
    for (const DeepSample& sample : visible) {
        const double weight = seen * presence_of(sample);
        before.push_back({before.back().weight + weight, before.back().nearness + weight / sample.distance});
        seen *= 1 - sample.colour[3];
    }
    size_t best = 0;
    double widest = 0;
    for (size_t count = 1; count < visible.size(); ++count) {
        const Group& front = before[count];
        const Group back{before.back().weight - front.weight, before.back().nearness - front.nearness};
        if (front.weight <= 0 || back.weight <= 0)
            continue;
        const double nearer = front.nearness / front.weight;
        const double farther = back.nearness / back.weight;
        const double spread = front.weight * back.weight * (nearer - farther) * (nearer - farther);
        if (nearer > same_surface * farther && spread > widest) {
            widest = spread;
            best = count;
        }
    }
    return best;
}

void store(const DeepSample& sample, size_t pixel, Image& colour, Plane& depth) {
    std::copy(sample.colour.begin(), sample.colour.end(), &colour.values[4 * pixel]);
    depth.values[pixel] = sample.distance;
}

Samples samples_of(const DeepImage& deep, size_t pixel) {
    const size_t first = pixel == 0 ? 0 : deep.ends[pixel - 1];
    return Samples(deep.samples).subspan(first, deep.ends[pixel] - first);
}

} // namespace

Shot flatten(const DeepImage& deep) {
    Shot shot{deep.blank, Plane(deep.blank.width, deep.blank.height)};
    shot.depth.inherit(deep.blank);
    for (size_t pixel = 0; pixel < deep.ends.size(); ++pixel)
        store(compose(samples_of(deep, pixel)), pixel, shot.colour, shot.depth);
    return shot;
}

Shot split_in_two(const DeepImage& deep) {
    Shot shot = flatten(deep);
    Sheet sheet{deep.blank, shot.depth};
    for (size_t pixel = 0; pixel < deep.ends.size(); ++pixel) {
        const Samples samples = samples_of(deep, pixel);
        size_t visible = count_visible(samples);
        if (const size_t nearer = find_split(samples.first(visible))) {
            store(compose(samples.first(nearer)), pixel, sheet.colour, sheet.depth);
            store(compose(samples.subspan(nearer)), pixel, shot.colour, shot.depth);
            continue;
        }
        while (visible < samples.size() && samples[visible].distance <= same_surface * shot.depth.values[pixel])
            ++visible;
        store(compose(samples.subspan(visible)), pixel, sheet.colour, sheet.depth);
    }
    shot.sheet = std::move(sheet);
    return shot;
}

} // namespace phasor::io
