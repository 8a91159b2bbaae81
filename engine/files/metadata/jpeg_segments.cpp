#include "files/metadata/jpeg_segments.h"

#include "base/image/image.h"
#include "files/metadata/tiff_tags.h"

#include <algorithm>
#include <array>

namespace phasor::io {
namespace {

using namespace std::string_view_literals;

constexpr uint8_t app_0 = 0xe0;
constexpr uint8_t app_15 = 0xef;
constexpr uint8_t end_of_image = 0xd9;
constexpr uint8_t start_of_scan = 0xda;
constexpr uint8_t comment = 0xfe;
/// A segment's length has 16 bits, and counts itself.
constexpr size_t most_segment_bytes = 65533;
constexpr size_t most_segments = 65536;
constexpr size_t most_pictures = 32;

struct Segment {
    uint8_t marker;
    Bytes data;
};

/// An application's segment is known by its marker and by how its data begins.
struct Kind {
    uint8_t marker;
    Bytes label;

    bool matches(const Segment& segment) const { return segment.marker == marker && segment.data.starts_with(label); }
    Bytes content(const Segment& segment) const { return segment.data.substr(label.size()); }
};
constexpr Kind jfif{app_0, "JFIF\0"sv};
constexpr Kind remark{comment, ""sv};
constexpr Kind exif{app_0 + 1, "Exif\0\0"sv};
constexpr Kind main_xmp{app_0 + 1, "http://ns.adobe.com/xap/1.0/\0"sv};
constexpr Kind extended_xmp{app_0 + 1, "http://ns.adobe.com/xmp/extension/\0"sv};
constexpr Kind profile_piece{app_0 + 2, "ICC_PROFILE\0"sv};
constexpr Kind picture_index{app_0 + 2, "MPF\0"sv};
constexpr Kind photoshop{app_0 + 13, "Photoshop 3.0\0"sv};
constexpr Kind colour_transform{app_0 + 14, "Adobe"sv};
/// The resource of Photoshop's that holds IPTC's records, with no name.
constexpr Bytes iptc_resource = "8BIM\x04\x04\0\0"sv;

/// Calls `visit` with each segment of the first picture and the place of its marker, for as long as it returns true.
/// Returns where that picture ends, or else the end of the file.
template <typename Visit>
size_t walk(Bytes jpeg, Visit visit) {
    // A zero is an escape within a scan. The rest restart one, or are otherwise without a length.
    const auto stands_alone = [](uint8_t marker) { return marker <= 1 || (marker >= 0xd0 && marker <= 0xd8); };
    size_t count = 0;
    for (size_t at = 2; (at = jpeg.find_first_not_of('\xff', jpeg.find('\xff', at))) != Bytes::npos;) {
        const auto marker = uint8_t(jpeg[at++]);
        if (marker == end_of_image)
            return at;
        if (stands_alone(marker))
            continue;
        const uint64_t length = read_number(jpeg.substr(at, 2));
        if (length < 2 || length > jpeg.size() - at)
            break;
        if (++count > most_segments)
            throw std::runtime_error("has more than the limit of 65536 segments");
        if (!visit(Segment{marker, jpeg.substr(at + 2, size_t(length) - 2)}, at - 2))
            break;
        at += size_t(length);
    }
    return jpeg.size();
}

struct Layout {
    std::vector<Segment> segments;
    /// From the first scan's marker to the end.
    Bytes scans;
};

Layout split(Bytes jpeg) {
    Layout layout;
    walk(jpeg, [&](const Segment& segment, size_t place) {
        if (segment.marker == start_of_scan)
            layout.scans = jpeg.substr(place);
        else
            layout.segments.push_back(segment);
        return layout.scans.empty();
    });
    if (layout.scans.empty())
        throw std::runtime_error("is damaged or cut short");
    return layout;
}

bool is_metadata(const Segment& segment) {
    return segment.marker == comment || (segment.marker >= app_0 && segment.marker <= app_15);
}

bool is_for_decoder(const Segment& segment) {
    constexpr std::array kinds{jfif, exif, profile_piece, colour_transform, remark};
    return std::ranges::any_of(kinds, [&](const Kind& kind) { return kind.matches(segment); });
}

/// It gives the picture's size. Three markers in that range begin tables.
bool starts_frame(const Segment& segment) {
    return segment.marker >> 4 == 0xc && (segment.marker == 0xc0 || segment.marker % 4 != 0) &&
           segment.data.size() >= 6;
}

std::string find_iptc(Bytes resources) {
    const size_t at = resources.find(iptc_resource);
    if (at == Bytes::npos)
        return {};
    const Bytes rest = resources.substr(at + iptc_resource.size());
    return std::string(
        slice(rest, 0, 4 + std::min<uint64_t>(read_number(slice(rest, 0, 4)), rest.size() - 4)).substr(4));
}

} // namespace

bool is_jpeg(Bytes bytes) {
    return bytes.starts_with("\xff\xd8\xff");
}

Blocks read_jpeg_blocks(Bytes jpeg) {
    Blocks blocks{.has_more = !jpeg_trailer(jpeg).empty()};
    for (const Segment& segment : split(jpeg).segments) {
        if (exif.matches(segment) && blocks.exif.empty())
            blocks.exif = exif.content(segment);
        else if (main_xmp.matches(segment) && blocks.xmp.empty())
            blocks.xmp = main_xmp.content(segment);
        else if (photoshop.matches(segment) && blocks.iptc.empty())
            blocks.iptc = find_iptc(segment.data);
        else if (is_metadata(segment) && !is_for_decoder(segment))
            blocks.has_more = true;
        // Photoshop's other resources may hold a preview.
        constexpr size_t framing = photoshop.label.size() + iptc_resource.size() + 5;
        blocks.has_more |= photoshop.matches(segment) && segment.data.size() > framing + blocks.iptc.size();
    }
    return blocks;
}

std::string jpeg_for_decoder(Bytes jpeg) {
    constexpr size_t most_kept = 512; // A profile may have half as many pieces.
    std::string file;
    size_t kept = 0;
    size_t copied = 0;
    const size_t end = walk(jpeg, [&](const Segment& segment, size_t place) {
        // libjpeg decodes all of a progressive file as it opens it.
        if (const Bytes frame = segment.data; starts_frame(segment))
            require_credible(read_number(frame.substr(3, 2)), read_number(frame.substr(1, 2)), uint8_t(frame[5]),
                             jpeg.size() - place);
        if (is_metadata(segment) && (!is_for_decoder(segment) || ++kept > most_kept)) {
            file += jpeg.substr(copied, place - copied);
            copied = place + 4 + segment.data.size();
        }
        return true;
    });
    return file += jpeg.substr(copied, end - copied);
}

Bytes jpeg_trailer(Bytes jpeg) {
    return jpeg.substr(walk(jpeg, [](const Segment&, size_t) { return true; }));
}

std::string with_jpeg_blocks(Bytes jpeg, const Blocks& blocks) {
    const Layout layout = split(jpeg);
    std::string file(slice(jpeg, 0, 2));
    const auto write = [&](const Kind& kind, Bytes content) {
        if (const size_t size = kind.label.size() + content.size(); !content.empty() && size <= most_segment_bytes)
            file.append({'\xff', char(kind.marker)})
                .append(write_number(size + 2, 2))
                .append(kind.label)
                .append(content);
    };
    for (const Segment& segment : layout.segments)
        if (jfif.matches(segment))
            write(jfif, jfif.content(segment));
    write(exif, blocks.exif);
    write(main_xmp, blocks.xmp);
    // Each piece begins with its number and their count, in a byte each.
    const size_t room = most_segment_bytes - profile_piece.label.size() - 2;
    const size_t pieces = (blocks.profile.size() + room - 1) / room;
    if (pieces > UINT8_MAX)
        throw std::runtime_error("the colour profile is too long for JPEG");
    for (size_t i = 0; i < pieces; ++i)
        write(profile_piece, std::string{char(i + 1), char(pieces)} + blocks.profile.substr(i * room, room));
    for (const Segment& segment : layout.segments)
        if (!is_metadata(segment))
            write({segment.marker}, segment.data);
    return file += layout.scans;
}

std::string read_extended_xmp(Bytes jpeg) {
    // Each piece begins with the packet's digest, its length, and the piece's offset.
    constexpr size_t digest_bytes = 32;
    std::string packet;
    Bytes digest;
    for (const Segment& segment : split(jpeg).segments) {
        if (!extended_xmp.matches(segment))
            continue;
        const Bytes piece = extended_xmp.content(segment);
        const uint64_t length = read_number(slice(piece, digest_bytes, 4));
        const uint64_t offset = read_number(slice(piece, digest_bytes + 4, 4));
        if (digest.empty() && length <= jpeg.size()) {
            digest = piece.substr(0, digest_bytes);
            packet.resize(size_t(length));
        }
        const Bytes text = piece.substr(digest_bytes + 8);
        if (!digest.empty() && piece.starts_with(digest) && offset + text.size() <= packet.size())
            packet.replace(size_t(offset), text.size(), text);
    }
    return packet;
}

std::vector<Bytes> read_further_pictures(Bytes jpeg) {
    // An entry holds attributes, a size and an offset from the index's TIFF header.
    constexpr uint16_t entries_tag = 0xb002;
    constexpr size_t entry_bytes = 16;
    const std::vector<Segment> segments = split(jpeg).segments;
    const auto found = std::ranges::find_if(segments, [](const Segment& one) { return picture_index.matches(one); });
    if (found == segments.end())
        return {};
    const Bytes index = picture_index.content(*found);
    const Directory directory = read_directory(index);
    const Tag* entries = find_tag(directory.tags, entries_tag);
    std::vector<Bytes> pictures;
    for (size_t i = 1; entries && i < std::min(entries->value.size() / entry_bytes, most_pictures); ++i) {
        const auto field = [&](size_t at) {
            return read_number(slice(entries->value, i * entry_bytes + at, 4), directory.order);
        };
        // Editors often keep the index and drop the pictures.
        const uint64_t start = uint64_t(index.data() - jpeg.data()) + field(8);
        if (start + field(4) <= jpeg.size() && is_jpeg(slice(jpeg, start, field(4))))
            pictures.push_back(slice(jpeg, start, field(4)));
    }
    return pictures;
}

} // namespace phasor::io
