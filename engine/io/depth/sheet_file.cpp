#include "io/depth/sheet_file.h"

#include "io/formats/image_file.h"

#include <cmath>

namespace phasor::io {
namespace {

Plane read_sheet_depth(const Path& path, const std::string& view) {
    try {
        return read_depth(path, "", false, view);
    } catch (const std::runtime_error&) {
        throw file_error(path, "needs one depth channel, such as Z, beside R, G, B and A to be a sheet");
    }
}

} // namespace

Sheet read_sheet(const Path& path, const Image& frame, const std::string& view) {
    Image colour = read_image(path, view);
    if (colour.space.is_stated()) // One that states no primaries is taken to have the frame's.
        convert_primaries(colour, frame.space);
    const Plane depth = read_sheet_depth(path, view);
    require_same_aspect(path, colour.display, frame.display);

    const double scale_x = double(colour.display.width) / frame.display.width;
    const double scale_y = double(colour.display.height) / frame.display.height;
    const auto scaled = [](double length, double scale) { return std::round(length * scale); };
    const double width = std::max(scaled(frame.width, scale_x), 1.0);
    const double height = std::max(scaled(frame.height, scale_y), 1.0);
    const double left = colour.display.x + scaled(double(frame.origin_x) - frame.display.x, scale_x);
    const double top = colour.display.y + scaled(double(frame.origin_y) - frame.display.y, scale_y);
    if (!(std::max(width, height) <= max_side && std::max(std::abs(left), std::abs(top)) < 1e9))
        throw file_error(path, "has a display window that is too large for this frame");
    const Window window = blaming(path, [&] {
        return checked_growth(colour.data_window(), {int(left), int(top), int(width), int(height)});
    });
    Sheet sheet{cut_out(colour, window), cut_out(depth, window)};
    // The effect reads at most four texels for each pixel, so it has no use for more.
    if (window.width > 2 * frame.width || window.height > 2 * frame.height)
        return {resize_nearest(sheet.colour, 2 * frame.width, 2 * frame.height),
                resize_nearest(sheet.depth, 2 * frame.width, 2 * frame.height)};
    return sheet;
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

} // namespace phasor::io
