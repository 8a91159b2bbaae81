#include "io/channels.h"
#include "io/colour.h"
#include "io/image_file.h"

#include <OpenImageIO/deepdata.h>
#include <OpenImageIO/imageio.h>

#include <cmath>
#include <fstream>

namespace phasor::io {
namespace {

/// libpng prints a line of its own for a file that is cut short, so that case is caught first.
bool has_png_end(const Path& path) {
    std::ifstream stream(path, std::ios::binary);
    uint32_t window = 0;
    return std::any_of(std::istreambuf_iterator<char>(stream), {}, [&](unsigned char byte) {
        window = window << 8 | byte;
        return window == 0x49454e44; // IEND
    });
}

/// The channels of all parts of a file, as one list.
class Reader {
public:
    explicit Reader(const Path& path) {
        OIIO::ImageSpec config;
        config["oiio:UnassociatedAlpha"] = 1; // It would premultiply before decoding sRGB.
        input_ = OIIO::ImageInput::open(path.string(), &config);
        if (!input_) {
            OIIO::geterror();
            throw std::runtime_error("is not an image, or is damaged or cut short");
        }
        if (std::string(input_->format_name()) == "png" && !has_png_end(path))
            throw std::runtime_error("is cut short");
        const bool has_parts = std::string(input_->format_name()) == "openexr";
        for (int part = 0; part == 0 || (has_parts && part < 1024 && input_->seek_subimage(part, 0)); ++part) {
            const OIIO::ImageSpec& spec = specs_.emplace_back(input_->spec());
            const std::string prefix = std::string(spec.get_string_attribute("name")) + ".";
            for (int channel = 0; channel < spec.nchannels; ++channel) {
                const std::string name(spec.channel_name(channel));
                names.push_back(part > 0 && name.find('.') == std::string::npos ? prefix + name : name);
                places_.push_back({part, channel});
            }
        }
        for (const OIIO::ImageSpec& spec : specs_)
            check_header(spec);
    }

    const OIIO::ImageSpec& spec_of(int index) const { return specs_[size_t(places_[size_t(index)].part)]; }

    /// Channels that are -1 read as 1.
    template <int N>
    Raster<N> read(const std::array<int, size_t{N}>& indices) {
        const int part = places_[size_t(indices[0])].part;
        const OIIO::ImageSpec& spec = spec_of(indices[0]);
        std::array<int, size_t{N}> channels{};
        int first = spec.nchannels;
        int end = 0;
        for (size_t c = 0; c < N; ++c) {
            const bool present = indices[c] >= 0 && places_[size_t(indices[c])].part == part;
            channels[c] = present ? places_[size_t(indices[c])].channel : -1;
            first = present ? std::min(first, channels[c]) : first;
            end = std::max(end, channels[c] + 1);
        }
        const auto stride = size_t(end - first);
        std::vector<float> stored(spec.image_pixels() * stride);
        expect_read(input_->read_image(part, 0, first, end, OIIO::TypeFloat, stored.data()));

        // EXIF orientations 5 to 8 swap the axes.
        const int orientation = spec.get_int_attribute("Orientation", 1);
        const bool swap = orientation >= 5 && orientation <= 8;
        const bool flip_x = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
        const bool flip_y = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
        Raster<N> raster(swap ? spec.height : spec.width, swap ? spec.width : spec.height, 1);
        const float* pixel = stored.data();
        for (int y = 0; y < spec.height; ++y)
            for (int x = 0; x < spec.width; ++x, pixel += stride) {
                const int u = flip_x ? spec.width - 1 - x : x;
                const int v = flip_y ? spec.height - 1 - y : y;
                for (size_t c = 0; c < N; ++c)
                    if (channels[c] >= 0)
                        (swap ? raster.at(v, u) : raster.at(u, v))[c] = pixel[channels[c] - first];
            }
        if (!swap) {
            raster.origin_x = spec.x;
            raster.origin_y = spec.y;
            raster.display = {spec.full_x, spec.full_y, spec.full_width, spec.full_height};
        }
        using Samples = typename Raster<N>::Samples;
        const OIIO::TypeDesc type = spec.channelformat(channels[0]);
        raster.samples = type.is_floating_point() ? (type.size() == 2 ? Samples::half : Samples::float32)
                                                  : (type.size() == 1 ? Samples::uint8 : Samples::uint16);
        return raster;
    }

