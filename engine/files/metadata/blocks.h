// The blocks in which files hold metadata. Those of an input are only read; those of an output are made afresh.
#pragma once

#include <string>
#include <vector>

namespace phasor::io {

/// A chunk of a PNG file.
struct Block {
    std::string kind, data;
};

struct Blocks {
    /// A TIFF header with its directories, an XML packet, IPTC's records, and an ICC profile. Any may be empty.
    std::string exif, xmp, iptc, profile;
    /// The chunks with which a PNG file describes its colours.
    std::vector<Block> colour;
    /// Whether the file holds more than these, such as other pictures or a program's private data.
    bool has_more = false;
};

} // namespace phasor::io
