#include "files/depth/depth_edges.h"

#include "base/image/geometry.h"
#include "files/depth/guide.h"
#include "files/depth/outlines.h"

#include <numeric>

namespace phasor::io {
namespace {

/// Edges are snapped with the longer side at most this long. There a photograph's edges are a pixel or two wide, and
/// its noise has averaged out.
constexpr int working_side = 1536;
/// A ramp is an edge if it rises by this share of the map's range, and is at most this share of the longer side wide.
/// Anything lower hardly changes the blur, and anything wider is a slope of the scene.
constexpr float least_rise = 0.05f;
constexpr float widest_ramp = 0.04f;
/// A ramp ends where its slope falls under this share of its steepest.
constexpr float level_slope = 0.15f;
/// The doubt in a value at the end of a ramp, which fades over half the ramp's width: that of a faint colour edge.
/// Estimators misplace edges, and this lets them move past the ramp. If it were larger, thin things would be lost.
constexpr float doubt_beside_ramp = 0.006f;

Plane nearness_of(Plane map, const DepthSource& source) {
    for (float& value : map.values)
        value = source.nearness(value);
    return map;
}

/// Leaves out the nearest hundredth, since one stray pixel may be very near.
float range_of(const Plane& nearness) {
    std::vector<float> values =
        resize_nearest(nearness, std::min(nearness.width, 251), std::min(nearness.height, 251)).values;
    std::ranges::sort(values);
    const float most = values[values.size() * 99 / 100] - values.front();
    return most > 0 ? most : values.back() - values.front();
}

/// Along a row or a column. Its first and last pixels lie on the two surfaces.
struct Ramp {
    bool across;
    int line, first, last;
    float rise, steepest;
};

void find_ramps_along(const std::vector<float>& values, Ramp where, float least, int widest, std::vector<Ramp>& ramps) {
    const int steps = int(values.size()) - 1;
    const auto slope = [&](int i) { return values[size_t(i) + 1] - values[size_t(i)]; };
    for (int peak = 0; peak < steps; ++peak) {
        const float steepest = std::abs(slope(peak));
        if (!(steepest * float(widest) > least))
            continue;
        const auto share = [&](int i) { return i >= 0 && i < steps ? slope(i) / slope(peak) : 0; };
        const auto belongs = [&](int i) { return share(i) > level_slope && share(i) <= 1; };
        int first = peak;
        int last = peak + 1;
        while (belongs(first - 1) && last - first <= widest)
            --first;
        while (belongs(last) && last - first <= widest)
            ++last;
        if (share(first - 1) > 1 || share(last) > 1)
            continue; // It is the foot of something steeper.
        const float rise = std::abs(values[size_t(last)] - values[size_t(first)]);
        if (rise > least && last - first <= widest)
            ramps.push_back({where.across, where.line, first, last, rise, steepest});
        peak = last - 1;
    }
}

/// `texel` is the width in these pixels of one of the map as it came.
std::vector<Ramp> find_ramps(const Plane& nearness, float texel) {
    constexpr float widest_in_texels = 8;
    const float least = least_rise * range_of(nearness);
    const int widest =
        int(std::max(widest_ramp * float(std::max(nearness.width, nearness.height)), widest_in_texels * texel));
    std::vector<Ramp> ramps;
    for (const bool across : {true, false}) {
        std::vector<float> values(size_t(across ? nearness.width : nearness.height));
        for (int line = 0; line < (across ? nearness.height : nearness.width); ++line) {
            for (int i = 0; i < int(values.size()); ++i)
                values[size_t(i)] = across ? *nearness.at(i, line) : *nearness.at(line, i);
            find_ramps_along(values, {across, line}, least, widest, ramps);
        }
    }
    return ramps;
}

/// Bilinear. Distances are blended as their inverses, which are even across a plane and finite for the sky.
Plane resize_smoothly(const Plane& map, int width, int height, const DepthSource& source) {
    const bool inverts = source.kind == DepthKind::linear;
    const auto blend = [&](float a, float b, float share) {
        if (a == b || share == 0)
            return a;
        return inverts ? 1 / std::lerp(source.nearness(a), source.nearness(b), share) : std::lerp(a, b, share);
    };
    const auto place = [](int index, int count, int old_count) {
        return std::clamp((float(index) + 0.5f) * float(old_count) / float(count) - 0.5f, 0.0f, float(old_count - 1));
    };
    Plane resized(width, height);
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x) {
            const float u = place(x, width, map.width);
            const float v = place(y, height, map.height);
            const auto along = [&](int row) {
                return blend(*map.at(int(u), row), *map.at(std::min(int(u) + 1, map.width - 1), row),
                             u - std::floor(u));
            };
            *resized.at(x, y) = blend(along(int(v)), along(std::min(int(v) + 1, map.height - 1)), v - std::floor(v));
        }
    return resized;
}

/// What lies on a ramp is forgotten, and the surfaces on both sides spread until they meet at an edge of the picture.
Plane snap(const Plane& map, const Image& picture, const DepthSource& source) {
    const int reduction = (std::max(picture.width, picture.height) + working_side - 1) / working_side;
    const int width = std::max(picture.width / reduction, 1);
    const int height = std::max(picture.height / reduction, 1);
    const Plane soft = resize_smoothly(map, width, height, source);
    Plane snapped = soft;
    Plane doubt(width, height);
    const float texel = std::max(float(width) / float(map.width), float(height) / float(map.height));
    for (const Ramp& ramp : find_ramps(nearness_of(snapped, source), texel)) {
        const int margin = (ramp.last - ramp.first + 1) / 2;
        const int end = std::min(ramp.last + margin, ramp.across ? width : height);
        for (int i = std::max(ramp.first - margin + 1, 0); i < end; ++i) {
            const int beyond = std::max(ramp.first - i, i - ramp.last);
            float& own = ramp.across ? *doubt.at(i, ramp.line) : *doubt.at(ramp.line, i);
            own = std::max(own, beyond < 0 ? INFINITY : doubt_beside_ramp * (1 - float(beyond) / float(margin)));
        }
    }
    const Image guide = make_guide(picture, width, height);
    spread_values(snapped, std::move(doubt), guide);
    remove_crumbs(snapped, soft, guide);
    widen_outlines(snapped, guide, source, least_rise * range_of(nearness_of(map, source)));
    return snapped;
}

float relative_difference(const float* a, const float* b) {
    float difference = 0;
    float sum = 0.02f;
    for (int c = 0; c < 3; ++c) {
        difference += std::abs(a[c] - b[c]);
        sum += std::abs(a[c]) + std::abs(b[c]);
    }
    return difference / sum;
}

/// Each pixel takes one of the nine nearest values, never a blend: that whose texel is near and of a like colour.
Plane enlarge(const Plane& map, const Image& picture, bool texels_are_means) {
    constexpr float weight_of_colour = 10;
    if (map.width >= picture.width && map.height >= picture.height)
        return resize_nearest(map, picture.width, picture.height);
    const Image small = texels_are_means ? resize_by_area(picture, map.width, map.height)
                                         : resize_nearest(picture, map.width, map.height);
    Plane fitted = resize_nearest(map, picture.width, picture.height);
    for (int y = 0; y < picture.height; ++y)
        for (int x = 0; x < picture.width; ++x) {
            const float u = (float(x) + 0.5f) * float(map.width) / float(picture.width);
            const float v = (float(y) + 0.5f) * float(map.height) / float(picture.height);
            float least = INFINITY;
            for (int j = std::max(int(v) - 1, 0); j <= std::min(int(v) + 1, map.height - 1); ++j)
                for (int i = std::max(int(u) - 1, 0); i <= std::min(int(u) + 1, map.width - 1); ++i) {
                    const float du = float(i) + 0.5f - u;
                    const float dv = float(j) + 0.5f - v;
                    float cost = du * du + dv * dv;
                    if (cost < least)
                        cost += weight_of_colour * relative_difference(picture.at(x, y), small.at(i, j));
                    if (cost < least) {
                        least = cost;
                        *fitted.at(x, y) = *map.at(i, j);
                    }
                }
        }
    return fitted;
}

} // namespace

