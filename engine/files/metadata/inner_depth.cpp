#include "files/metadata/inner_depth.h"

#include "base/numbers.h"
#include "files/metadata/jpeg_segments.h"
#include "files/metadata/png_chunks.h"
#include "files/metadata/xmp.h"

#include <algorithm>
#include <cmath>

namespace phasor::io {
namespace {

constexpr Bytes dynamic_item_space = "http://ns.google.com/photos/dd/1.0/item/";
constexpr Bytes dynamic_depth_space = "http://ns.google.com/photos/dd/1.0/depthmap/";
constexpr Bytes dynamic_image_space = "http://ns.google.com/photos/dd/1.0/image/";
constexpr const char* map_is_gone = "tells of a depth map that is not in it; an editor may have dropped it";

/// Skips padding and white space.
std::string from_base64(Bytes text) {
    constexpr Bytes alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string bytes;
    uint32_t bits = 0;
    int count = 0;
    for (const char letter : text) {
        const size_t value = alphabet.find(letter);
        if (value == Bytes::npos)
            continue;
        bits = (bits & 0xff) << 6 | uint32_t(value);
        count += 6;
        if (count >= 8) {
            count -= 8;
            bytes += char(bits >> count & 0xff);
        }
    }
    return bytes;
}

double number_of(const Properties& properties, const std::string& name, std::optional<double> fallback = {}) {
    const auto found = properties.find(name);
    const std::optional<double> number = found == properties.end() ? fallback : parse_number<double>(found->second);
    if (!number || std::abs(*number) > 1e30)
        throw std::runtime_error("has a depth map whose " + name + " is missing, or is no number");
    return *number;
}

std::optional<InnerDepth> find_apples(Bytes jpeg) {
    for (const Bytes picture : read_further_pictures(jpeg)) {
        Properties properties = xmp_properties(read_jpeg_blocks(picture).xmp, apple_pixels_space);
        const std::string kind = properties["AuxiliaryImageType"];
        if (kind != "disparity" && kind != "depth")
            continue;
        const double low = number_of(properties, "FloatMinValue");
        const double low_code = number_of(properties, "IntMinValue", 0);
        const double codes = std::max(number_of(properties, "IntMaxValue", 255) - low_code, 1.0);
        const double step = (number_of(properties, "FloatMaxValue") - low) / codes;
        return InnerDepth{.map = std::string(picture),
                          .at_zero = low - step * low_code,
                          .at_one = low + step * (255 - low_code),
                          .inverse = kind == "disparity"};
    }
    return std::nullopt;
}

/// GDepth and Dynamic Depth describe their values alike. Black is near. A dioptre is 1 / distance, so in
/// dioptres Near is above Far; a file that names that unit for a rising range holds distances.
InnerDepth read_range(Properties& depth) {
    const bool inverse = depth["Format"] == "RangeInverse";
    if (!inverse && depth["Format"] != "RangeLinear")
        throw std::runtime_error("has a depth map that is neither RangeInverse nor RangeLinear");
    const double nearest = number_of(depth, "Near");
    const double farthest = number_of(depth, "Far");
    const bool in_dioptres = depth["Units"] == "Diopters" && nearest > farthest;
    if (!(std::min(nearest, farthest) >= (inverse ? 1e-30 : 0) && (farthest >= nearest || in_dioptres)))
        throw std::runtime_error("has a depth map whose Near and Far are no range of distances");
    return {.at_zero = inverse ? 1 / nearest : nearest,
            .at_one = inverse ? 1 / farthest : farthest,
            .inverse = inverse != in_dioptres};
}

/// A JPEG file's XMP, of which what does not fit one segment lies in a second packet.
struct Packets {
    std::string main, extension;

    Properties properties(Bytes space) const {
        Properties all = xmp_properties(extension, space);
        all.merge(xmp_properties(main, space));
        return all;
    }

    std::vector<Properties> structures(Bytes space) const {
        std::vector<Properties> found = xmp_structures(main, space);
        return found.empty() ? xmp_structures(extension, space) : found;
    }
};

std::optional<InnerDepth> find_gdepth(const Packets& xmp) {
    Properties depth = xmp.properties(google_depth_space);
    if (depth.empty())
        return std::nullopt;
    if (depth["Data"].empty())
        throw std::runtime_error(map_is_gone);
    InnerDepth inner = read_range(depth);
    inner.map = from_base64(depth["Data"]);
    inner.original = from_base64(xmp.properties(google_image_space)["Data"]);
    return inner;
}

/// The picture that Dynamic Depth's container lists under `uri`, or nothing. The first item is the photograph itself,
/// and the others follow it and its padding in their order. One of no length shares the data of the item before it.
Bytes find_item(std::vector<Properties> items, const std::string& uri, Bytes trailer) {
    const auto size_of = [&](const Properties& item, const std::string& name) {
        return uint64_t(std::clamp(number_of(item, name, 0), 0.0, double(trailer.size()) + 1));
    };
    uint64_t start = 0;
    uint64_t end = 0;
    std::optional<std::pair<uint64_t, uint64_t>> found;
    for (size_t i = 1; i < items.size(); ++i) {
        if (const uint64_t length = size_of(items[i], "Length"); length > 0) {
            start = end;
            end += length;
        }
        if (!found && items[i]["DataURI"] == uri)
            found = {start, end - start};
    }
    if (!found)
        return {};
    // Phones put other things, such as a gain map, between the photograph and its items, which then end the file.
    const auto [offset, length] = *found;
    const uint64_t unlisted = trailer.size() - std::min<uint64_t>(end, trailer.size());
    for (const uint64_t first : {unlisted, size_of(items[0], "Padding")})
        if (first + offset + length <= trailer.size())
            if (const Bytes data = slice(trailer, first + offset, length); is_jpeg(data) || is_png(data))
                return data;
    return {};
}

std::optional<InnerDepth> find_dynamic_depth(Bytes jpeg, const Packets& xmp) {
    for (Properties& depth : xmp.structures(dynamic_depth_space)) {
        if (!depth.contains("DepthURI") || depth["ItemSemantic"] == "Segmentation")
            continue;
        const std::vector<Properties> items = xmp.structures(dynamic_item_space);
        const Bytes trailer = jpeg_trailer(jpeg);
        InnerDepth inner = read_range(depth);
        inner.map = find_item(items, depth["DepthURI"], trailer);
        if (inner.map.empty())
            throw std::runtime_error(map_is_gone);
        for (Properties& image : xmp.structures(dynamic_image_space))
            if (image["ItemSemantic"] == "Original") {
                inner.original = find_item(items, image["ItemURI"], trailer);
                break;
            }
        return inner;
    }
    return std::nullopt;
}

} // namespace

std::optional<InnerDepth> find_inner_depth(Bytes jpeg) {
    if (std::optional<InnerDepth> found = find_apples(jpeg))
        return found;
    const Packets xmp{read_jpeg_blocks(jpeg).xmp, read_extended_xmp(jpeg)};
    std::optional<InnerDepth> found = find_dynamic_depth(jpeg, xmp);
    return found ? found : find_gdepth(xmp);
}

} // namespace phasor::io
