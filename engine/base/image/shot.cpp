#include "base/image/shot.h"

#include "base/image/geometry.h"

namespace phasor::io {

Shot resize_nearest(const Shot& shot, int width, int height) {
    Shot scaled{resize_nearest(shot.colour, width, height), resize_nearest(shot.depth, width, height)};
    if (const std::optional<Sheet>& sheet = shot.sheet) {
        const int columns = std::max(sheet->colour.width * width / shot.colour.width, 1);
        const int rows = std::max(sheet->colour.height * height / shot.colour.height, 1);
        scaled.sheet = {resize_nearest(sheet->colour, columns, rows), resize_nearest(sheet->depth, columns, rows)};
    }
    return scaled;
}

Image draw_sheet_into_frame(const Shot& shot, const DepthSource& source) {
    Image image = shot.colour;
    if (!shot.sheet)
        return image;
    const Image colour = resize_nearest(shot.sheet->colour, image.width, image.height);
    const Plane depth = resize_nearest(shot.sheet->depth, image.width, image.height);
    for (size_t pixel = 0; pixel < depth.values.size(); ++pixel) {
        const float own = depth.values[pixel];
        const float other = shot.depth.values[pixel];
        if (source.near_is_more() ? own < other : own > other)
            continue;
        for (size_t c = 4 * pixel; c < 4 * pixel + 4; ++c)
            image.values[c] = colour.values[c] + (1 - colour.values[4 * pixel + 3]) * image.values[c];
    }
    return image;
}

Shot cut_out(Shot shot, const Window& window, const DepthSource& source) {
    const Window before = shot.colour.data_window();
    if (window == before)
        return shot;
    const auto cut = [&](const auto& raster, float outside) {
        return cut_out(resize_nearest(raster, before.width, before.height),
                       {window.x - before.x, window.y - before.y, window.width, window.height}, outside);
    };
    shot.colour = cut_out(shot.colour, window);
    shot.depth = cut(shot.depth, source.background());
    if (shot.sheet)
        shot.sheet = {cut(shot.sheet->colour, 0), cut(shot.sheet->depth, source.background())};
    return shot;
}

Window frame_of(const Image& colour) {
    const Window& display = colour.display;
    return {display.x - colour.origin_x, display.y - colour.origin_y, display.width, display.height};
}

ShotTraits traits_of(const Shot& shot, const DepthSource& source) {
    const Image& colour = shot.colour;
    const Window& display = colour.display;
    const bool is_tall = float(display.height) > float(display.width) * usable_pixel_aspect(colour);
    ShotTraits traits{.frame = frame_of(colour),
                      .pixel_aspect = usable_pixel_aspect(colour),
                      .is_held_upright = is_tall && (colour.is_photograph || Turn{colour.orientation}.swaps_axes()),
                      .lowest = INFINITY,
                      .highest = -INFINITY};
    std::vector<float> nearness;
    for (const float value : shot.depth.values) {
        if (!std::isfinite(value))
            continue;
        traits.lowest = std::min(traits.lowest, value);
        traits.highest = std::max(traits.highest, value);
        if (source.nearness(value) > 1 / sky_distance)
            nearness.push_back(source.nearness(value));
    }
    if (traits.lowest > traits.highest)
        traits.lowest = traits.highest = 0;
    if (!nearness.empty()) {
        const auto hundredth = nearness.begin() + std::ssize(nearness) / 100;
        std::ranges::nth_element(nearness, hundredth, std::greater());
        traits.nearest = 1 / *hundredth;
        traits.closest = 1 / std::ranges::max(nearness);
        traits.farthest = 1 / std::ranges::min(nearness);
    }
    return traits;
}

float usable_pixel_aspect(const Provenance& picture) {
    // Resolutions are often rounded, and a pixel that is square should not take the slower way for that.
    return std::abs(picture.pixel_aspect - 1) < 0.005f ? 1 : std::clamp(picture.pixel_aspect, 0.25f, 4.0f);
}

float focus_on(float value, const DepthSource& source, const ShotTraits& traits) {
    constexpr float far_beyond = 1000;
    if (source.kind == DepthKind::radius)
        return 1;
    // An estimator leaves its sky a code or two above zero.
    constexpr float faintest_disparity = 0.01f;
    const float least = source.kind == DepthKind::disparity ? faintest_disparity / traits.nearest : 0;
    if (source.kind != DepthKind::linear)
        return source.nearness(value) > least ? value : source.background();
    const bool is_backdrop = value == traits.highest && value > far_beyond * traits.nearest;
    return value > 0 && value < sky_distance && !is_backdrop ? value : infinite_focus;
}

} // namespace phasor::io