// By the share of its edges' rise that it makes in one step. That is 1 for point samples, and about 0.75 for means over
// pixels, which the effect itself unmixes unless they are enlarged.
bool has_soft_edges(const Plane& map, const Image& picture, const DepthSource& source) {
    double steps = 0;
    double rises = 0;
    for (const Ramp& ramp : find_ramps(nearness_of(map, source), 1)) {
        steps += ramp.steepest;
        rises += ramp.rise;
    }
    return steps < (map.width < picture.width || map.height < picture.height ? 0.85 : 0.6) * rises;
}

Plane fit_crisp_map(const Plane& map, const Image& picture, const DepthSource& source) {
    Plane fitted = enlarge(map, picture, false);
    if (map.width < picture.width && source.snaps_edges && source.kind != DepthKind::radius)
        widen_outlines(fitted, make_guide(picture, picture.width, picture.height), source,
                       least_rise * range_of(nearness_of(map, source)));
    return fitted;
}

Plane fit_soft_map(const Plane& map, const Image& picture, const DepthSource& source) {
    return enlarge(snap(map, picture, source), picture, true);
}

// Pearson's correlation of the two gradients, on a grid so coarse that a soft edge still lies on its own.
double edge_agreement(const Plane& map, const Image& picture, const DepthSource& source) {
    constexpr int side = 64;
    const Image guide = make_guide(picture, side, side);
    const Plane nearness = nearness_of(resize_nearest(map, side, side), source);
    std::vector<double> in_map, in_picture;
    for (int y = 1; y + 1 < side; ++y)
        for (int x = 1; x + 1 < side; ++x) {
            in_map.push_back(std::hypot(*nearness.at(x + 1, y) - *nearness.at(x - 1, y),
                                        *nearness.at(x, y + 1) - *nearness.at(x, y - 1)));
            in_picture.push_back(std::sqrt(colour_step(guide.at(x + 1, y), guide.at(x - 1, y)) +
                                           colour_step(guide.at(x, y + 1), guide.at(x, y - 1))));
        }
    for (std::vector<double>* values : {&in_map, &in_picture}) {
        const double mean = std::accumulate(values->begin(), values->end(), 0.0) / double(values->size());
        for (double& value : *values)
            value -= mean;
    }
    const auto dot = [](const std::vector<double>& a, const std::vector<double>& b) {
        return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
    };
    return dot(in_map, in_picture) / std::max(std::sqrt(dot(in_map, in_map) * dot(in_picture, in_picture)), 1e-30);
}

} // namespace phasor::io
