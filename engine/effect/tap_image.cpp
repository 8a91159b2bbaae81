#include "effect/tap_image.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace phasor::effect {
namespace {

using kernel::Vector;

/// For magnitudes under 65504. Subnormal results become zero, as they may on the device.
uint16_t to_half(double value) {
    const auto bits = std::bit_cast<uint32_t>(float(value));
    const uint32_t rounded = ((bits & 0x7fffffff) + 0x1000) >> 13;
    constexpr uint32_t rebias = (127 - 15) << 10;
    return rounded < rebias + 0x400 ? 0 : uint16_t((bits >> 16 & 0x8000) | (rounded - rebias));
}

/// The guide's window: it reaches as far as the taps do, favours what is close, and sums to 1.
Vector window(size_t taps) {
    Vector values;
    double sum = 0;
    for (size_t i = 0; i < taps; ++i) {
        values.push_back(std::pow(1 - std::pow(double(i) / double(taps), 2), 5) + 1e-3);
        sum += (i == 0 ? 1 : 2) * values.back();
    }
    for (double& value : values)
        value /= sum;
    return values;
}

/// Term 0 is the guide, and the kernel's terms follow.
void add_vertical_rows(TapImage& image, kernel::Matrix terms) {
    const int taps = int(terms[0].size());
    terms.insert(terms.begin(), window(size_t(taps)));
    terms.resize(terms.size() + terms.size() % 2, Vector(size_t(taps)));
    for (size_t term = 0; term < terms.size(); term += 2) {
        std::vector<TapImage::Texel> row(gpu::TABLE_RADII);
        int first = taps;
        int last = 0;
        for (int y = 1 - taps; y < taps; ++y)
            for (size_t part = 0; part < 2; ++part) {
                const double tap = terms[term + part][size_t(std::abs(y))];
                if (tap == 0)
                    continue;
                first = std::min(first, std::abs(y));
                last = std::max(last, std::abs(y));
                for (size_t output = 0; output < gpu::OUTPUTS; ++output)
                    row[size_t(y + taps - 1) + output][4 * part + output] = to_half(tap);
            }
        row.back() = {uint16_t(first), 0, uint16_t(last)};
        image.texels.insert(image.texels.end(), row.begin(), row.end());
    }
}

void add_horizontal_rows(TapImage& image, const std::vector<kernel::Matrix>& knots, double gain) {
    const size_t terms = knots[0].size();
    const size_t taps = knots[0][0].size();
    const Vector guide = window(taps);
    for (size_t first = 0; first <= terms; first += 8)
        for (size_t x = 0; x < taps; ++x)
            for (int column = 0; column < gpu::TABLE_RADII; ++column) {
                const double position = column * double(knots.size() - 1) / (gpu::TABLE_RADII - 1);
                const size_t knot = std::min(size_t(position), knots.size() - 2);
                const double fraction = position - double(knot);
                TapImage::Texel& texel = image.texels.emplace_back();
                for (size_t term = first; term < first + 8 && term <= terms; ++term)
                    texel[term - first] = to_half(
                        term == 0 ? guide[x]
                                  : gain * std::lerp(knots[knot][term - 1][x], knots[knot + 1][term - 1][x], fraction));
            }
}

} // namespace

uint32_t tap_image_rows(const LayerPlan& plan) {
    uint32_t rows = 0;
    for (const kernel::LayerRange& range : plan.tables) {
        const auto channels = uint32_t(channels_for(range.taps));
        rows += channels + divide_up(channels, 4) * uint32_t(range.taps);
    }
    return rows;
}

TapImage build_tap_image(const LayerPlan& plan, const kernel::Kernel& kernel, double scale_x, double scale_y) {
    TapImage image;
    for (kernel::LayerRange range : plan.tables) {
        range.scale_x = scale_x;
        range.scale_y = scale_y;
        kernel::LayerTaps taps = kernel::layer_taps(kernel, range);
        // The vertical pass wants two channels or more, and taps in each.
        while (taps.vertical.size() < 2) {
            taps.vertical.push_back(taps.vertical[0]);
            for (kernel::Matrix& terms : taps.horizontal)
                terms.emplace_back(terms[0].size());
        }
        // Keeps the horizontal pass's results near the size of its sources, well inside the range of halves.
        const double gain = std::max(1.0, range.min_radius * scale_y);
        image.tables.push_back({{int(taps.horizontal[0][0].size()) - 1, int(taps.vertical[0].size()) - 1,
                                 channels_for(taps.vertical.size()), int(image.texels.size() / gpu::TABLE_RADII)},
                                float(1 / gain)});
        add_vertical_rows(image, taps.vertical);
        add_horizontal_rows(image, taps.horizontal, gain);
    }
    return image;
}

} // namespace phasor::effect
