#include "files/formats/aperture_file.h"

#include "files/formats/image_file.h"

#include <algorithm>
#include <cmath>

namespace phasor::io {
namespace {

/// The library's tables have 128 texels a side, so a larger picture would only cost time.
constexpr int largest_side = 256;
/// Under this share of the peak, a pixel is no reason to keep its row or its column.
constexpr float lit_share = 0.002f;

float level_of(const float* pixel) {
    return std::max({pixel[0], pixel[1], pixel[2]});
}

void light_by_alpha(Image& image) {
    bool has_ground = false;
    for (size_t i = 3; i < image.values.size(); i += 4)
        has_ground = has_ground || image.values[i] < 1;
    for (size_t i = 0; i < image.values.size() && has_ground; i += 4)
        std::fill_n(&image.values[i], 3, image.values[i + 3]);
}

Window lit_part(const Image& image, float peak) {
    int left = image.width, right = 0, top = image.height, bottom = 0;
    for (int y = 0; y < image.height; ++y)
        for (int x = 0; x < image.width; ++x)
            if (level_of(image.at(x, y)) >= lit_share * peak) {
                left = std::min(left, x);
                right = std::max(right, x + 1);
                top = std::min(top, y);
                bottom = std::max(bottom, y + 1);
            }
    return {left, top, right - left, bottom - top};
}

struct OwnedAperture {
    Raster<3> pixels;
    phasor_aperture_image view{};
};

} // namespace

std::shared_ptr<const phasor_aperture_image> read_aperture(const Path& path) {
    Image image = read_image(path);
    for (float& value : image.values)
        value = std::isnormal(value) ? std::max(value, 0.0f) : 0;
    float peak = peak_of(image);
    if (peak == 0) {
        light_by_alpha(image);
        peak = peak_of(image);
    }
    if (peak == 0)
        throw file_error(path, "is black, so no light passes it; an aperture is light on dark");

    const Window lit = lit_part(image, peak);
    const int step = (std::max(lit.width, lit.height) + largest_side - 1) / largest_side;
    const auto owned = std::make_shared<OwnedAperture>();
    Raster<3>& small = owned->pixels;
    small = Raster<3>((lit.width + step - 1) / step, (lit.height + step - 1) / step);
    for (int y = 0; y < lit.height; ++y)
        for (int x = 0; x < lit.width; ++x)
            for (int c = 0; c < 3; ++c)
                small.at(x / step, y / step)[c] += image.at(lit.x + x, lit.y + y)[c] / peak;
    owned->view = {uint32_t(small.width), uint32_t(small.height), small.values.data()};
    return {owned, &owned->view};
}

} // namespace phasor::io
