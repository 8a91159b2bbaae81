#include "files/formats/carried_metadata.h"

#include "files/metadata/exif.h"
#include "files/metadata/fields.h"
#include "files/metadata/jpeg_segments.h"
#include "files/metadata/png_chunks.h"
#include "files/metadata/tiff_tags.h"

#include <algorithm>

namespace phasor::io {
namespace {

/// A pattern that ends in ':' is a prefix.
bool is_among(const OIIO::ParamValue& attribute, std::initializer_list<OIIO::string_view> patterns) {
    return std::ranges::any_of(patterns, [&](OIIO::string_view pattern) {
        return pattern.back() == ':' ? OIIO::Strutil::istarts_with(attribute.name(), pattern)
                                     : OIIO::Strutil::iequals(attribute.name(), pattern);
    });
}

/// It tells how the file was stored, or is held in a field of its own.
bool is_structural(const OIIO::ParamValue& attribute) {
    const bool of_format =
        is_among(attribute, {"oiio:", "jpeg:", "tiff:", "png:", "pnm:", "openexr:", "heif:", "webp:"});
    const bool of_colour = is_among(attribute, {"ICCProfile", "ICCProfile:", "CICP", "chromaticities"});
    const bool of_layout =
        is_among(attribute, {"compression", "planarconfig", "Orientation", "PixelAspectRatio", "type", "version",
                             "chunkCount", "maxSamplesPerPixel", "textureformat", "wrapmodes"});
    return of_format || of_colour || of_layout || OIIO::Strutil::ends_with(attribute.name(), ":Orientation");
}

bool is_resolution(const OIIO::ParamValue& attribute) {
    return is_among(attribute, {"XResolution", "YResolution", "ResolutionUnit"}) && !may_hold_picture(attribute);
}

/// Whether a PNG file gets it as text of its own. That is Latin-1, so what EXIF holds too goes there only if it is
/// ASCII.
bool is_png_text(const OIIO::ParamValue& attribute) {
    const bool is_ascii =
        std::ranges::all_of(attribute.get_string(), [](unsigned char letter) { return letter < 128; });
    return is_among(attribute, {"DocumentName", "Comment"}) ||
           (is_ascii && is_among(attribute, {"Artist", "Copyright", "ImageDescription"}));
}

/// Nobody would miss it.
bool is_trivial(const OIIO::ParamValue& attribute) {
    return is_resolution(attribute) ||
           is_among(attribute, {"name", "screenWindowCenter", "screenWindowWidth", "Exif:ExifVersion", "GPS:VersionID",
                                "Exif:FlashPixVersion", "Exif:ColorSpace", "Exif:YCbCrPositioning",
                                "Exif:PixelXDimension", "Exif:PixelYDimension"});
}

/// An EXR holds an XMP packet as one attribute, of which only the known fields pass.
bool is_withheld(const OIIO::ParamValue& attribute) {
    return may_hold_picture(attribute) || is_among(attribute, {"xmp"});
}

} // namespace

Metadata gather_metadata(const Path& path, const StoredImage& file, const std::array<int, 4>& colour_channels) {
    const OIIO::ImageSpec& spec = file.spec_of(colour_channels[0]);
    Blocks blocks = file.blocks();
    Metadata metadata{.path = std::filesystem::absolute(path),
                      .format = file.format(),
                      .deep = spec.deep,
                      .colour_channels = colour_channels,
                      .attributes = read_fields(blocks),
                      .colour_chunks = blocks.colour};
    for (int index = 0; index < int(file.names().size()) && !spec.deep; ++index)
        if (std::ranges::count(colour_channels, index) == 0)
            metadata.other_channels.push_back(file.names()[size_t(index)]);
    for (const OIIO::ParamValue& attribute : spec.extra_attribs) {
        if (is_structural(attribute) || metadata.attributes.contains(attribute.name(), OIIO::TypeUnknown, false))
            continue;
        if (is_known_field(attribute) || is_resolution(attribute) ||
            (metadata.format == "openexr" && !is_withheld(attribute)))
            metadata.attributes.push_back(attribute);
        else
            blocks.has_more |= !is_trivial(attribute) && !is_among(attribute, {"xmp", "IPTC:"});
    }
    if (blocks.has_more)
        metadata.unkept.emplace_back("other pictures and unknown metadata");
    if (spec.deep)
        metadata.unkept.emplace_back("its deep samples");
    if (spec.get_int_attribute("openexr:levelmode") != 0)
        metadata.unkept.emplace_back("its smaller levels");
    return metadata;
}

bool withhold(OIIO::ParamValueList& attributes, bool keeps_location) {
    const auto erase = [&](auto goes) { return std::erase_if<OIIO::ParamValue>(attributes, goes); };
    erase(is_withheld);
    return !keeps_location && erase(is_location) > 0;
}

void describe(OIIO::ImageSpec& spec, const std::string& format, const Image& image) {
    const Metadata none;
    for (const OIIO::ParamValue& attribute : (image.metadata ? *image.metadata : none).attributes)
        if (format == "openexr" || is_resolution(attribute) || (format == "png" && is_png_text(attribute)) ||
            (format == "tiff" && is_among(attribute, {"DocumentName"})))
            spec.extra_attribs.add_or_replace(attribute);
    if (image.pixel_aspect != 1) {
        // Formats derive one resolution from the other and the aspect, each in its own way.
        spec["PixelAspectRatio"] = image.pixel_aspect;
        spec.erase_attribute("YResolution");
        if (format == "jpeg" && !spec.find_attribute("XResolution")) // Without it, OpenImageIO 2.4 inverts the aspect.
            spec["XResolution"] = 72.0f;
    }
}

std::string add_blocks(std::string bytes, const Image& image, bool keeps_curve) {
    Blocks blocks = image.metadata ? make_blocks(image.metadata->attributes) : Blocks();
    if (is_tiff(bytes))
        return with_tiff_blocks(std::move(bytes), blocks);
    if (!is_jpeg(bytes) && !is_png(bytes))
        return bytes;
    if (image.metadata && keeps_curve)
        blocks.colour = image.metadata->colour_chunks;
    if (image.space.is_stated() && !image.space.has_headroom())
        blocks.profile = image.space.profile(image.grey);
    return is_jpeg(bytes) ? with_jpeg_blocks(bytes, blocks) : with_png_blocks(bytes, std::move(blocks));
}

std::vector<std::string> find_losses(const Path& written, const Image& image) {
    if (!image.metadata && image.pixel_aspect == 1)
        return {};
    const StoredImage file(written);
    std::vector<std::string> losses;
    if (std::abs(file.provenance_of(0).pixel_aspect / image.pixel_aspect - 1) > 0.01f)
        losses.emplace_back("its pixel aspect");
    const OIIO::ParamValueList kept = gather_metadata(written, file, {}).attributes;
    std::vector<std::string> names;
    if (image.metadata)
        for (const OIIO::ParamValue& attribute : image.metadata->attributes)
            if (!is_trivial(attribute) && !kept.contains(attribute.name(), OIIO::TypeUnknown, false))
                names.push_back(attribute.name().string());
    if (!names.empty())
        losses.push_back((names.size() == 1 ? "the attribute " : "the attributes ") + enumerate(names));
    return losses;
}

std::string enumerate(const std::vector<std::string>& items, size_t most) {
    std::vector<std::string> shown = items;
    if (items.size() > most) {
        shown.resize(most - 1);
        shown.push_back(std::to_string(items.size() - shown.size()) + " more");
    }
    std::string text;
    for (size_t i = 0; i < shown.size(); ++i)
        text += (i == 0 ? "" : i + 1 == shown.size() ? " and " : ", ") + shown[i];
    return text;
}

} // namespace phasor::io
