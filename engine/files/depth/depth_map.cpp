#include "files/depth/depth_map.h"

#include "files/depth/depth_edges.h"
#include "files/depth/depth_repair.h"
#include "files/depth/false_colour.h"
#include "files/depth/portrait.h"
#include "files/formats/image_file.h"

namespace phasor::io {
namespace {

/// Estimators round the sides of their maps, to multiples of 14 or 32. That changes the shape by up to this much.
constexpr double rounded_shape = 0.06;
/// A map that fits both ways is turned only if its edges then agree better by this much.
constexpr double clearly_better = 0.05;

std::string size_of(const Window& window) {
    return std::to_string(window.width) + "x" + std::to_string(window.height);
}

double shape_error(const Window& a, const Window& b, double stretch = 1) {
    return std::abs(std::log(double(a.width) * b.height / a.height / b.width / stretch));
}

/// The smaller of the two may have been rounded by a pixel on each side.
bool has_same_shape(const Window& a, const Window& b) {
    return shape_error(a, b) <= std::min(1.0 / std::min(a.width, b.width) + 1.0 / std::min(a.height, b.height), 0.1);
}

/// An estimator stretches its map over all 16 bits. A sensor counts millimetres, reaches some metres, and leaves zeros
/// where it had no reading.
bool looks_like_sensor(const Plane& map) {
    constexpr float farthest_reading = 16000;
    const auto [lowest, highest] = std::ranges::minmax(map.values);
    return map.samples == Plane::Samples::uint16 && lowest == 0 && highest <= farthest_reading;
}

/// Brings a map from its file to its picture, and says what it assumed on the way.
class MapFitter {
public:
    MapFitter(const Path& path, const DepthSource& source, Shot& shot) : path_(path), source_(source), shot_(shot) {}

    Plane read(bool only_depth) {
        if (source_.channel.empty())
            if (std::optional<Portrait> portrait = read_portrait(path_))
                return adopt(std::move(*portrait), !only_depth);
        if (only_depth && source_.channel.empty())
            if (const std::optional<Raster<3>> colours = read_map_colours(path_))
                if (auto map = blaming(path_, [&] { return decode_false_colour(*colours, source_.near_is_more()); })) {
                    require_known_kind();
                    note("is read through the palette " + map->palette + ", as values from 0 to 255");
                    in_palette_ = true;
                    return std::move(map->values);
                }
        Plane map = read_depth(path_, source_.channel, only_depth, source_.view);
        const bool in_millimetres = !map.is_distance && map.samples == Plane::Samples::uint16;
        if (!map.is_distance && !source_.kind_is_known && looks_like_sensor(map))
            note("is read as a sensor's distances; --depth-kind says otherwise");
        else if (!map.is_distance)
            require_known_kind();
        if (source_.kind == DepthKind::linear)
            shot_.metres_per_unit = in_millimetres ? 0.001f : map.metres_per_unit;
        // A renderer's own channel is already true to its picture, and its slopes are slopes.
        source_.snaps_edges = source_.snaps_edges && only_depth;
        if (source_.kind == DepthKind::disparity)
            fill_holes(map);
        return map;
    }

    /// Returns a map of the picture's size.
    Plane fit(Plane map) {
        const Image& image = shot_.colour;
        if (map.display == image.display && (has_windows(map) || has_windows(image)))
            return fit_over(cut_out(map, image.data_window(), map.is_integer() ? 0 : source_.background()), image);
        if (has_windows(map) && (map.width != image.width || map.height != image.height))
            map = cut_out(map, blaming(path_, [&] { return checked_frame(map); }), source_.background());
        map = turn_like_picture(std::move(map));

        const Window size = map.data_window();
        const bool same_size = map.width == image.width && map.height == image.height;
        if (!has_windows(image) || same_size ||
            (!has_same_shape(size, image.display) && has_same_shape(size, image.data_window()))) {
            require_cover(size, image.data_window());
            return fit_over(std::move(map), image);
        }
        require_cover(size, image.display);
        const Window frame = blaming(path_, [&] { return checked_frame(image); });
        const Plane framed = fit_over(std::move(map), cut_out(image, frame));
        Plane fitted(image.width, image.height);
        for (int y = 0; y < image.height; ++y)
            for (int x = 0; x < image.width; ++x) // Past the frame, its edge repeats.
                *fitted.at(x, y) = *framed.at(std::clamp(x + image.origin_x - frame.x, 0, frame.width - 1),
                                              std::clamp(y + image.origin_y - frame.y, 0, frame.height - 1));
        return fitted;
    }

private:
    template <int N>
    static bool has_windows(const Raster<N>& raster) {
        return raster.data_window() != raster.display;
    }

    void note(const std::string& words) { shot_.notes.push_back(path_.string() + ": " + words); }

    void require_known_kind() const {
        if (!source_.kind_is_known)
            throw file_error(path_,
                             "does not say what its values mean; give --depth-kind white-near for most estimators' "
                             "maps and for disparity, black-near, or linear for distances");
    }

