#include "base/image/grading.h"

#include <algorithm>
#include <stdexcept>

namespace phasor::io {
namespace {

float apply(ToneMap curve, float v) {
    if (curve == ToneMap::clip)
        return v;
    v = std::clamp(v, 0.0f, 1e6f);
    if (curve == ToneMap::reinhard)
        return v / (1 + v);
    v *= 0.6f; // Krzysztof Narkowicz's fit of the ACES curve.
    return std::min(v * (2.51f * v + 0.03f) / (v * (2.43f * v + 0.59f) + 0.14f), 1.0f);
}

} // namespace

float peak_of(const Image& image) {
    float peak = 0;
    for (size_t i = 0; i < image.values.size(); ++i)
        if (i % 4 != 3 && std::isfinite(image.values[i]))
            peak = std::max(peak, image.values[i]);
    return peak;
}

std::vector<bool> changed_pixels(const Image& before, const Image& after) {
    std::vector<bool> changed;
    changed.reserve(before.values.size() / 4);
    for (size_t i = 0; i < before.values.size(); i += 4)
        changed.push_back(!std::equal(&before.values[i], &before.values[i] + 4, &after.values[i]));
    return changed;
}

void develop(Image& image, float stops, ToneMap curve) {
    if (stops == 0 && curve == ToneMap::clip)
        return;
    const float gain = std::exp2(stops);
    for (size_t i = 0; i < image.values.size(); i += 4) {
        const float alpha = image.values[i + 3] > 0 ? image.values[i + 3] : 1;
        for (size_t c = i; c < i + 3; ++c)
            image.values[c] = apply(curve, image.values[c] * gain / alpha) * alpha;
    }
}

double score(const Image& result, const Image& truth, int border) {
    if (result.width != truth.width || result.height != truth.height)
        throw std::runtime_error("the two images differ in size");
    if (std::min(result.width, result.height) <= 2 * border)
        throw std::runtime_error("the images are no larger than the border that is left out");
    const auto mapped = [](double v) { return std::pow(std::max(v, 0.0) / (1 + std::max(v, 0.0)), 1 / 2.2); };
    double sum = 0;
    for (int y = border; y < result.height - border; ++y)
        for (int x = border; x < result.width - border; ++x)
            for (int c = 0; c < 3; ++c)
                sum += std::pow(mapped(result.at(x, y)[c]) - mapped(truth.at(x, y)[c]), 2);
    return -10 * std::log10(sum / (3.0 * (result.width - 2 * border) * (result.height - 2 * border)));
}

} // namespace phasor::io
