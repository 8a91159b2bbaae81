#include "files/depth/false_colour.h"

#include "base/image/geometry.h"

#include <OpenImageIO/imagebufalgo.h>

#include <unordered_map>

namespace phasor::io {
namespace {

/// Stored values, from 0 to 255, as are all distances between colours here.
using Colour = std::array<float, 3>;
constexpr int levels = 256;

/// Tables differ a little between tools, and JPEG moves colours further. A photograph's are several times as far off.
constexpr float most_mean_error = 7;
constexpr float off_palette = 24;
constexpr float most_stray_share = 0.1f;
/// Compression tints a grey map by up to this much.
constexpr float most_tint = 12;

struct Palette {
    std::string name;
    std::array<Colour, levels> colours{};
};

Palette from_curve(const char* name, const std::function<Colour(float)>& curve) {
    Palette palette{name};
    for (size_t i = 0; i < levels; ++i) {
        palette.colours[i] = curve(float(i) / (levels - 1));
        for (float& value : palette.colours[i])
            value = 255 * std::clamp(value, 0.0f, 1.0f);
    }
    return palette;
}

/// Straight lines through points that are given as a place and a value, and level past them.
float polyline(float t, std::initializer_list<std::array<float, 2>> points) {
    std::array<float, 2> before{-1, (*points.begin())[1]};
    for (const auto& point : points) {
        if (t <= point[0])
            return std::lerp(before[1], point[1], (t - before[0]) / (point[0] - before[0]));
        before = point;
    }
    return before[1];
}

/// Cynthia Brewer's colours, from ColorBrewer, beginning with red.
Colour spectral(float t) {
    constexpr std::array<uint32_t, 11> knots{0x9e0142, 0xd53e4f, 0xf46d43, 0xfdae61, 0xfee08b, 0xffffbf,
                                             0xe6f598, 0xabdda4, 0x66c2a5, 0x3288bd, 0x5e4fa2};
    const float place = t * (knots.size() - 1);
    const size_t below = std::min(size_t(place), knots.size() - 2);
    const auto primary = [&](int shift) {
        return std::lerp(float(knots[below] >> shift & 255), float(knots[below + 1] >> shift & 255),
                         place - float(below)) /
               255;
    };
    return {primary(16), primary(8), primary(0)};
}

std::vector<Palette> make_palettes(bool near_is_more) {
    OIIO::ImageBuf ramp(OIIO::ImageSpec(levels, 1, 1, OIIO::TypeFloat));
    for (int i = 0; i < levels; ++i) {
        const float value = float(i) / (levels - 1);
        ramp.setpixel(i, 0, OIIO::cspan<float>(&value, 1));
    }
    std::vector<Palette> palettes;
    for (const char* name : {"inferno", "magma", "plasma", "viridis", "turbo"}) {
        const OIIO::ImageBuf light = OIIO::ImageBufAlgo::color_map(ramp, 0, name, {}, 1);
        palettes.push_back(from_curve(name, [&](float t) {
            const auto primary = [&](int c) {
                return to_srgb(light.getchannel(int(std::lround(t * (levels - 1))), 0, 0, c));
            };
            return Colour{primary(0), primary(1), primary(2)};
        }));
    }
    // Jet and hot each come in two forms: Matplotlib's, and the evenly spaced one of OpenCV.
    palettes.push_back(from_curve("jet", [](float t) {
        return Colour{polyline(t, {{0.35f, 0}, {0.66f, 1}, {0.89f, 1}, {1, 0.5f}}),
                      polyline(t, {{0.125f, 0}, {0.375f, 1}, {0.64f, 1}, {0.91f, 0}}),
                      polyline(t, {{0, 0.5f}, {0.11f, 1}, {0.34f, 1}, {0.65f, 0}})};
    }));
    palettes.push_back(from_curve("jet", [](float t) {
        return Colour{1.5f - std::abs(4 * t - 3), 1.5f - std::abs(4 * t - 2), 1.5f - std::abs(4 * t - 1)};
    }));
    palettes.push_back(from_curve("hot", [](float t) {
        return Colour{polyline(t, {{0, 0.0416f}, {0.365f, 1}}), polyline(t, {{0.365f, 0}, {0.746f, 1}}),
                      polyline(t, {{0.746f, 0}, {1, 1}})};
    }));
    palettes.push_back(from_curve("hot", [](float t) { return Colour{2.5f * t, 2.5f * t - 1, 5 * t - 4}; }));
    palettes.push_back(from_curve("Spectral", [=](float t) { return spectral(near_is_more ? 1 - t : t); }));
    return palettes;
}

struct Match {
    int level = 0;
    float error = INFINITY;
};

Match match(const Palette& palette, const float* stored) {
    Match best;
    for (int level = 0; level < levels; ++level) {
        float error = 0;
        for (size_t c = 0; c < 3; ++c) {
            const float difference = palette.colours[size_t(level)][c] - 255 * stored[c];
            error += difference * difference;
        }
        if (error < best.error)
            best = {level, error};
    }
    return {best.level, std::sqrt(best.error)};
}

/// Infinite if too many pixels stray. Black does not count, since viewers draw holes so.
float mean_error(const Palette& palette, const Raster<3>& sample) {
    float sum = 0;
    float count = 0;
    float strays = 0;
    for (size_t i = 0; i < sample.values.size(); i += 3) {
        const float* pixel = &sample.values[i];
        if (pixel[0] + pixel[1] + pixel[2] == 0)
            continue;
        const float error = match(palette, pixel).error;
        sum += std::min(error, off_palette);
        strays += error > off_palette ? 1.0f : 0.0f;
        ++count;
    }
    return count == 0 || strays > most_stray_share * count ? INFINITY : sum / count;
}

bool red_is_the_map(const Raster<3>& stored) {
    size_t tinted = 0;
    bool red_alone = true;
    for (size_t i = 0; i < stored.values.size(); i += 3) {
        const float red = stored.values[i], green = stored.values[i + 1], blue = stored.values[i + 2];
        if (!(std::min({red, green, blue}) >= 0 && std::max({red, green, blue}) <= 1))
            return true;
        tinted += 255 * (std::max({red, green, blue}) - std::min({red, green, blue})) > most_tint;
        red_alone = red_alone && green == blue && green == stored.values[1];
    }
    return red_alone || tinted <= stored.values.size() / 3 / 200;
}

} // namespace

std::optional<FalseColourMap> decode_false_colour(const Raster<3>& colours, bool near_is_more) {
    if (red_is_the_map(colours))
        return std::nullopt;
    Raster<3> stored = colours;
    if (!stored.is_integer())
        std::ranges::transform(stored.values, stored.values.begin(), to_srgb);
    const Raster<3> sample = resize_nearest(stored, std::min(stored.width, 61), std::min(stored.height, 61));
    const std::vector<Palette> palettes = make_palettes(near_is_more);
    const Palette* best = nullptr;
    float least = most_mean_error;
    for (const Palette& palette : palettes)
        if (const float error = mean_error(palette, sample); error < least) {
            least = error;
            best = &palette;
        }
    if (!best)
        throw std::runtime_error(
            "is in colour, but not in inferno, magma, plasma, viridis, turbo, jet, hot or Spectral; "
            "save the map in grey, or name the channel that holds it with --depth-channel");

    FalseColourMap map{Plane(stored.width, stored.height), best->name};
    map.values.inherit(stored);
    map.values.samples = Plane::Samples::uint8;
    std::unordered_map<uint32_t, Match> known;
    for (size_t i = 0; i < map.values.values.size(); ++i) {
        const float* pixel = &stored.values[3 * i];
        const auto code = [&](size_t c) { return uint32_t(255 * pixel[c]) << 8 * c; };
        const auto [entry, is_new] = known.try_emplace(code(0) | code(1) | code(2));
        if (is_new)
            entry->second = match(*best, pixel);
        map.values.values[i] = entry->second.error > off_palette ? NAN : float(entry->second.level);
    }
    return map;
}

} // namespace phasor::io
