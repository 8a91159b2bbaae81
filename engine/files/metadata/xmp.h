// XMP packets, through pugixml.
#pragma once

#include "base/bytes.h"

#include <map>
#include <vector>

namespace phasor::io {

constexpr Bytes google_depth_space = "http://ns.google.com/photos/1.0/depthmap/";
constexpr Bytes google_image_space = "http://ns.google.com/photos/1.0/image/";
constexpr Bytes apple_pixels_space = "http://ns.apple.com/pixeldatainfo/1.0/";

/// By their names without a prefix.
using Properties = std::map<std::string, std::string>;

/// The plain properties of one namespace, for each structure that has any, at whatever depth and in the packet's order.
/// Empty for a packet that is no XML.
std::vector<Properties> xmp_structures(Bytes xmp, Bytes space);
/// Those of all structures together.
Properties xmp_properties(Bytes xmp, Bytes space);

/// The text of a property, of which a list's items are joined by "; ". `name` has its usual prefix, as in "dc:title".
struct XmpField {
    enum class Shape { text, languages, set, sequence };
    std::string name, text;
    Shape shape = Shape::text;
};

/// Those at the top of a packet. The name is empty if its namespace is not one of Dublin Core's, Adobe's or IPTC's.
std::vector<XmpField> read_xmp_fields(Bytes xmp);
/// Empty if there are no fields.
std::string make_xmp(const std::vector<XmpField>& fields);

} // namespace phasor::io
