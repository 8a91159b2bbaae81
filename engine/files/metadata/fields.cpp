#include "files/metadata/fields.h"

#include "files/metadata/exif.h"
#include "files/metadata/xmp.h"

#include <OpenImageIO/tiffutils.h>

#include <algorithm>
#include <span>

namespace phasor::io {
namespace {

using Shape = XmpField::Shape;

struct KnownField {
    const char* name;
    /// Null if XMP does not carry it.
    const char* xmp = nullptr;
    Shape shape = Shape::text;
};

// clang-format off
constexpr KnownField picture_fields[] = {
    // Camera and exposure.
    {"Make"}, {"Model"}, {"Software"}, {"Exif:LensMake"}, {"Exif:LensModel"}, {"Exif:LensSpecification"},
    {"ExposureTime"}, {"FNumber"}, {"Exif:ISOSpeedRatings"}, {"Exif:PhotographicSensitivity"}, {"Exif:FocalLength"},
    {"Exif:FocalLengthIn35mmFilm"}, {"Exif:ShutterSpeedValue"}, {"Exif:ApertureValue"}, {"Exif:MaxApertureValue"},
    {"Exif:BrightnessValue"}, {"Exif:ExposureBiasValue"}, {"Exif:ExposureProgram"}, {"Exif:ExposureMode"},
    {"Exif:MeteringMode"}, {"Exif:Flash"}, {"Exif:LightSource"}, {"Exif:WhiteBalance"}, {"Exif:SubjectDistance"},
    {"Exif:DigitalZoomRatio"}, {"Exif:SceneCaptureType"},
    // Dates.
    {"DateTime"}, {"Exif:DateTimeOriginal"}, {"Exif:DateTimeDigitized"}, {"Exif:OffsetTime"},
    {"Exif:OffsetTimeOriginal"}, {"Exif:OffsetTimeDigitized"}, {"Exif:SubsecTimeOriginal"},
    {"xmp:CreateDate", "xmp:CreateDate"}, {"photoshop:DateCreated", "photoshop:DateCreated"},
    // Author and rights.
    {"Artist", "dc:creator", Shape::sequence}, {"Copyright", "dc:rights", Shape::languages},
    {"IPTC:AuthorsPosition", "photoshop:AuthorsPosition"}, {"IPTC:Provider", "photoshop:Credit"},
    {"IPTC:Source", "photoshop:Source"}, {"xmpRights:Marked", "xmpRights:Marked"},
    {"IPTC:CopyrightInfoURL", "xmpRights:WebStatement"},
    {"IPTC:RightsUsageTerms", "xmpRights:UsageTerms", Shape::languages},
    // Captions and keywords.
    {"ImageDescription", "dc:description", Shape::languages}, {"IPTC:ObjectName", "dc:title", Shape::languages},
    {"IPTC:Headline", "photoshop:Headline"}, {"DocumentName"}, {"Comment"}, {"Keywords", "dc:subject", Shape::set},
    {"xmp:Rating", "xmp:Rating"}, {"IPTC:Label", "xmp:Label"}};

constexpr KnownField location_fields[] = {
    {"GPS:LatitudeRef"}, {"GPS:Latitude"}, {"GPS:LongitudeRef"}, {"GPS:Longitude"},
    {"GPS:AltitudeRef"}, {"GPS:Altitude"}, {"GPS:ImgDirectionRef"}, {"GPS:ImgDirection"}, {"GPS:MapDatum"},
    {"GPS:DateStamp"}, {"GPS:TimeStamp"}, {"exif:GPSLatitude", "exif:GPSLatitude"},
    {"exif:GPSLongitude", "exif:GPSLongitude"}, {"IPTC:Sublocation", "Iptc4xmpCore:Location"},
    {"IPTC:City", "photoshop:City"}, {"IPTC:State", "photoshop:State"}, {"IPTC:Country", "photoshop:Country"},
    {"IPTC:CountryCode", "Iptc4xmpCore:CountryCode"}};
// clang-format on

const KnownField* find_known(const char* KnownField::*key, OIIO::string_view name) {
    for (const std::span<const KnownField> list : {std::span<const KnownField>(picture_fields), {location_fields}})
        for (const KnownField& field : list)
            if (field.*key && OIIO::Strutil::iequals(field.*key, name))
                return &field;
    return nullptr;
}

bool is_named_with(const OIIO::ParamValue& attribute, std::initializer_list<const char*> words) {
    return std::ranges::any_of(words,
                               [&](const char* word) { return OIIO::Strutil::icontains(attribute.name(), word); });
}

/// Base64 and hexadecimal come in lines of 60 characters or more, and no word is so long. A digest or two may pass.
bool is_encoded(const std::string& text) {
    size_t run = 0;
    size_t encoded = 0;
    for (const unsigned char letter : text) {
        if (letter < ' ' && !std::isspace(letter))
            return true;
        run = (letter < 128 && std::isalnum(letter)) || letter == '+' || letter == '/' ? run + 1 : 0;
        encoded += run == 60 ? run : run > 60;
    }
    return encoded > 256;
}

} // namespace

bool is_known_field(const OIIO::ParamValue& attribute) {
    const bool is_short = attribute.type() == OIIO::TypeString ? attribute.get_ustring().size() <= 16384
                                                               : attribute.type().basevalues() <= 4;
    return find_known(&KnownField::name, attribute.name()) && is_short && !may_hold_picture(attribute);
}

bool is_location(const OIIO::ParamValue& attribute) {
    return is_named_with(attribute, {"gps", "latitude", "longitude", "altitude", "IPTC:ContentLocation"}) ||
           std::ranges::any_of(location_fields, [&](const KnownField& field) {
               return OIIO::Strutil::iequals(attribute.name(), field.name);
           });
}

bool may_hold_picture(const OIIO::ParamValue& attribute) {
    const bool is_text = attribute.type().basetype == OIIO::TypeDesc::STRING;
    return is_named_with(attribute, {"thumbnail", "makernote"}) || (is_text && is_encoded(attribute.get_string(0)));
}

OIIO::ParamValueList read_fields(Blocks& blocks) {
    OIIO::ImageSpec exif, xmp, iptc;
    if (!blocks.exif.empty()) {
        OIIO::decode_exif(OIIO::string_view(blocks.exif), exif);
        blocks.has_more |= exif_has_more(blocks.exif);
    }
    for (const XmpField& field : read_xmp_fields(blocks.xmp))
        if (const KnownField* known = find_known(&KnownField::xmp, field.name))
            xmp[known->name] = field.text;
        else
            blocks.has_more = true;
    OIIO::decode_iptc_iim(blocks.iptc.data(), int(blocks.iptc.size()), iptc);
    // Of those that hold one field, XMP has the truest text, and cameras fill EXIF's with spaces.
    OIIO::ParamValueList fields;
    for (const OIIO::ImageSpec* block : {&iptc, &exif, &xmp})
        for (const OIIO::ParamValue& attribute : block->extra_attribs)
            if (is_known_field(attribute) && !OIIO::Strutil::strip(attribute.get_string()).empty())
                fields.add_or_replace(attribute);
    return fields;
}

Blocks make_blocks(const OIIO::ParamValueList& fields) {
    OIIO::ImageSpec exif;
    std::vector<XmpField> xmp;
    for (const OIIO::ParamValue& field : fields) {
        const KnownField* known = find_known(&KnownField::name, field.name());
        if (!known)
            continue;
        // An EXR gives three numbers back as a vector, and the encoder takes only an array.
        const OIIO::TypeDesc type = field.type();
        exif.attribute(field.name(), type.is_vec3() ? OIIO::TypeDesc(OIIO::TypeDesc::FLOAT, 3) : type, field.data());
        // XML must be UTF-8, and old files have other encodings.
        if (const std::string text = field.get_string();
            known->xmp && !OIIO::Strutil::utf8_to_utf16wstring(text).empty())
            xmp.push_back({known->xmp, text, known->shape});
    }
    return {make_exif(exif), make_xmp(xmp)};
}

} // namespace phasor::io