    bool is_deep() const { return specs_[0].deep; }

    /// Of the first part.
    DeepImage read_deep(const std::string& depth_channel) {
        const OIIO::ImageSpec& spec = specs_[0];
        const std::array<int, 4> channels = find_colour(spec.channelnames);
        const int depth = find_depth(spec.channelnames, depth_channel, false);
        OIIO::DeepData data;
        expect_read(input_->read_native_deep_image(0, 0, data));

        DeepImage deep{Image(spec.width, spec.height)};
        deep.blank.origin_x = spec.x;
        deep.blank.origin_y = spec.y;
        deep.blank.display = {spec.full_x, spec.full_y, spec.full_width, spec.full_height};
        deep.blank.samples =
            spec.channelformat(channels[0]).size() == 2 ? Image::Samples::half : Image::Samples::float32;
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

    std::vector<std::string> names;

private:
    void expect_read(bool read) {
        if (const std::string cause = input_->geterror(); !read || !cause.empty())
            throw std::runtime_error("is damaged or cut short" + (cause.empty() ? "" : ": " + cause));
    }

    static void check_header(const OIIO::ImageSpec& spec) {
        if (spec.width < 1 || spec.height < 1 || spec.width > max_side || spec.height > max_side || spec.depth > 1)
            throw std::runtime_error("is " + std::to_string(spec.width) + "x" + std::to_string(spec.height) +
                                     ", and the limit is 16384 px a side");
    }

    struct Place {
        int part;
        int channel;
    };
    std::unique_ptr<OIIO::ImageInput> input_;
    std::vector<OIIO::ImageSpec> specs_;
    std::vector<Place> places_;
};

template <typename Read>
auto with_reader(const Path& path, Read read) {
    require_file(path);
    try {
        Reader reader(path);
        return read(reader);
    } catch (const std::bad_alloc&) {
        throw file_error(path, "is too large for this computer's memory");
    } catch (const std::exception& error) {
        throw file_error(path, error.what());
    }
}

} // namespace

Image read_image(const Path& path) {
    return with_reader(path, [](Reader& reader) {
        if (reader.is_deep())
            return flatten(reader.read_deep("")).colour;
        const std::array<int, 4> channels = find_colour(reader.names);
        Image image = reader.read<4>(channels);
        image.has_alpha = channels[3] >= 0;
        image.grey = channels[0] == channels[1];
        const bool straight = reader.spec_of(channels[0]).get_int_attribute("oiio:UnassociatedAlpha") != 0;
        for (size_t i = 0; i < image.values.size() && (image.is_integer() || straight); i += 4) {
            const float alpha = image.values[i + 3];
            for (size_t c = i; c < i + 3; ++c) {
                const float value = straight || alpha == 0 ? image.values[c] : image.values[c] / alpha;
                image.values[c] = (image.is_integer() ? from_srgb(value) : value) * alpha;
            }
        }
        return image;
    });
}

Plane read_depth(const Path& path, const std::string& channel, bool only_depth) {
    return with_reader(path, [&](Reader& reader) {
        if (reader.is_deep())
            return flatten(reader.read_deep(channel)).depth;
        Plane depth = reader.read<1>({find_depth(reader.names, channel, only_depth)});
        if (depth.is_integer())
            for (float& value : depth.values)
                value = std::round(value * (depth.samples == Plane::Samples::uint8 ? 255.0f : 65535.0f));
        return depth;
    });
}

std::optional<DeepImage> read_deep(const Path& path, const std::string& depth_channel) {
    return with_reader(path, [&](Reader& reader) {
        return reader.is_deep() ? std::optional(reader.read_deep(depth_channel)) : std::nullopt;
    });
}

} // namespace phasor::io
