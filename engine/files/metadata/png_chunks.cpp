#include "files/metadata/png_chunks.h"

#include <zlib.h>

#include <algorithm>
#include <cmath>

namespace phasor::io {
namespace {

using namespace std::string_view_literals;

constexpr Bytes signature = "\x89PNG\r\n\x1a\n";
/// The keyword, then no compression and no language.
constexpr Bytes xmp_label = "XML:com.adobe.xmp\0\0\0\0\0"sv;
/// Of those that the picture does not need.
constexpr size_t most_optional_chunks = 65536;
constexpr size_t most_profile_bytes = size_t{16} << 20;

struct Chunk {
    Bytes kind, data;

    bool is_one_of(std::initializer_list<Bytes> kinds) const { return std::ranges::count(kinds, kind) > 0; }
    bool is_colour() const { return is_one_of({"iCCP", "sRGB", "gAMA", "cHRM", "cICP", "mDCV", "cLLI"}); }
    /// The case of its first letter says so, but transparency is part of the picture.
    bool is_optional() const { return (kind[0] & ('a' - 'A')) != 0 && kind != "tRNS"; }
    /// With its length before it and its checksum after it.
    Bytes whole() const { return {kind.data() - 4, data.size() + 12}; }
    bool is_text() const { return is_one_of({"tEXt", "zTXt", "iTXt"}); }
    bool is_xmp() const { return kind == "iTXt" && data.starts_with(xmp_label); }
    bool is_for_decoder() const { return is_one_of({"pHYs", "tIME"}) || (is_text() && !is_xmp()); }
};

std::vector<Chunk> chunks_of(Bytes png) {
    std::vector<Chunk> chunks;
    size_t optional = 0;
    for (size_t at = signature.size(); chunks.empty() || chunks.back().kind != "IEND";) {
        const Bytes data = slice(png, at + 8, read_number(slice(png, at, 4)));
        chunks.push_back({slice(png, at + 4, 4), data});
        at += slice(png, at, data.size() + 12).size();
        if (chunks.back().is_optional() && ++optional > most_optional_chunks)
            throw std::runtime_error("has more than the limit of 65536 chunks of metadata");
    }
    return chunks;
}

/// The chunk holds a name that ends in a zero, a byte for the method of compression, and a zlib stream.
std::string inflate_profile(Bytes chunk) {
    const Bytes stream = chunk.substr(std::min(std::min(chunk.find('\0'), chunk.size()) + 2, chunk.size()));
    std::string profile(most_profile_bytes, '\0');
    auto size = uLongf(profile.size());
    if (uncompress(reinterpret_cast<Bytef*>(profile.data()), &size, reinterpret_cast<const Bytef*>(stream.data()),
                   uLong(stream.size())) != Z_OK)
        throw std::runtime_error("is damaged, or over the limit of 16 MiB");
    return profile.substr(0, size);
}

Block png_profile_chunk(std::string profile) {
    // A profile's header repeats the white of D50, and many round it their own way, which libpng holds against them.
    // The digest is optional, and would no longer match (ICC.1, sections 7.2.16 and 7.2.18).
    constexpr Bytes white = "\0\0\xf6\xd6\0\1\0\0\0\0\xd3\x2d"sv;
    constexpr size_t white_at = 68;
    constexpr size_t digest_at = 84;
    constexpr size_t digest_bytes = 16;
    if (slice(profile, white_at, white.size()) != white)
        profile.replace(white_at, white.size(), white).replace(digest_at, digest_bytes, digest_bytes, '\0');
    uLongf size = compressBound(uLong(profile.size()));
    std::string stream(size, '\0');
    if (compress(reinterpret_cast<Bytef*>(stream.data()), &size, reinterpret_cast<const Bytef*>(profile.data()),
                 uLong(profile.size())) != Z_OK)
        throw std::bad_alloc();
    return {"iCCP", std::string("ICC profile\0\0"sv) + stream.substr(0, size)};
}

} // namespace

bool is_png(Bytes bytes) {
    return bytes.starts_with(signature);
}

Blocks read_png_blocks(Bytes png) {
    Blocks blocks;
    for (const Chunk& chunk : chunks_of(png))
        if (chunk.kind == "eXIf")
            blocks.exif = chunk.data;
        else if (chunk.is_xmp())
            blocks.xmp = chunk.data.substr(xmp_label.size());
        else if (chunk.is_colour())
            blocks.colour.push_back({std::string(chunk.kind), std::string(chunk.data)});
        else if (chunk.is_optional() && !chunk.is_for_decoder() && !chunk.is_one_of({"oFFs", "bKGD", "sBIT"}))
            blocks.has_more = true;
    return blocks;
}

std::string png_for_decoder(Bytes png) {
    // libpng inflates a chunk of text to as much as 8 MB.
    constexpr size_t compressed_cost = 32;
    constexpr size_t budget = 256;
    std::string file(signature);
    size_t cost = 0;
    for (const Chunk& chunk : chunks_of(png)) {
        if (chunk.is_for_decoder())
            cost += chunk.is_one_of({"zTXt", "iTXt"}) ? compressed_cost : 1;
        if (!chunk.is_optional() || chunk.kind == "pHYs" || (chunk.is_for_decoder() && cost <= budget))
            file += chunk.whole();
    }
    return file;
}

// In the order of precedence of PNG's third edition, section 4.3.
std::optional<ColourSpace> png_colour_space(const std::vector<Block>& colour) {
    const auto find = [&](Bytes kind) {
        const auto found = std::ranges::find(colour, kind, &Block::kind);
        return found == colour.end() ? Bytes() : Bytes(found->data);
    };
    if (const Bytes points = find("cICP"); points.size() >= 2)
        return ColourSpace::from_code_points(uint8_t(points[0]), uint8_t(points[1]));
    if (const Bytes profile = find("iCCP"); !profile.empty())
        return ColourSpace::from_profile(inflate_profile(profile));
    const Bytes gamma = find("gAMA");
    const Bytes corners = find("cHRM");
    if (!find("sRGB").empty() || (gamma.empty() && corners.empty()))
        return std::nullopt;
    const auto number = [](Bytes bytes, size_t index) { return float(read_number(slice(bytes, 4 * index, 4))) / 1e5f; };
    Chromaticities primaries = srgb_primaries;
    for (size_t i = 0; i < primaries.size() && !corners.empty(); ++i)
        primaries[i] = number(corners, (i + 2) % primaries.size()); // The file has white first.
    if (gamma.empty())
        return ColourSpace(primaries, from_srgb);
    const float encoding = number(gamma, 0);
    if (!(encoding >= 0.1f && encoding <= 10))
        throw std::runtime_error("has an impossible gamma");
    return ColourSpace(primaries, [&](float value) { return std::pow(value, 1 / encoding); });
}

std::string with_png_blocks(Bytes png, Blocks blocks) {
    if (blocks.colour.empty() && !blocks.profile.empty())
        blocks.colour.push_back(png_profile_chunk(blocks.profile));
    std::string file(signature);
    const auto write = [&](Bytes kind, Bytes data) {
        const std::string checked = std::string(kind) + std::string(data);
        file += write_number(data.size(), 4) + checked +
                write_number(crc32_z(0, reinterpret_cast<const Bytef*>(checked.data()), checked.size()), 4);
    };
    for (const Chunk& chunk : chunks_of(png)) {
        if (chunk.kind == "eXIf" || (chunk.is_colour() && !blocks.colour.empty()))
            continue;
        write(chunk.kind, chunk.data);
        if (chunk.kind != "IHDR")
            continue;
        for (const Block& block : blocks.colour)
            write(block.kind, block.data);
        if (!blocks.exif.empty())
            write("eXIf", blocks.exif);
        if (!blocks.xmp.empty())
            write("iTXt", std::string(xmp_label) + blocks.xmp);
    }
    return file;
}

} // namespace phasor::io
