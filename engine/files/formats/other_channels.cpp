#include "files/formats/other_channels.h"

#include "base/image/geometry.h"

#include <algorithm>
#include <cstring>

namespace phasor::io {
namespace {

/// Lossy compression would change the other channels, and the pixels that are in focus.
void set_storage(OIIO::ImageSpec& spec, const OIIO::ImageSpec& source) {
    const std::string compression = source.get_string_attribute("compression");
    const bool lossless =
        compression == "none" || compression == "rle" || compression == "zips" || compression == "piz";
    spec["compression"] = lossless ? compression : "zip";
    spec.tile_width = spec.tile_height = 0;
    for (const char* layout : {"openexr:.*", "type", "chunkCount", "textureformat"})
        spec.erase_attribute(layout);
}

/// Where a channel of the output takes its samples from.
struct Feed {
    bool is_colour;
    /// Bytes, within a pixel of the part that it comes from.
    size_t offset, size;
};

/// `plain` says that the new colour also goes under its plain names.
Part merge(const Part& colour, const Part& old, int orientation, const std::vector<int>& old_colour, bool exr,
           bool plain) {
    Part merged{colour.spec};
    OIIO::ImageSpec& spec = merged.spec;
    if (!plain) {
        spec.nchannels = 0;
        spec.channelnames.clear();
    }
    spec.channelformats.assign(size_t(spec.nchannels), spec.format);
    const size_t sample_bytes = spec.format.size();
    std::vector<Feed> feeds;
    for (size_t c = 0; c < size_t(spec.nchannels); ++c)
        feeds.push_back({true, c * sample_bytes, sample_bytes});
    for (int c = 0; c < old.spec.nchannels; ++c) {
        const std::string name(old.spec.channel_name(c));
        const auto primary = size_t(std::ranges::find(old_colour, c) - old_colour.begin());
        const bool is_colour = primary < old_colour.size();
        // The input may have had, say, a plain A beside the layer that was blurred.
        const bool taken = spec.channelindex(name) >= 0;
        if (is_colour && (taken || !exr))
            continue;
        const OIIO::TypeDesc type = is_colour ? spec.format : old.spec.channelformat(c);
        spec.channelnames.push_back(taken ? "input." + name : name);
        spec.channelformats.push_back(type);
        ++spec.nchannels;
        feeds.push_back(is_colour ? Feed{true, primary * sample_bytes, sample_bytes}
                                  : Feed{false, old.spec.pixel_bytes(0, c, true), type.size()});
    }
    if (!exr)
        spec.channelformats.clear();

    // The data window may have grown. Outside the old one, the other channels are zero, as EXR defines them to be.
    const Turn turn{orientation, old.spec.width, old.spec.height};
    const bool placed = orientation == 1 && (spec.width != old.spec.width || spec.height != old.spec.height);
    const int left = placed ? old.spec.x - spec.x : 0;
    const int top = placed ? old.spec.y - spec.y : 0;
    const size_t pixel_bytes = spec.pixel_bytes(true);
    const size_t colour_bytes = colour.spec.pixel_bytes(true);
    const size_t old_bytes = old.spec.pixel_bytes(true);
    if (left < 0 || top < 0 || left + turn.width() > spec.width || top + turn.height() > spec.height)
        throw std::runtime_error("has changed since it was read");
    merged.pixels.resize(spec.image_pixels() * pixel_bytes);
    const auto copy = [&](const std::byte* from, size_t pixel, bool is_colour) {
        std::byte* to = &merged.pixels[pixel * pixel_bytes];
        for (const Feed& feed : feeds) {
            if (feed.is_colour == is_colour)
                std::memcpy(to, from + feed.offset, feed.size);
            to += feed.size;
        }
    };
    for (size_t pixel = 0; pixel < spec.image_pixels(); ++pixel)
        copy(&colour.pixels[pixel * colour_bytes], pixel, true);
    const std::byte* from = old.pixels.data();
    for (int y = 0; y < old.spec.height; ++y)
        for (int x = 0; x < old.spec.width; ++x, from += old_bytes) {
            const auto [u, v] = turn.upright(x, y);
            copy(from, size_t(top + v) * size_t(spec.width) + size_t(left + u), false);
        }
    return merged;
}

/// The channels of its part that the colour was read from.
std::vector<int> find_old_colour(const StoredImage& file, const NewColour& view) {
    const std::array<int, 4>& indices = view.source->colour_channels;
    if (std::ranges::max(indices) >= int(file.names().size()))
        throw std::runtime_error("has changed since it was read");
    std::vector<int> channels;
    for (const int index : indices)
        if (index >= 0 && file.place_of(index).part == file.place_of(indices[0]).part &&
            (index != indices[0] || channels.empty()))
            channels.push_back(file.place_of(index).channel);
    channels.resize(std::min(channels.size(), size_t(view.part.spec.nchannels)));
    return channels;
}

} // namespace

std::vector<Part> with_other_channels(const std::vector<NewColour>& views, bool exr,
                                      std::vector<std::string>& left_out) {
    StoredImage file(views[0].source->path);
    std::vector<Part> parts;
    for (const OIIO::ImageSpec& spec : file.parts()) {
        const int index = int(parts.size());
        Part& part = parts.emplace_back(Part{spec});
        const OIIO::TypeDesc type = file.format() == "openexr" ? OIIO::TypeUnknown : views[0].part.spec.format;
        if (spec.deep)
            left_out.push_back("the deep part " + std::string(spec.get_string_attribute("name")));
        else
            part.pixels = file.read_part(index, type);
        if (type != OIIO::TypeUnknown)
            part.spec.set_format(type);
    }
    // The first view goes last, since its plain names move the other channels of its part.
    auto own = parts.begin();
    for (auto view = views.rbegin(); view != views.rend(); ++view) {
        const std::vector<int> old_colour = find_old_colour(file, *view);
        const int first = view->source->colour_channels[0];
        own = parts.begin() + file.place_of(first).part;
        *own = merge(view->part, *own, file.turn_of(first), old_colour, exr, &*view == &views[0]);
    }
    for (size_t part = 0; part < parts.size() && exr; ++part)
        set_storage(parts[part].spec, file.parts()[part]);
    std::rotate(parts.begin(), own, own + 1);
    std::erase_if(parts, [](const Part& part) { return part.spec.deep; });
    return parts;
}

} // namespace phasor::io