    Plane adopt(Portrait portrait, bool is_own) {
        if (source_.kind != DepthKind::linear && source_.kind != DepthKind::disparity)
            throw file_error(path_, "has distances inside, so leave out --depth-kind");
        Image& image = shot_.colour;
        if (is_own && portrait.original) {
            const int turn = portrait.original->orientation == 1 ? image.orientation : 1;
            Image original = turn_upright(std::move(*portrait.original), turn);
            if (original.width == image.width && original.height == image.height) {
                image.values = std::move(original.values);
                linearise(image, true);
                note("holds the picture from before the phone blurred it, and that is used");
            }
        }
        Plane& map = portrait.distances;
        for (float& value : map.values)
            value = source_.kind == DepthKind::disparity ? 1 / std::max(value, 1e-12f) : value;
        is_upright_ = portrait.upright;
        return std::move(map);
    }

    /// Many tools ignore a photograph's EXIF orientation, and save its map as it is stored.
    Plane turn_like_picture(Plane map) {
        const Image& image = shot_.colour;
        if (image.orientation == 1 || map.orientation != 1)
            return map;
        Plane turned = turn_upright(map, image.orientation);
        const double error = shape_error(map.data_window(), image.display);
        const double turned_error = shape_error(turned.data_window(), image.display);
        const bool is_inside = source_.path.empty();
        const auto agrees_better = [&] {
            return edge_agreement(turned, image, source_) > edge_agreement(map, image, source_) + clearly_better;
        };
        const bool shape_tells = std::abs(error - turned_error) > rounded_shape;
        const bool turns = shape_tells ? turned_error < error : !is_upright_ && (is_inside || agrees_better());
        if (turns && !is_inside)
            note("lies as the photograph is stored, and is turned with it");
        return turns ? std::move(turned) : std::move(map);
    }

    void require_cover(const Window& map, const Window& picture) {
        if (has_same_shape(map, picture))
            return;
        const double error = std::min(shape_error(map, picture), shape_error(map, picture, shot_.colour.pixel_aspect));
        if (map.width != map.height && error > rounded_shape)
            require_same_aspect(path_, map, picture);
        note("is " + size_of(map) + ", and is stretched over the image's " + size_of(picture));
    }

    /// The map shows the same view as `picture`.
    Plane fit_over(Plane map, const Image& picture) {
        const bool may_lack_readings = map.is_integer() && !in_palette_ &&
                                       (source_.kind == DepthKind::linear || source_.kind == DepthKind::disparity);
        const bool lacks_readings = may_lack_readings && forget_missing_readings(map, picture, source_);
        if (lacks_readings)
            note("has holes of zero, which are filled from around them");
        if (lacks_readings || in_palette_)
            fill_unknown(map, picture);
        // The near end of a palette is a reading like any other, and zero would be the sky.
        for (float& value : map.values)
            if (in_palette_ && source_.kind == DepthKind::linear)
                value = std::max(value, 0.5f);
            else if (source_.kind == DepthKind::device && map.is_integer())
                value /= map.largest_code();
        const bool same_size = map.width == picture.width && map.height == picture.height;
        if (same_size && picture.has_alpha && divide_by_alpha(map, picture))
            note("has its depth multiplied by alpha, which is undone");
        for (size_t i = 0; i < map.values.size() && same_size; ++i)
            if (map.values[i] == 0 && picture.values[4 * i + 3] == 0)
                map.values[i] = source_.background();
        if (!source_.snaps_edges || source_.kind == DepthKind::radius || !has_soft_edges(map, picture, source_))
            return same_size ? std::move(map) : fit_crisp_map(map, picture, source_);
        if (!source_.path.empty())
            note("has soft edges, which are moved to the image's; --keep-depth-edges leaves them");
        return fit_soft_map(map, picture, source_);
    }

    const Path& path_;
    DepthSource source_;
    Shot& shot_;
    bool in_palette_ = false;
    bool is_upright_ = false;
};

Shot read_unpadded(const Path& colour, const DepthSource& source, bool flat) {
    const bool separate = !source.path.empty();
    if (!separate)
        if (const std::optional<DeepImage> deep = read_deep(colour, source.channel))
            return flat || source.kind != DepthKind::linear ? flatten(*deep) : split_in_two(*deep);
    Shot shot{read_image(colour, source.view)};
    MapFitter fitter(separate ? source.path : colour, source, shot);
    shot.depth = fitter.fit(fitter.read(separate));
    return shot;
}

} // namespace

Shot read_shot(const Path& colour, const DepthSource& source, bool flat) {
    Shot shot = read_unpadded(colour, source, flat);
    const Window window = blaming(colour, [&] { return working_window(shot.colour); });
    return cut_out(std::move(shot), window, source);
}

bool looks_like_map(const Path& path) {
    try {
        if (const std::optional<Raster<3>> colours = read_map_colours(path);
            colours && decode_false_colour(*colours, true))
            return true;
        const Image image = read_image(path);
        for (size_t i = 0; i < image.values.size(); i += 4)
            if (std::abs(image.values[i] - image.values[i + 2]) > 0.02f)
                return false;
        return true;
    } catch (const std::runtime_error&) {
        return false; // Opening it for real will tell the cause.
    }
}

void require_same_aspect(const Path& path, const Window& picture, const Window& frame) {
    if (!has_same_shape(picture, frame))
        throw file_error(path, "is " + size_of(picture) + ", another aspect ratio than the image's " + size_of(frame));
}

} // namespace phasor::io
