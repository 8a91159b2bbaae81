#include "apps/check/checks/trial.h"

#include "base/image/grading.h"

#include <stb_image_write.h>
#include <tinyexr.h>

#include <regex>

namespace phasor::check {
namespace {

/// By the curve of the scores.
double shown(float light) {
    return std::pow(std::max(light, 0.0f) / (1.0 + std::max(light, 0.0f)), 1 / 2.2);
}

/// `level` gives a value from 0 to 1 for each index into the picture's values. NaN is drawn as 1.
bool write_png(const std::string& path, const io::Image& picture, const std::function<double(size_t)>& level) {
    std::vector<uint8_t> codes;
    for (size_t i = 0; i < picture.values.size(); ++i)
        if (i % 4 != 3)
            codes.push_back(uint8_t(std::lround(255 * std::fmin(level(i), 1))));
    return stbi_write_png(path.c_str(), picture.width, picture.height, 3, codes.data(), 0) != 0;
}

} // namespace

const reference::Scene& Scenes::operator[](const std::string& name) {
    if (!read_.contains(name))
        read_[name] = reference::read_scene(folder_, name);
    return read_[name];
}

void Trial::compare(io::Image picture, io::Image expected) {
    if (outcome_.has_failed())
        return;
    picture_ = std::move(picture);
    expected_ = std::move(expected);
}

void Trial::add(const Measure& measure) {
    const auto same = std::ranges::find(outcome_.measures, measure.name, &Measure::name);
    if (same == outcome_.measures.end())
        outcome_.measures.push_back(measure);
    else if (std::isnan(measure.value) ||
             (measure.is_floor ? measure.value < same->value : measure.value > same->value))
        *same = measure;
}

void Trial::expect_close(const std::string& name, io::Image picture, io::Image expected, double limit) {
    double largest = reference::largest_difference(picture, expected);
    for (size_t alpha = 3; alpha < picture.values.size() && !std::isnan(largest); alpha += 4)
        largest = std::max<double>(std::abs(picture.values[alpha] - expected.values[alpha]), largest);
    compare(std::move(picture), std::move(expected));
    at_most(name, largest, limit);
}

void Trial::expect_score(const std::string& name, io::Image picture, io::Image truth, double floor) {
    const double score = io::score(picture, truth);
    compare(std::move(picture), std::move(truth));
    at_least(name, score, floor);
}

void Trial::save_evidence(const std::filesystem::path& folder) const {
    if (picture_.values.empty() || std::ranges::all_of(outcome_.measures, &Measure::holds))
        return;
    std::filesystem::create_directories(folder);
    const std::string stem = (folder / std::regex_replace(outcome_.name, std::regex("\\W+"), "-")).string();
    const auto keep = [&](const std::string& path, bool is_written) {
        if (!is_written)
            throw std::runtime_error(path + " cannot be written");
        outcome_.saved_files.push_back(path);
    };
    const auto own = [&](size_t i) { return shown(picture_.values[i]); };
    const auto expected = [&](size_t i) { return shown(expected_.values[i]); };
    // A race may change one bit of one pixel, so any difference shows, and a tenth of white is drawn as white.
    const auto difference = [&](size_t i) {
        const size_t alpha = i | 3;
        const bool differs =
            picture_.values[i] != expected_.values[i] || picture_.values[alpha] != expected_.values[alpha];
        return (differs ? 0.1 : 0) + 9 * std::abs(own(i) - expected(i)) +
               9 * std::abs(picture_.values[alpha] - expected_.values[alpha]);
    };
    keep(stem + ".png", write_png(stem + ".png", picture_, own));
    keep(stem + ".expected.png", write_png(stem + ".expected.png", picture_, expected));
    keep(stem + ".difference.png", write_png(stem + ".difference.png", picture_, difference));
    keep(stem + ".exr", SaveEXR(picture_.values.data(), picture_.width, picture_.height, 4, 0, (stem + ".exr").c_str(),
                                nullptr) == TINYEXR_SUCCESS);
}

} // namespace phasor::check
