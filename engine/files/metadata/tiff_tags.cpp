#include "files/metadata/tiff_tags.h"

#include <algorithm>
#include <array>

namespace phasor::io {
namespace {

using namespace std::string_view_literals;

constexpr size_t entry_bytes = 12;
/// Values may overlap, so a small file could otherwise ask for any amount of memory.
constexpr uint64_t most_value_bytes = uint64_t{64} << 20;
constexpr int deepest_directory = 2;
constexpr uint16_t long_type = 4;

struct Type {
    size_t number_bytes;
    /// A rational is two numbers.
    size_t numbers;
};
constexpr std::array<Type, 14> types{
    {{0, 0}, {1, 1}, {1, 1}, {2, 1}, {4, 1}, {4, 2}, {1, 1}, {1, 1}, {2, 1}, {4, 1}, {4, 2}, {4, 1}, {8, 1}, {4, 1}}};

/// Between big-endian and `order`, in either direction.
std::string reordered(std::string value, const Type& type, ByteOrder order) {
    for (size_t at = 0; order == ByteOrder::little && at + type.number_bytes <= value.size(); at += type.number_bytes)
        std::reverse(value.data() + at, value.data() + at + type.number_bytes);
    return value;
}

ByteOrder order_of(Bytes tiff) {
    return tiff.starts_with("II") ? ByteOrder::little : ByteOrder::big;
}

bool is_pointer(uint16_t id) {
    return id == exif_directory || id == gps_directory || id == interoperability_directory;
}

Directory read_at(Bytes tiff, uint64_t offset, int depth, uint64_t& budget) {
    Directory directory{order_of(tiff)};
    const auto number = [&](uint64_t at, size_t size) { return read_number(slice(tiff, at, size), directory.order); };
    const auto link = size_t(offset + 2 + number(offset, 2) * entry_bytes);
    for (size_t entry = size_t(offset) + 2; entry < link; entry += entry_bytes) {
        Tag tag{uint16_t(number(entry, 2)), uint16_t(number(entry + 2, 2))};
        if (tag.type == 0 || tag.type >= types.size())
            continue;
        const Type& type = types.at(tag.type);
        const uint64_t size = number(entry + 4, 4) * type.number_bytes * type.numbers;
        const size_t place = size <= 4 ? entry + 8 : size_t(number(entry + 8, 4));
        if (place + size > tiff.size() || size + entry_bytes > budget)
            continue;
        budget -= size + entry_bytes;
        tag.value = reordered(std::string(slice(tiff, place, size)), type, directory.order);
        if (is_pointer(tag.id)) {
            if (depth == deepest_directory || size != 4 || find_tag(directory.tags, tag.id))
                continue;
            tag.children = read_at(tiff, read_number(tag.value), depth + 1, budget).tags;
        }
        directory.tags.push_back(std::move(tag));
    }
    directory.next = link + 4 <= tiff.size() ? uint32_t(number(link, 4)) : 0;
    return directory;
}

/// Returns where the bytes went. Offsets are even, and have 32 bits.
uint64_t append(std::string& tiff, const std::string& bytes) {
    tiff.resize(tiff.size() + tiff.size() % 2);
    if (tiff.size() + bytes.size() > UINT32_MAX)
        throw std::runtime_error("is too large for TIFF");
    tiff += bytes;
    return tiff.size() - bytes.size();
}

uint64_t append_directory(std::string& tiff, std::vector<Tag> tags) {
    const ByteOrder order = order_of(tiff);
    std::ranges::sort(tags, {}, &Tag::id);
    std::string table = write_number(tags.size(), 2, order);
    for (Tag& tag : tags) {
        if (is_pointer(tag.id))
            tag = {tag.id, long_type, write_number(append_directory(tiff, tag.children), 4)};
        const Type& type = types.at(tag.type);
        std::string value = reordered(tag.value, type, order);
        table += write_number(tag.id, 2, order) + write_number(tag.type, 2, order) +
                 write_number(value.size() / (type.number_bytes * type.numbers), 4, order);
        if (value.size() > 4)
            value = write_number(append(tiff, value), 4, order);
        value.resize(4);
        table += value;
    }
    return append(tiff, table + write_number(0, 4));
}

} // namespace

bool is_tiff(Bytes bytes) {
    return bytes.starts_with("II*\0"sv) || bytes.starts_with("MM\0*"sv);
}

Directory read_directory(Bytes tiff) {
    if (!is_tiff(tiff))
        throw std::runtime_error("has no TIFF header");
    uint64_t budget = most_value_bytes;
    return read_at(tiff, read_number(slice(tiff, 4, 4), order_of(tiff)), 0, budget);
}

const Tag* find_tag(const std::vector<Tag>& tags, uint16_t id) {
    const auto found = std::ranges::find(tags, id, &Tag::id);
    return found == tags.end() ? nullptr : &*found;
}

const Tag* find_tag(const std::vector<Tag>& tags, uint16_t directory, uint16_t id) {
    const Tag* pointer = find_tag(tags, directory);
    return pointer ? find_tag(pointer->children, id) : nullptr;
}

void replace_directory(std::string& tiff, std::vector<Tag> tags) {
    const uint64_t offset = append_directory(tiff, std::move(tags));
    tiff.replace(4, 4, write_number(offset, 4, order_of(tiff)));
}

} // namespace phasor::io
