#include "files/formats/carried_metadata.h"
#include "files/formats/channels.h"
#include "files/formats/image_file.h"
#include "files/formats/views.h"

#include <OpenImageIO/deepdata.h>

#include <algorithm>

namespace phasor::io {
namespace {

/// Gives the image its colour space and its metadata.
void attach_metadata(Image& image, const Path& path, const StoredImage& file, const std::array<int, 4>& channels) {
    Metadata metadata = gather_metadata(path, file, channels);
    metadata.data_window = image.data_window();
    try {
        image.space = file.colour_space(channels[0]);
    } catch (const std::runtime_error& error) {
        metadata.colour_chunks.clear();
        metadata.unkept.push_back(std::string("its colour space, which ") + error.what() + " (sRGB is assumed)");
    }
    image.metadata = std::make_shared<const Metadata>(std::move(metadata));
}

/// Of the first part.
DeepImage read_deep_samples(const Path& path, StoredImage& file, const std::string& depth_channel) {
    const OIIO::ImageSpec& spec = file.parts()[0];
    const std::array<int, 4> channels = find_colour(spec.channelnames);
    const int depth = find_depth(spec.channelnames, depth_channel, false);
    OIIO::DeepData data;
    file.read_deep(data);

    DeepImage deep{Image(spec.width, spec.height)};
    deep.blank.inherit(file.provenance_of(channels[0]));
    attach_metadata(deep.blank, path, file, channels);
    for (int64_t pixel = 0; pixel < data.pixels(); ++pixel) {
        const auto first = std::ptrdiff_t(deep.samples.size());
        for (int index = 0; index < data.samples(pixel); ++index) {
            DeepSample sample{.distance = data.deep_value(pixel, depth, index)};
            for (size_t c = 0; c < channels.size(); ++c) {
                const float value = channels[c] < 0 ? 1 : data.deep_value(pixel, channels[c], index);
                sample.colour[c] = std::isfinite(value) ? value : 0;
            }
            sample.colour[3] = std::clamp(sample.colour[3], 0.0f, 1.0f);
            sample.distance = sample.distance > 0 ? sample.distance : INFINITY;
            deep.samples.push_back(sample);
        }
        std::stable_sort(deep.samples.begin() + first, deep.samples.end(),
                         [](const DeepSample& a, const DeepSample& b) { return a.distance < b.distance; });
        deep.ends.push_back(deep.samples.size());
    }
    return deep;
}

/// Renderers write distance to EXR, and Unreal's is in centimetres. Its passes may be files of their own.
void say_what_depth_is(Plane& depth, const Path& path, const StoredImage& file, int channel) {
    const auto has = [](const std::string& name, const char* word) { return OIIO::Strutil::icontains(name, word); };
    const std::string& name = file.names()[size_t(channel)];
    depth.is_distance = file.format() == "openexr" && !has(name, "disparity");
    const auto is_unreals = [](const OIIO::ParamValue& one) {
        return OIIO::Strutil::starts_with(one.name(), "unreal/");
    };
    if (depth.is_distance && (has(name, "WorldDepth") || has(path.filename().string(), "WorldDepth") ||
                              std::ranges::any_of(file.spec_of(channel).extra_attribs, is_unreals)))
        depth.metres_per_unit = 0.01f;
}

template <typename Read>
auto with_file(const Path& path, Read read) {
    require_file(path);
    return blaming(path, [&] {
        StoredImage file(path);
        return read(file);
    });
}

} // namespace

std::vector<std::string> read_views(const Path& path) {
    return is_exr(read_signature(path)) ? with_file(path, views_in) : std::vector<std::string>();
}

Image read_image(const Path& path, const std::string& view) {
    return with_file(path, [&](StoredImage& file) {
        if (file.parts()[0].deep)
            return flatten(read_deep_samples(path, file, "")).colour;
        const std::array<int, 4> channels = find_colour(names_in_view(file, view));
        Image image = file.read<4>(channels);
        image.has_alpha = channels[3] >= 0;
        image.grey = channels[0] == channels[1];
        attach_metadata(image, path, file, channels);
        linearise(image, file.spec_of(channels[0]).get_int_attribute("oiio:UnassociatedAlpha") != 0);
        return image;
    });
}

Plane read_depth(const Path& path, const std::string& channel, bool only_depth, const std::string& view) {
    return with_file(path, [&](StoredImage& file) {
        const int index = find_depth(names_in_view(file, view), channel, only_depth);
        Plane depth =
            file.parts()[0].deep ? flatten(read_deep_samples(path, file, channel)).depth : file.read<1>({index});
        say_what_depth_is(depth, path, file, index);
        if (depth.is_integer())
            for (float& value : depth.values)
                value = std::round(value * depth.largest_code());
        return depth;
    });
}

std::optional<Raster<3>> read_map_colours(const Path& path) {
    return with_file(path, [](StoredImage& file) -> std::optional<Raster<3>> {
        const std::vector<std::string>& names = file.names();
        const bool plain = names.size() >= 3 && names[0] == "R" && names[1] == "G" && names[2] == "B";
        if (!plain || file.parts()[0].deep || !views_in(file).empty() || find_depth(names, "", true) != 0)
            return std::nullopt;
        return file.read<3>({0, 1, 2});
    });
}

std::optional<DeepImage> read_deep(const Path& path, const std::string& depth_channel) {
    if (!is_exr(read_signature(path)))
        return std::nullopt;
    return with_file(path, [&](StoredImage& file) {
        return file.parts()[0].deep ? std::optional(read_deep_samples(path, file, depth_channel)) : std::nullopt;
    });
}

Raster<4> decode_samples(Bytes file) {
    StoredImage image(StoredImage::InMemory{file});
    return image.read<4>(find_colour(image.names()));
}

void require_credible_header(Bytes file) {
    const StoredImage image(StoredImage::InMemory{file});
}

} // namespace phasor::io
