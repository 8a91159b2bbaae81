#include "base/image/geometry.h"
#include "files/formats/image_file.h"
#include "files/formats/other_channels.h"

#include <bit>

namespace phasor::io {
namespace {

struct Format {
    const char* extension;
    /// OpenImageIO's.
    std::string_view name;
    bool alpha;
    /// Bytes of the widest integer sample; 0 for formats that hold only floats.
    size_t integer_bytes;
    bool floats;

    bool is_exr() const { return name == "openexr"; }
    bool states_primaries() const { return integer_bytes > 0 || is_exr(); }
};

constexpr Format formats[] = {{".exr", "openexr", true, 0, true}, {".pfm", "pnm", false, 0, true},
                              {".hdr", "hdr", false, 0, true},    {".tif", "tiff", true, 2, true},
                              {".tiff", "tiff", true, 2, true},   {".png", "png", true, 2, false},
                              {".jpg", "jpeg", false, 1, false},  {".jpeg", "jpeg", false, 1, false}};

const Format& format_of(const Path& path) {
    for (const Format& format : formats)
        if (extension_of(path) == format.extension)
            return format;
    throw file_error(path, "has no known image extension; use .exr, .pfm, .hdr, .tif, .png or .jpg");
}

bool came_as(const Image& image, std::string_view format) {
    return image.metadata && image.metadata->format == format;
}

/// EXR keeps windows and other channels from any input. TIFF has no names for channels, so it keeps only its own.
bool keeps_layout(const Format& format, const Image& image) {
    return format.is_exr() || (format.name == "tiff" && came_as(image, "tiff"));
}

bool writes_floats(const Format& format, const Image& image) {
    return format.floats && (!image.is_integer() || image.space.has_headroom() || format.integer_bytes == 0);
}

OIIO::TypeDesc sample_type(const Format& format, const Image& image, bool floats) {
    if (!floats)
        return image.samples == Image::Samples::uint16 && format.integer_bytes == 2 ? OIIO::TypeUInt16
                                                                                    : OIIO::TypeUInt8;
    const bool fits = std::ranges::all_of(image.values, [](float v) { return std::abs(v) <= largest_half; });
    return format.is_exr() && image.samples == Image::Samples::half && fits ? OIIO::TypeHalf : OIIO::TypeFloat;
}

/// Floats are linear, and keep their primaries where the format can state them. Integers keep their space. A scene's
/// light that goes to integers is for a screen, and becomes sRGB.
ColourSpace space_for(const Format& format, const Image& image, const Finish& finish) {
    const ColourSpace& own = image.space;
    if (writes_floats(format, image)) {
        // A profile would take the equal-energy white of XYZ for the picture's white.
        if (!format.states_primaries() || !own.is_stated() || !own.has_primaries() ||
            (own.is_xyz() && !format.is_exr()))
            return {};
        return own.is_linear() ? own : ColourSpace::linear(own.primaries());
    }
    const bool keeps_headroom = format.name == "png" && came_as(image, "png") && finish.tone_map == ToneMap::clip;
    return image.is_integer() && (!own.has_headroom() || keeps_headroom) ? own : ColourSpace();
}

/// The input's data window, and whatever light has spread past it.
Window lit_window(const Image& image) {
    Window window = image.metadata ? image.metadata->data_window : image.data_window();
    if (window == image.data_window() || unite(window, image.data_window()) != image.data_window())
        return image.data_window();
    for (int y = 0; y < image.height; ++y)
        for (int x = 0; x < image.width; ++x)
            if (std::any_of(image.at(x, y), image.at(x, y) + (image.has_alpha ? 4 : 3), [](float v) { return v != 0; }))
                window = unite(window, {image.origin_x + x, image.origin_y + y, 1, 1});
    return window;
}

/// Under half a step either way, so that a value on a code stays there. It is Martin Roberts's R2 sequence, which
/// spreads evenly along any row or column.
float dither_at(int x, int y) {
    const double phase = x * 0.7548776662466927 + y * 0.5698402909980532;
    return 0.98f * float(phase - std::floor(phase) - 0.5);
}

/// `dithered` goes with the pixels of the image, of which only those under `window` are taken. Integers have straight
/// alpha.
Part make_samples(const Format& format, const Image& image, bool floats, const Window& window,
                  const std::vector<bool>& dithered) {
    const bool radiance = format.name == "hdr";
    const size_t colours = image.grey && !radiance ? 1 : 3;
    const bool alpha = image.has_alpha && format.alpha;
    Part part{OIIO::ImageSpec(window.width, window.height, int(colours) + alpha, sample_type(format, image, floats))};
    OIIO::ImageSpec& spec = part.spec;
    if (colours == 1) {
        spec.channelnames = alpha ? std::vector<std::string>{"Y", "A"} : std::vector<std::string>{"Y"};
        spec.alpha_channel = alpha ? 1 : -1;
    }
    const bool dithers = spec.format == OIIO::TypeUInt8 && !dithered.empty();
    std::vector<float> samples;
    samples.reserve(spec.image_pixels() * size_t(spec.nchannels));
    for (int y = window.y - image.origin_y; y < window.y - image.origin_y + window.height; ++y)
        for (int x = window.x - image.origin_x; x < window.x - image.origin_x + window.width; ++x) {
            if (!image.holds(x, y)) {
                samples.resize(samples.size() + size_t(spec.nchannels));
                continue;
            }
            const float* pixel = image.at(x, y);
            const float cover = alpha && pixel[3] > 0 ? pixel[3] : 1;
            const float nudge =
                dithers && dithered[size_t(y) * size_t(image.width) + size_t(x)] ? dither_at(x, y) / 255 : 0;
            for (size_t c = 0; c < colours; ++c) {
                const float light = radiance || !floats ? (pixel[c] > 0 ? pixel[c] : 0) : pixel[c];
                samples.push_back(floats ? light
                                         : std::clamp(image.space.encode(c, light / cover), 0.0f, 1.0f) + nudge);
            }
            if (alpha)
                samples.push_back(pixel[3]);
        }
    part.pixels.resize(spec.image_bytes());
    OIIO::convert_image(spec.nchannels, spec.width, spec.height, 1, samples.data(), OIIO::TypeFloat, OIIO::AutoStride,
                        OIIO::AutoStride, OIIO::AutoStride, part.pixels.data(), spec.format, OIIO::AutoStride,
                        OIIO::AutoStride, OIIO::AutoStride);
    return part;
}

void state_colours(OIIO::ImageSpec& spec, const Format& format, const Image& image) {
    const ColourSpace& space = image.space;
    const bool integers = !spec.format.is_floating_point();
    if (integers)
        spec["oiio:UnassociatedAlpha"] = 1;
    if (space.is_stated() && format.is_exr()) {
        spec.attribute("chromaticities", {OIIO::TypeDesc::FLOAT, 8}, space.primaries().data());
    } else if (space.is_stated() && !space.has_headroom()) {
        if (format.name != "tiff")
            return; // add_blocks() writes it, since libpng refuses many a good profile.
        const std::string profile = space.profile(image.grey);
        spec.attribute("ICCProfile", {OIIO::TypeDesc::UINT8, int(profile.size())}, profile.data());
    } else if (integers) {
        spec["oiio:ColorSpace"] = "sRGB";
    }
}

/// OpenImageIO 2.4 reads PFM but does not write it. Rows run upwards, and the scale's sign is the byte order.
std::string encode_pfm(const Part& part) {
    const OIIO::ImageSpec& spec = part.spec;
    std::string bytes = (spec.nchannels == 1 ? "Pf\n" : "PF\n") + std::to_string(spec.width) + " " +
                        std::to_string(spec.height) +
                        (std::endian::native == std::endian::little ? "\n-1.0\n" : "\n1.0\n");
    const size_t row = spec.scanline_bytes();
    for (size_t end = part.pixels.size(); end > 0; end -= row)
        bytes.append(reinterpret_cast<const char*>(&part.pixels[end - row]), row);
    return bytes;
}

/// In memory where the format allows, since not every writer notices a full disk. The others go through `scratch`.
std::string encode(const Format& format, const std::vector<Part>& parts, const Path& scratch) {
    if (format.name == "pnm")
        return encode_pfm(parts[0]);
    OIIO::attribute("debug", 0); // Debian's build prints a line for each attribute that it skips.
    std::vector<unsigned char> bytes;
    OIIO::Filesystem::IOVecOutput memory(bytes);
    const auto output = OIIO::ImageOutput::create(scratch.string());
    if (!output)
        throw std::runtime_error(OIIO::geterror());
    // TIFF reads as it writes, and OpenImageIO 2.4 writes several parts only to a file.
    const bool in_memory = format.name != "tiff" && parts.size() == 1 && output->set_ioproxy(&memory);
    std::vector<OIIO::ImageSpec> specs;
    for (const Part& part : parts)
        specs.push_back(part.spec);
    bool done = parts.size() == 1 ? output->open(scratch.string(), specs[0])
                                  : output->open(scratch.string(), int(specs.size()), specs.data());
    for (size_t i = 0; i < parts.size() && done; ++i)
        done = (i == 0 || output->open(scratch.string(), specs[i], OIIO::ImageOutput::AppendSubimage)) &&
               output->write_image(OIIO::TypeUnknown, parts[i].pixels.data());
    if (!done || !output->close())
        throw std::runtime_error(output->geterror());
    return in_memory ? std::string(bytes.begin(), bytes.end()) : read_bytes(scratch);
}

Part make_colour_part(const Format& format, const Image& image, bool floats, const Window& window,
                      const Finish& finish) {
    Part colour = make_samples(format, image, floats, window, finish.dithered);
    OIIO::ImageSpec& spec = colour.spec;
    describe(spec, std::string(format.name), image);
    state_colours(spec, format, image);
    if (format.name == "jpeg") {
        spec["Compression"] = "jpeg:95";
        spec["jpeg:subsampling"] = "4:4:4";
    }
    if (keeps_layout(format, image)) {
        const Window& frame = image.display;
        spec.x = window.x;
        spec.y = window.y;
        spec.set_roi_full({frame.x, frame.x + frame.width, frame.y, frame.y + frame.height});
    }
    return colour;
}

std::vector<Part> make_parts(const Format& format, const std::vector<Image>& views, bool floats, const Finish& finish,
                             std::vector<std::string>& left_out) {
    const Image& image = views[0];
    const bool whole = keeps_layout(format, image);
    Window window = whole ? lit_window(image) : checked_frame(image);
    for (size_t view = 1; view < views.size(); ++view)
        window = unite(window, lit_window(views[view]));
    std::vector<NewColour> colours;
    for (const Image& view : views)
        colours.push_back({make_colour_part(format, view, floats, window, finish), view.metadata.get()});
    if (!whole && unite(window, image.data_window()) != window)
        left_out.emplace_back("the pixels outside its frame");
    bool is_clear_somewhere = false;
    for (size_t i = 3; i < image.values.size() && image.has_alpha && !format.alpha; i += 4)
        is_clear_somewhere = is_clear_somewhere || image.values[i] < 1;
    if (is_clear_somewhere)
        left_out.emplace_back("its alpha");

    const Metadata* source = image.metadata.get();
    const bool flat_exr = came_as(image, "openexr") && !source->deep;
    if (whole && source && (flat_exr || !source->other_channels.empty()))
        return blaming(source->path, [&] { return with_other_channels(colours, format.is_exr(), left_out); });
    if (source && !source->other_channels.empty())
        left_out.push_back((source->other_channels.size() == 1 ? "the channel " : "the channels ") +
                           enumerate(source->other_channels));
    std::vector<Part> parts;
    parts.push_back(std::move(colours[0].part));
    return parts;
}

} // namespace

void require_writable_image(const Path& path, const Inputs& inputs) {
    format_of(path);
    inputs.require_safe_to_write(path);
}

bool holds_light(const Path& path, const Image& image) {
    return writes_floats(format_of(path), image);
}

Notes write_image(const Path& path, Image image, const Finish& finish, std::vector<Image> other_views) {
    const Format& format = format_of(path);
    const bool floats = writes_floats(format, image);
    const ColourSpace space = space_for(format, image, finish);
    const bool converts =
        !space.is_stated() && (!image.space.shares_primaries(space) || (image.space.has_headroom() && !floats));
    Notes notes;
    if (converts)
        notes.push_back(path.string() + ": its colours are converted to sRGB");

    std::vector<std::string> left_out;
    if (image.metadata) {
        Metadata told = *image.metadata;
        left_out = told.unkept;
        if (withhold(told.attributes, finish.keeps_location))
            left_out.emplace_back("its location, which --keep-location keeps");
        image.metadata = std::make_shared<const Metadata>(std::move(told));
    }
    std::vector<Image> views = format.is_exr() ? std::move(other_views) : std::vector<Image>();
    views.insert(views.begin(), std::move(image));
    for (Image& view : views) {
        convert_primaries(view, space);
        develop(view, finish.stops, finish.tone_map);
    }
    std::vector<Part> parts = blaming(path, [&] { return make_parts(format, views, floats, finish, left_out); });
    for (Part& part : parts) // Each part of an EXR has attributes of its own.
        withhold(part.spec.extra_attribs, finish.keeps_location);

    replace_file(path, [&](const Path& temporary) {
        overwrite(temporary, add_blocks(encode(format, parts, temporary), views[0], !converts));
        for (std::string& loss : find_losses(temporary, views[0]))
            left_out.push_back(std::move(loss));
    });
    if (!left_out.empty()) {
        std::string line = path.string() + ": left out from the input: ";
        for (const std::string& phrase : left_out)
            line += (&phrase == &left_out[0] ? "" : "; ") + phrase;
        notes.push_back(line);
    }
    return notes;
}

} // namespace phasor::io
