// The directories of tags that TIFF, EXIF and multi-picture JPEG share (TIFF 6.0, section 2).
#pragma once

#include "base/bytes.h"

#include <vector>

namespace phasor::io {

constexpr size_t tiff_header_bytes = 8;
constexpr uint16_t exif_directory = 0x8769;
constexpr uint16_t gps_directory = 0x8825;
constexpr uint16_t interoperability_directory = 0xa005;

struct Tag {
    uint16_t id = 0;
    uint16_t type = 0;
    /// Its numbers are big-endian, whatever the file's order.
    std::string value;
    /// Of a tag that points to one of the three directories above.
    std::vector<Tag> children;
};

struct Directory {
    ByteOrder order = ByteOrder::big;
    std::vector<Tag> tags;
    /// The offset of the next directory.
    uint32_t next = 0;
};

bool is_tiff(Bytes bytes);
/// The first directory. Tags that cannot be read are skipped. Throws std::runtime_error.
Directory read_directory(Bytes tiff);
/// Null if there is none.
const Tag* find_tag(const std::vector<Tag>& tags, uint16_t id);
const Tag* find_tag(const std::vector<Tag>& tags, uint16_t directory, uint16_t id);
/// Appends a directory, and makes it the first and only one.
void replace_directory(std::string& tiff, std::vector<Tag> tags);

} // namespace phasor::io
