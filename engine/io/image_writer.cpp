#include "io/colour.h"
#include "io/image_file.h"

#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>

#include <bit>

namespace phasor::io {
namespace {

struct Format {
    const char* extension;
    bool alpha;
    /// Bytes of the widest integer sample; 0 for formats that hold only floats.
    size_t integer_bytes;
    bool floats;
};

constexpr Format formats[] = {{".exr", true, 0, true},   {".pfm", false, 0, true},  {".hdr", false, 0, true},
                              {".tif", true, 2, true},   {".tiff", true, 2, true},  {".png", true, 2, false},
                              {".jpg", false, 1, false}, {".jpeg", false, 1, false}};

const Format& format_of(const Path& path) {
    for (const Format& format : formats)
        if (extension_of(path) == format.extension)
            return format;
    throw file_error(path, "has no known image extension; use .exr, .pfm, .hdr, .tif, .png or .jpg");
}

OIIO::TypeDesc sample_type(const Format& format, const Image& image) {
    if (format.floats && (!image.is_integer() || format.integer_bytes == 0)) {
        const bool fits =
            std::all_of(image.values.begin(), image.values.end(), [](float v) { return std::abs(v) <= 65504; });
        return format.alpha && format.integer_bytes == 0 && image.samples == Image::Samples::half && fits
                   ? OIIO::TypeHalf
                   : OIIO::TypeFloat;
    }
    return image.samples == Image::Samples::uint16 && format.integer_bytes == 2 ? OIIO::TypeUInt16 : OIIO::TypeUInt8;
}

/// OpenImageIO 2.4 reads PFM but does not write it. Rows run upwards, and the scale's sign is the byte order.
std::string encode_pfm(const Image& image) {
    std::string bytes = (image.grey ? "Pf\n" : "PF\n") + std::to_string(image.width) + " " +
                        std::to_string(image.height) +
                        (std::endian::native == std::endian::little ? "\n-1.0\n" : "\n1.0\n");
    for (int y = image.height - 1; y >= 0; --y)
        for (int x = 0; x < image.width; ++x)
            bytes.append(reinterpret_cast<const char*>(image.at(x, y)), sizeof(float) * (image.grey ? 1 : 3));
    return bytes;
}

void encode(const Path& path, const Format& format, const Image& image) {
    const bool radiance = extension_of(path) == ".hdr";
    const size_t colours = image.grey && !radiance ? 1 : 3;
    const bool alpha = image.has_alpha && format.alpha;
    OIIO::ImageSpec spec(image.width, image.height, int(colours) + alpha, sample_type(format, image));
    if (colours == 1) {
        spec.channelnames = alpha ? std::vector<std::string>{"Y", "A"} : std::vector<std::string>{"Y"};
        spec.alpha_channel = alpha ? 1 : -1;
    }
    const bool integers = !spec.format.is_floating_point();
    if (integers) {
        spec["oiio:UnassociatedAlpha"] = 1;
        spec["oiio:ColorSpace"] = "sRGB";
    }
    if (format.integer_bytes == 1)
        spec["Compression"] = "jpeg:95";
    if (extension_of(path) == ".exr") {
        spec.x = image.origin_x;
        spec.y = image.origin_y;
        const Window& full = image.display;
        spec.set_roi_full({full.x, full.x + full.width, full.y, full.y + full.height});
    }

    std::vector<float> samples;
    samples.reserve(spec.image_pixels() * size_t(spec.nchannels));
    for (size_t i = 0; i < image.values.size(); i += 4) {
        const float cover = alpha && image.values[i + 3] > 0 ? image.values[i + 3] : 1;
        for (size_t c = i; c < i + colours; ++c)
            samples.push_back(integers   ? to_srgb(std::clamp(image.values[c] / cover, 0.0f, 1.0f))
                              : radiance ? std::max(image.values[c], 0.0f)
                                         : image.values[c]);
        if (alpha)
            samples.push_back(image.values[i + 3]);
    }

    // Encoding in memory first, since not every writer notices a full disk.
    const auto output = OIIO::ImageOutput::create(path.string());
    if (!output)
        throw file_error(path, OIIO::geterror());
    const auto write = [&](const Path& to) {
        if (!output->open(to.string(), spec) || !output->write_image(OIIO::TypeFloat, samples.data()) ||
            !output->close())
            throw std::runtime_error(output->geterror());
    };
    std::vector<unsigned char> bytes;
    OIIO::Filesystem::IOVecOutput memory(bytes);
    if (std::string(output->format_name()) == "tiff" || !output->set_ioproxy(&memory)) // TIFF reads as it writes.
        return replace_file(path, write);
    write(path);
    write_file(path, {reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

} // namespace

void require_writable_image(const Path& path) {
    format_of(path);
    require_folder_of(path);
}

void write_image(const Path& path, const Image& image) {
    if (extension_of(path) == ".pfm")
        write_file(path, encode_pfm(image));
    else
        encode(path, format_of(path), image);
}

} // namespace phasor::io
