#include "files/depth/sheet_file.h"

#include "files/formats/image_file.h"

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

Shot read_input(const Path& colour, const DepthSource& depth, const Path& sheet, bool exact) {
    Shot shot = read_shot(colour, depth, exact || !sheet.empty());
    if (!sheet.empty())
        shot.sheet = read_sheet(sheet, shot.colour, depth.view);
    return shot;
}

Still read_still(const Path& colour, const DepthSource& depth, const Path& sheet) {
    Shot shot = read_input(colour, depth, sheet, false);
    const bool ends_at_white = shot.colour.is_integer() && !shot.colour.space.has_headroom();
    if (shot.sheet)
        shot.colour.space.convert(shot.sheet->colour.values, srgb_primaries);
    convert_primaries(shot.colour, {});
    return {std::move(shot), ends_at_white};
}

} // namespace phasor::io
