#include "files/formats/numpy_file.h"

#include <Imath/half.h>

#include <algorithm>
#include <bit>
#include <cfloat>
#include <charconv>

namespace phasor::io {
namespace {

constexpr Bytes magic = "\x93NUMPY";
constexpr size_t most_header_bytes = 65536;

/// The header is a Python dictionary. This is its text from the value of a key on.
Bytes value_of(Bytes header, Bytes key) {
    const size_t start = header.find_first_not_of("'\": ", std::min(header.find(key), header.size()) + key.size());
    if (start == Bytes::npos)
        throw std::runtime_error("has no '" + std::string(key) + "' in its header");
    return header.substr(start);
}

std::vector<uint64_t> read_shape(Bytes header) {
    Bytes text = value_of(header, "shape");
    text = text.substr(0, text.find(')'));
    std::vector<uint64_t> shape;
    for (size_t at = 0; (at = text.find_first_of("0123456789", at)) != Bytes::npos;) {
        uint64_t length = UINT64_MAX;
        at = size_t(std::from_chars(text.data() + at, text.data() + text.size(), length).ptr - text.data());
        shape.push_back(length);
    }
    while (shape.size() > 2 && std::ranges::count(shape, 1) > 0)
        shape.erase(std::ranges::find(shape, 1));
    return shape;
}

struct NumberType {
    ByteOrder order;
    char kind;
    size_t size;

    float read(Bytes bytes) const {
        const uint64_t bits = read_number(bytes, order);
        if (kind == 'u')
            return float(bits);
        if (kind == 'i')
            return float(int64_t(bits << (64 - 8 * size)) >> (64 - 8 * size));
        if (size == 4)
            return std::bit_cast<float>(uint32_t(bits));
        if (const auto wide = std::bit_cast<double>(bits); size == 8)
            return std::abs(wide) > FLT_MAX ? (wide > 0 ? INFINITY : -INFINITY) : float(wide);
        return imath_half_to_float(uint16_t(bits));
    }
};

NumberType read_type(Bytes header) {
    Bytes name = value_of(header, "descr");
    name = name.substr(0, name.find_first_of("'\""));
    constexpr Bytes known[] = {"f2", "f4", "f8", "u1", "u2", "u4", "u8", "i1", "i2", "i4", "i8"};
    if (name.size() != 3 || std::ranges::count(known, name.substr(1)) == 0)
        throw std::runtime_error("holds no plain floats or integers");
    return {name[0] == '>' ? ByteOrder::big : ByteOrder::little, name[1], size_t(name[2] - '0')};
}

} // namespace

bool is_numpy(Bytes bytes) {
    return bytes.starts_with(magic);
}

Decoded decode_numpy(Bytes bytes) {
    const size_t length_at = magic.size() + 2;
    const size_t length_bytes = slice(bytes, magic.size(), 1)[0] == 1 ? 2 : 4;
    const uint64_t length = read_number(slice(bytes, length_at, length_bytes), ByteOrder::little);
    if (length > most_header_bytes)
        throw std::runtime_error("has a header over the limit of 64 KiB");
    const Bytes header = slice(bytes, length_at + length_bytes, length);
    const NumberType type = read_type(header);
    std::vector<uint64_t> shape = read_shape(header);
    if (shape.size() == 2)
        shape.push_back(1);
    if (shape.size() != 3 || shape[2] > 4 || std::ranges::count(shape, 0) > 0)
        throw std::runtime_error("is no picture: its shape must be rows and columns, and perhaps up to 4 channels");
    require_credible(shape[1], shape[0], type.size, bytes.size());
    const uint64_t rows = shape[0], columns = shape[1], channels = shape[2];
    const Bytes data = slice(bytes, length_at + length_bytes + length, rows * columns * channels * type.size);
    const bool by_columns = value_of(header, "fortran_order").starts_with("True");

    using Samples = Provenance::Samples;
    const Provenance held{.samples = type.kind == 'f' ? Samples::float32
                                     : type.size == 1 ? Samples::uint8
                                                      : Samples::uint16};
    Decoded picture{int(columns), int(rows), int(channels), held.samples};
    picture.values.reserve(data.size() / type.size);
    for (uint64_t y = 0; y < rows; ++y)
        for (uint64_t x = 0; x < columns; ++x)
            for (uint64_t c = 0; c < channels; ++c) {
                const uint64_t index = by_columns ? (c * columns + x) * rows + y : (y * columns + x) * channels + c;
                picture.values.push_back(type.read(slice(data, index * type.size, type.size)) /
                                         (held.is_integer() ? held.largest_code() : 1));
            }
    return picture;
}

} // namespace phasor::io
