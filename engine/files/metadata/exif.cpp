#include "files/metadata/exif.h"

#include "files/metadata/tiff_tags.h"

#include <OpenImageIO/tiffutils.h>

#include <algorithm>

namespace phasor::io {

bool exif_has_more(Bytes exif) {
    const Directory first = read_directory(exif);
    const auto is_data = [](const Tag& tag) { return tag.type != TIFF_ASCII && tag.value.size() > 256; };
    return first.next != 0 || find_tag(first.tags, exif_directory, OIIO::EXIF_MAKERNOTE) ||
           std::ranges::any_of(first.tags, is_data);
}

bool exif_says_adobe_rgb(Bytes exif) {
    constexpr uint16_t interoperability_index = 1;
    const Directory first = read_directory(exif);
    const Tag* rules = find_tag(first.tags, exif_directory, interoperability_directory);
    const Tag* index = rules ? find_tag(rules->children, interoperability_index) : nullptr;
    return index && index->value.starts_with("R03");
}

std::string make_exif(const OIIO::ImageSpec& attributes) {
    std::vector<char> encoded;
    OIIO::encode_exif(attributes, encoded, OIIO::endian::native);
    // OpenImageIO leaves its tags unsorted, and puts those of the lens in the wrong directory.
    std::vector<Tag> tags;
    Tag exposure{exif_directory};
    for (const Tag& tag : read_directory({encoded.data(), encoded.size()}).tags)
        if (tag.id == exif_directory)
            exposure.children.insert(exposure.children.end(), tag.children.begin(), tag.children.end());
        else
            (tag.id > OIIO::EXIF_IMAGEUNIQUEID ? exposure.children : tags).push_back(tag);
    if (!exposure.children.empty())
        tags.push_back(exposure);
    if (tags.empty())
        return {};
    std::string exif(encoded.data(), tiff_header_bytes);
    replace_directory(exif, std::move(tags));
    return exif;
}

Blocks read_tiff_blocks(Bytes tiff) {
    Directory first = read_directory(tiff);
    Blocks blocks{.exif = std::string(slice(tiff, 0, tiff_header_bytes))};
    if (const Tag* tag = find_tag(first.tags, TIFFTAG_XMLPACKET))
        blocks.xmp = tag->value;
    blocks.has_more =
        first.next != 0 || find_tag(first.tags, TIFFTAG_SUBIFD) || find_tag(first.tags, TIFFTAG_PHOTOSHOP);
    std::erase_if(first.tags, [](const Tag& tag) { return tag.type != TIFF_ASCII && tag.children.empty(); });
    replace_directory(blocks.exif, std::move(first.tags));
    return blocks;
}

std::string with_tiff_blocks(std::string tiff, const Blocks& blocks) {
    std::vector<Tag> tags = blocks.exif.empty() ? std::vector<Tag>() : read_directory(blocks.exif).tags;
    if (!blocks.xmp.empty())
        tags.push_back({TIFFTAG_XMLPACKET, TIFF_BYTE, blocks.xmp});
    if (tags.empty())
        return tiff;
    for (const Tag& own : read_directory(tiff).tags)
        if (!find_tag(tags, own.id))
            tags.push_back(own);
    replace_directory(tiff, std::move(tags));
    return tiff;
}

} // namespace phasor::io
