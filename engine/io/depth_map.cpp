#include "io/depth_map.h"

#include "io/image_file.h"

#include <cmath>
#include <limits>

namespace phasor::io {
namespace {

constexpr float infinity = std::numeric_limits<float>::infinity();

float background_of(const DepthSource& source) {
    return source.kind == DepthKind::linear                       ? infinity
           : source.kind == DepthKind::device && !source.reversed ? 1.0f
                                                                  : 0.0f;
}

/// For a map of the same display window: lines up the two data windows.
Plane align(const Plane& depth, const Image& colour, float background) {
    Plane aligned(colour.width, colour.height, background);
    for (int y = 0; y < colour.height; ++y)
        for (int x = 0; x < colour.width; ++x) {
            const int64_t u = int64_t{x} + colour.origin_x - depth.origin_x;
            const int64_t v = int64_t{y} + colour.origin_y - depth.origin_y;
            if (u >= 0 && v >= 0 && u < depth.width && v < depth.height)
                *aligned.at(x, y) = *depth.at(int(u), int(v));
        }
    return aligned;
}

float colour_distance(const float* a, const float* b) {
    float difference = 0;
    float sum = 0.02f;
    for (int c = 0; c < 3; ++c) {
        difference += std::abs(a[c] - b[c]);
        sum += std::abs(a[c]) + std::abs(b[c]);
    }
    return difference / sum;
}

/// One sweep of fill_holes(), along rows or columns.
void fill_lines(Plane& map, bool rows) {
    const int length = rows ? map.width : map.height;
    for (int line = 0; line < (rows ? map.height : map.width); ++line) {
        const auto at = [&](int i) -> float& { return rows ? *map.at(i, line) : *map.at(line, i); };
        for (int start = 0; start < length; ++start) {
            int end = start;
            while (end < length && !std::isfinite(at(end)))
                ++end;
            const float farther = std::min(start > 0 ? at(start - 1) : infinity, end < length ? at(end) : infinity);
            for (; start < end; ++start)
                at(start) = farther;
        }
    }
}

} // namespace

void fill_holes(Plane& disparity) {
    fill_lines(disparity, true);
    fill_lines(disparity, false);
}

Plane fit_to(const Plane& depth, const Image& guide) {
    if (depth.width >= guide.width)
        return resize_nearest(depth, guide.width, guide.height);
    const Image small = resize_nearest(guide, depth.width, depth.height);
    Plane fitted(guide.width, guide.height);
    for (int y = 0; y < guide.height; ++y)
        for (int x = 0; x < guide.width; ++x) {
            const float u = (float(x) + 0.5f) * float(depth.width) / float(guide.width);
            const float v = (float(y) + 0.5f) * float(depth.height) / float(guide.height);
            float least = infinity;
            *fitted.at(x, y) = *depth.at(std::min(int(u), depth.width - 1), std::min(int(v), depth.height - 1));
            for (int j = std::max(int(v) - 1, 0); j <= std::min(int(v) + 1, depth.height - 1); ++j)
                for (int i = std::max(int(u) - 1, 0); i <= std::min(int(u) + 1, depth.width - 1); ++i) {
                    const float du = float(i) + 0.5f - u;
                    const float dv = float(j) + 0.5f - v;
                    const float cost = du * du + dv * dv + 10 * colour_distance(guide.at(x, y), small.at(i, j));
                    if (cost < least) {
                        least = cost;
                        *fitted.at(x, y) = *depth.at(i, j);
                    }
                }
        }
    return fitted;
}

Shot resize_nearest(const Shot& shot, int width, int height) {
    Shot scaled{resize_nearest(shot.colour, width, height), resize_nearest(shot.depth, width, height)};
    if (const std::optional<Sheet>& sheet = shot.sheet) {
        const int columns = std::max(sheet->colour.width * width / shot.colour.width, 1);
        const int rows = std::max(sheet->colour.height * height / shot.colour.height, 1);
        scaled.sheet = {resize_nearest(sheet->colour, columns, rows), resize_nearest(sheet->depth, columns, rows)};
    }
    return scaled;
}

void require_same_aspect(const Path& path, const Window& picture, const Window& frame) {
    // The smaller of the two may have been rounded by a pixel on each side.
    const double slack = 1.0 / std::min(picture.width, frame.width) + 1.0 / std::min(picture.height, frame.height);
    if (!(std::abs(std::log(double(picture.width) * frame.height / picture.height / frame.width)) <=
          std::min(slack, 0.1)))
        throw file_error(path, "is " + std::to_string(picture.width) + "x" + std::to_string(picture.height) +
                                   ", another aspect ratio than the image's " + std::to_string(frame.width) + "x" +
                                   std::to_string(frame.height));
}

Shot read_shot(const Path& colour, const DepthSource& source, bool flat) {
    if (!flat && source.path.empty() && source.kind == DepthKind::linear)
        if (const std::optional<DeepImage> deep = read_deep(colour, source.channel))
            return split_in_two(*deep);
    const Path& path = source.path.empty() ? colour : source.path;
    Shot shot{read_image(colour), read_depth(path, source.channel, !source.path.empty())};
    const Image& image = shot.colour;
    Plane& depth = shot.depth;
    if (source.kind == DepthKind::disparity)
        fill_holes(depth);
    if (source.kind == DepthKind::device && depth.is_integer())
        for (float& value : depth.values)
            value /= depth.samples == Plane::Samples::uint8 ? 255.0f : 65535.0f;

    const bool same_size = depth.width == image.width && depth.height == image.height;
    if (depth.display == image.display &&
        (!same_size || depth.origin_x != image.origin_x || depth.origin_y != image.origin_y)) {
        depth = align(depth, image, background_of(source));
    } else if (!same_size) {
        require_same_aspect(path, {0, 0, depth.width, depth.height}, {0, 0, image.width, image.height});
        depth = fit_to(depth, image);
    }
    for (size_t i = 0; i < depth.values.size(); ++i)
        if (depth.values[i] == 0 && image.values[4 * i + 3] == 0)
            depth.values[i] = background_of(source);
    return shot;
}

} // namespace phasor::io
