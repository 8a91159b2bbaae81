#include "files/formats/stored_image.h"

#include "base/image/geometry.h"
#include "files/formats/heif_file.h"
#include "files/formats/luminance_chroma.h"
#include "files/formats/numpy_file.h"
#include "files/metadata/exif.h"
#include "files/metadata/jpeg_segments.h"
#include "files/metadata/png_chunks.h"
#include "files/metadata/tiff_tags.h"
#include "files/metadata/webp_chunks.h"

#include <OpenImageIO/tiffutils.h>

namespace phasor::io {
namespace {

constexpr int most_parts = 1024;

/// A picture is still worth reading if its metadata is damaged.
template <typename Read>
Blocks salvage(Read read) {
    Blocks blocks;
    try {
        blocks = read();
        if (!blocks.exif.empty())
            read_directory(blocks.exif);
    } catch (const std::runtime_error&) {
        blocks.exif.clear();
        blocks.has_more = true;
    }
    return blocks;
}

void require_credible_part(const OIIO::ImageSpec& spec, uint64_t file_bytes) {
    constexpr uint64_t sample_count_bytes = 4;
    require_credible(uint64_t(spec.width), uint64_t(spec.height),
                     spec.deep ? sample_count_bytes : spec.pixel_bytes(true), file_bytes);
    if (spec.depth > 1)
        throw std::runtime_error("is a volume, not a picture");
}

} // namespace

bool is_exr(Bytes bytes) {
    return bytes.starts_with("\x76\x2f\x31\x01");
}

StoredImage::StoredImage(const Path& path) {
    const std::string signature = read_signature(path);
    if (is_exr(signature)) {
        try {
            bytes_ = convert_luminance_chroma(path);
        } catch (const std::exception& error) {
            throw std::runtime_error(std::string("is damaged or cut short: ") + error.what());
        }
        open(bytes_.empty() ? path.string() : "openexr", !bytes_.empty());
        blocks_.xmp = parts_[0].get_string_attribute("xmp");
    } else if (is_numpy(signature)) {
        adopt(decode_numpy(read_bytes(path)), "numpy");
    } else if (is_heif(signature)) {
        bytes_ = read_bytes(path);
        const HeifFile file(bytes_);
        adopt(file.decode(), "heif");
        blocks_ = salvage([&] { return file.blocks(); });
    } else if (is_png(signature) || is_jpeg(signature) || is_webp(signature)) {
        const std::string whole = read_bytes(path);
        open_bytes(whole);
        blocks_ = salvage([&] {
            return is_png(whole)    ? read_png_blocks(whole)
                   : is_jpeg(whole) ? read_jpeg_blocks(whole)
                                    : read_webp_blocks(whole);
        });
    } else {
        // OpenImageIO reads more formats than those above, and decodes a GIF file as it opens it.
        if (const auto side = [&](size_t at) { return read_number(slice(signature, at, 2), ByteOrder::little); };
            signature.starts_with("GIF8"))
            require_credible(side(6), side(8), 4, std::filesystem::file_size(path));
        open(path.string(), false);
        if (is_tiff(signature) && std::filesystem::file_size(path) <= max_binary_bytes)
            blocks_ = salvage([&] { return read_tiff_blocks(read_bytes(path)); });
    }
    // For the orientation, which not every version of OpenImageIO looks for in every format.
    OIIO::ImageSpec told;
    if (!blocks_.exif.empty() && format_ != "jpeg")
        OIIO::decode_exif(OIIO::string_view(blocks_.exif), told);
    parts_[0].extra_attribs.merge(told.extra_attribs);
    list_channels();
}

StoredImage::StoredImage(InMemory file) {
    open_bytes(file.bytes);
    list_channels();
}

void StoredImage::open_bytes(Bytes file) {
    if (is_webp(file))
        require_credible_webp(file);
    bytes_ = is_png(file) ? png_for_decoder(file) : is_jpeg(file) ? jpeg_for_decoder(file) : std::string(file);
    open(is_png(file) ? "png" : is_webp(file) ? "webp" : "jpeg", true);
}

void StoredImage::open(const std::string& name, bool from_memory) {
    OIIO::ImageSpec config;
    config["oiio:UnassociatedAlpha"] = 1; // It would premultiply before decoding the curve.
    if (from_memory) {
        memory_ = std::make_unique<OIIO::Filesystem::IOMemReader>(bytes_.data(), bytes_.size());
        void* proxy = memory_.get();
        config.attribute("oiio:ioproxy", OIIO::TypeDesc::PTR, &proxy);
        input_ = OIIO::ImageInput::create(name);
        if (OIIO::ImageSpec spec; input_ && !input_->open(name, spec, config)) {
            input_->geterror();
            input_.reset();
        }
    } else {
        input_ = OIIO::ImageInput::open(name, &config);
    }
    if (!input_) {
        OIIO::geterror();
        throw std::runtime_error("is not an image, or is damaged or cut short");
    }
    format_ = input_->format_name();
    for (int part = 0; part == 0 || (format_ == "openexr" && part < most_parts && input_->seek_subimage(part, 0));
         ++part)
        require_credible_part(parts_.emplace_back(input_->spec()),
                              from_memory ? bytes_.size() : std::filesystem::file_size(name));
}

void StoredImage::adopt(Decoded decoded, const char* format) {
    using Samples = Provenance::Samples;
    OIIO::ImageSpec& spec = parts_.emplace_back(decoded.width, decoded.height, decoded.channels,
                                                decoded.samples == Samples::uint8    ? OIIO::TypeUInt8
                                                : decoded.samples == Samples::uint16 ? OIIO::TypeUInt16
                                                                                     : OIIO::TypeFloat);
    if (decoded.channels == 2)
        spec.channelnames = {"Y", "A"};
    spec["oiio:UnassociatedAlpha"] = int(!decoded.premultiplied);
    decoded_ = std::move(decoded);
    format_ = format;
}

void StoredImage::list_channels() {
    for (int part = 0; part < int(parts_.size()); ++part) {
        const OIIO::ImageSpec& spec = parts_[size_t(part)];
        const std::string prefix = std::string(spec.get_string_attribute("name")) + ".";
        for (int channel = 0; channel < spec.nchannels; ++channel) {
            const std::string name(spec.channel_name(channel));
            names_.push_back(part > 0 && name.find('.') == std::string::npos ? prefix + name : name);
            places_.push_back({part, channel});
        }
    }
}

ColourSpace StoredImage::colour_space(int index) const {
    const OIIO::ImageSpec& spec = spec_of(index);
    if (format_ == "heif")
        return HeifFile(bytes_).colour_space();
    if (format_ == "openexr") {
        Chromaticities primaries{};
        const bool stated = spec.getattribute("chromaticities", {OIIO::TypeDesc::FLOAT, 8}, primaries.data());
        return stated ? ColourSpace::linear(primaries) : ColourSpace();
    }
    if (const std::optional<ColourSpace> space = png_colour_space(blocks_.colour))
        return *space;
    if (!blocks_.profile.empty())
        return ColourSpace::from_profile(blocks_.profile);
    if (const OIIO::ParamValue* profile = spec.find_attribute("ICCProfile"))
        return ColourSpace::from_profile({static_cast<const char*>(profile->data()), size_t(profile->datasize())});
    return !blocks_.exif.empty() && exif_says_adobe_rgb(blocks_.exif) ? ColourSpace::adobe_rgb() : ColourSpace();
}

Provenance StoredImage::provenance_of(int index) const {
    using Samples = Provenance::Samples;
    const OIIO::ImageSpec& spec = spec_of(index);
    const OIIO::TypeDesc type = spec.channelformat(place_of(index).channel);
    const float aspect = spec.get_float_attribute("PixelAspectRatio", 1);
    Provenance held{.display = {0, 0, spec.width, spec.height},
                    .samples = type.is_floating_point() ? (type.size() == 2 ? Samples::half : Samples::float32)
                                                        : (type.size() == 1 ? Samples::uint8 : Samples::uint16),
                    .pixel_aspect = std::isnormal(aspect) && aspect > 0 ? aspect : 1,
                    .orientation = spec.get_int_attribute("Orientation", 1),
                    .is_photograph = format_ == "jpeg" || format_ == "heif" || spec.find_attribute("Make")};
    // An offset alone, as in PNG, is a place on a page and not in a frame.
    const bool cropped = spec.full_width != spec.width || spec.full_height != spec.height;
    if ((format_ == "openexr" || (format_ == "tiff" && cropped)) && std::min(spec.full_width, spec.full_height) > 0) {
        held.origin_x = spec.x;
        held.origin_y = spec.y;
        held.display = {spec.full_x, spec.full_y, spec.full_width, spec.full_height};
    }
    return held;
}

int StoredImage::turn_of(int index) const {
    return format_ == "heif" ? 1 : spec_of(index).get_int_attribute("Orientation", 1);
}

// The system gives memory only as it is written, and some decoders go on past the end of their data. So a file that is
// cut short is read a band at a time, and costs no more than it holds.
std::unique_ptr<float[]> StoredImage::read_samples(int part, int first, int end) {
    const OIIO::ImageSpec& spec = parts_[size_t(part)];
    const size_t row = size_t(spec.width) * size_t(end - first);
    std::unique_ptr<float[]> samples(new float[row * size_t(spec.height)]);
    const int band = spec.tile_height > 0 ? std::min(spec.tile_height, spec.height) : 256;
    for (int y = 0; y < spec.height; y += band) {
        const int top = spec.y + y;
        const int bottom = top + std::min(band, spec.height - y);
        float* const to = &samples[row * size_t(y)];
        expect_read(spec.tile_height > 0
                        ? input_->read_tiles(part, 0, spec.x, spec.x + spec.width, top, bottom, spec.z, spec.z + 1,
                                             first, end, OIIO::TypeFloat, to)
                        : input_->read_scanlines(part, 0, top, bottom, spec.z, first, end, OIIO::TypeFloat, to));
    }
    return samples;
}

template <int N>
Raster<N> StoredImage::read(const std::array<int, size_t{N}>& indices) {
    const int part = place_of(indices[0]).part;
    const OIIO::ImageSpec& spec = spec_of(indices[0]);
    std::array<int, size_t{N}> channels{};
    int first = input_ ? spec.nchannels : 0;
    int end = input_ ? 0 : spec.nchannels;
    for (size_t c = 0; c < N; ++c) {
        const bool present = indices[c] >= 0 && place_of(indices[c]).part == part;
        channels[c] = present ? place_of(indices[c]).channel : -1;
        first = present ? std::min(first, channels[c]) : first;
        end = std::max(end, channels[c] + 1);
    }
    const auto stride = size_t(end - first);
    const std::unique_ptr<float[]> stored = input_ ? read_samples(part, first, end) : nullptr;

    Raster<N> raster(spec.width, spec.height, 1);
    raster.inherit(provenance_of(indices[0]));
    const float* pixel = input_ ? stored.get() : decoded_.values.data();
    for (size_t i = 0; i < raster.values.size(); i += N, pixel += stride)
        for (size_t c = 0; c < N; ++c)
            if (channels[c] >= 0)
                raster.values[i + c] = pixel[channels[c] - first];
    return turn_upright(std::move(raster), turn_of(indices[0]));
}

template Raster<1> StoredImage::read<1>(const std::array<int, 1>&);
template Raster<3> StoredImage::read<3>(const std::array<int, 3>&);
template Raster<4> StoredImage::read<4>(const std::array<int, 4>&);

std::vector<std::byte> StoredImage::read_part(int part, OIIO::TypeDesc type) {
    const OIIO::ImageSpec& spec = parts_[size_t(part)];
    const size_t pixel_bytes =
        type == OIIO::TypeUnknown ? spec.pixel_bytes(true) : type.size() * size_t(spec.nchannels);
    std::vector<std::byte> pixels(spec.image_pixels() * pixel_bytes);
    expect_read(input_->read_image(part, 0, 0, spec.nchannels, type, pixels.data()));
    return pixels;
}

void StoredImage::read_deep(OIIO::DeepData& data) {
    expect_read(input_->read_native_deep_image(0, 0, data));
}

void StoredImage::expect_read(bool read) {
    if (const std::string cause = input_->geterror(); !read || !cause.empty())
        throw std::runtime_error("is damaged or cut short" + (cause.empty() ? "" : ": " + cause));
}

} // namespace phasor::io
