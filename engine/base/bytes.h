// Reading and writing the numbers of binary formats, with every offset checked.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace phasor::io {

using Bytes = std::string_view;
enum class ByteOrder { little, big };

/// Throws std::runtime_error if the range does not lie inside.
inline Bytes slice(Bytes bytes, uint64_t at, uint64_t count) {
    if (at > bytes.size() || count > bytes.size() - at)
        throw std::runtime_error("is damaged or cut short");
    return bytes.substr(size_t(at), size_t(count));
}

/// An unsigned number that takes all of at most eight bytes.
inline uint64_t read_number(Bytes bytes, ByteOrder order = ByteOrder::big) {
    uint64_t value = 0;
    for (size_t i = 0; i < bytes.size(); ++i)
        value = value << 8 | uint8_t(bytes[order == ByteOrder::big ? i : bytes.size() - 1 - i]);
    return value;
}

inline std::string write_number(uint64_t value, size_t size, ByteOrder order = ByteOrder::big) {
    std::string bytes(size, '\0');
    for (size_t i = 0; i < size; ++i, value >>= 8)
        bytes[order == ByteOrder::big ? size - 1 - i : i] = char(value & 0xff);
    return bytes;
}

} // namespace phasor::io
