// A blurred file holds the known fields of its input, and neither the sharp picture nor the place.
#include "io/metadata_fixture.h"
#include "support/images.h"

#include <OpenImageIO/strutil.h>

namespace phasor::test::privacy_tests {
namespace {

using namespace std::string_literals;
using io::write_number;
using testing::HasSubstr;
using testing::Not;

constexpr std::array outputs{"out.jpg", "out.png", "out.tif", "out.exr"};
const std::string xmp_label = "http://ns.adobe.com/xap/1.0/\0"s;

std::string plain_file(const std::string& name,
                       OIIO::ImageSpec spec = header_for(16, 8, {"R", "G", "B"}, OIIO::TypeUInt8)) {
    write_raw(name, spec, [](int x, int y, int c) { return float((x * 37 + y * y * 11 + c * 5) % 64) / 64; });
    return io::read_bytes(name);
}

/// A big-endian block with one tag, whose value is long.
std::string exif_with(int tag, int type, const std::string& value) {
    return "MM\0*\0\0\0\x08\0\1"s + write_number(uint64_t(tag), 2) + write_number(uint64_t(type), 2) +
           write_number(value.size(), 4) + write_number(26, 4) + write_number(0, 4) + value;
}

std::string with_webp_chunk(std::string webp, const std::string& kind, const std::string& data) {
    webp += kind + write_number(data.size(), 4, io::ByteOrder::little) + data + std::string(data.size() % 2, '\0');
    return webp.replace(4, 4, write_number(webp.size() - 8, 4, io::ByteOrder::little));
}

TEST_F(Metadata, NoPreviewSurvivesWhereverItHides) {
    const std::string preview = plain_file("preview.jpg");
    const std::string text = OIIO::Strutil::base64_encode(preview);
    const std::string xmp =
        xmp_packet("xmlns:dc='http://purl.org/dc/elements/1.1/' xmlns:g='urn:g' g:image='" + text + "'",
                   "<dc:title>" + text + "</dc:title>");
    const std::string jpeg = plain_file("in.jpg");
    const std::string png = plain_file("in.png");
    OIIO::ImageSpec described = header_for(4, 4, {"R", "G", "B"});
    described["xmp"] = xmp;
    described["ImageDescription"] = text;
    described["xmpGImg:image"] = text;
    const std::pair<const char*, std::string> files[] = {
        {"photoshop.jpg",
         with_segment(jpeg, 0xed, "Photoshop 3.0\0"s + "8BIM\4\x0c\0\0"s + write_number(preview.size(), 4) + preview)},
        {"xmp.jpg", with_segment(jpeg, 0xe1, xmp_label + xmp)},
        {"flashpix.jpg", with_segment(jpeg, 0xe2, "FPXR\0"s + preview)},
        {"jfxx.jpg", with_segment(jpeg, 0xe0, "JFXX\0\x10"s + preview)},
        {"maker.jpg", with_segment(jpeg, 0xe1, "Exif\0\0"s + exif_with(0x927c, 7, preview))},
        {"comment.jpg", with_segment(jpeg, 0xfe, text)},
        {"trailer.jpg", jpeg + preview},
        {"text.png", with_chunk(png, "tEXt", "Thumbnail\0"s + text)},
        {"comment.png", with_chunk(png, "tEXt", "Comment\0"s + text)},
        {"private.png", with_chunk(png, "prVw", preview)},
        {"exif.png", with_chunk(png, "eXIf", exif_with(0xc634, 1, preview))},
        {"xmp.webp", with_webp_chunk(plain_file("in.webp"), "XMP ", xmp)},
        {"described.tif", plain_file("in.tif", described)},
        {"described.exr", plain_file("in.exr", described)}};
    for (const auto& [name, bytes] : files)
        for (const char* output : outputs) {
            io::write_file(name, bytes);
            EXPECT_THAT(copy(name, output), testing::Contains(HasSubstr("left out"))) << name;
            for (const std::string& form : {preview, text})
                EXPECT_EQ(bytes_of(output).find(form.substr(form.size() - 60, 50)), std::string::npos)
                    << name << " to " << output;
        }
}

TEST_F(Metadata, KnownFieldsComeThroughAndThePlaceOnlyIfAskedFor) {
    OIIO::ImageSpec spec = header_for(16, 8, {"R", "G", "B"}, OIIO::TypeUInt8);
    spec["Artist"] = "A & B";
    spec["ExposureTime"] = 0.004f;
    spec["Exif:DateTimeOriginal"] = "2020:01:02 03:04:05";
    spec["Keywords"] = "lamps; rain";
    spec["IPTC:City"] = "Atlantis";
    spec["Orientation"] = 6;
    spec["GPS:LatitudeRef"] = "N";
    spec.attribute("GPS:Latitude", {OIIO::TypeDesc::FLOAT, 3}, std::array{10.0f, 20.0f, 30.5f}.data());
    plain_file("in.jpg", spec);
    for (const char* output : outputs) {
        EXPECT_THAT(copy("in.jpg", output, {.keeps_location = true}),
                    Not(testing::Contains(HasSubstr("the attribute"))));
        copy(output, "kept.jpg", {.keeps_location = true});
        const OIIO::ImageSpec kept = read_raw("kept.jpg").spec;
        EXPECT_EQ(kept.get_string_attribute("Artist"), "A & B") << output;
        EXPECT_FLOAT_EQ(kept.get_float_attribute("ExposureTime"), 0.004f) << output;
        EXPECT_EQ(kept.get_string_attribute("Exif:DateTimeOriginal"), "2020:01:02 03:04:05") << output;
        EXPECT_THAT(kept.get_string_attribute("Keywords").str(), testing::MatchesRegex("lamps; ?rain")) << output;
        EXPECT_EQ(kept.get_string_attribute("IPTC:City"), "Atlantis") << output;
        std::array<float, 3> latitude{};
        kept.getattribute("GPS:Latitude", {OIIO::TypeDesc::FLOAT, 3}, latitude.data());
        EXPECT_THAT(latitude, testing::ElementsAre(10, 20, 30.5f)) << output;
        EXPECT_EQ(kept.height, 16) << output;
        EXPECT_EQ(kept.get_int_attribute("Orientation", 1), 1) << output;

        for (const char* again : outputs) {
            EXPECT_THAT(copy(output, "again-"s + again), testing::Contains(HasSubstr("--keep-location")));
            copy("again-"s + again, "seen.jpg", {.keeps_location = true});
            EXPECT_FALSE(read_raw("seen.jpg").spec.find_attribute("GPS:Latitude")) << output << again;
            EXPECT_THAT(bytes_of("again-"s + again), Not(HasSubstr("Atlantis")));
        }
    }
}

TEST_F(Metadata, EveryPartOfAnExrLosesItsPlaceAndKeepsItsOtherAttributes) {
    std::array parts{header_for(2, 2, {"R", "G", "B"}), header_for(2, 2, {"Z"})};
    for (OIIO::ImageSpec& spec : parts) {
        spec["name"] = spec.channelnames[0];
        spec["latitude"] = 48.5f;
        spec["digest"] = std::string(64, 'f');
    }
    write_parts("in.exr", {parts[0], parts[1]}, [](int, int, int, int) { return 1.0f; });
    copy("in.exr", "out.exr");
    for (const int part : {0, 1}) {
        EXPECT_FALSE(read_raw("out.exr", part).spec.find_attribute("latitude"));
        EXPECT_EQ(read_raw("out.exr", part).spec.get_string_attribute("digest").size(), 64u);
    }
}

TEST_F(Metadata, AWebpGivesItsProfileAndItsFields) {
    const std::string profile = make_profile(p3_primaries, 1.8);
    io::write_file("in.webp", with_webp_chunk(with_webp_chunk(plain_file("in.webp"), "ICCP", profile), "EXIF",
                                              exif_with(0x13b, 2, "Someone\0"s)));
    copy("in.webp", "out.jpg");
    EXPECT_TRUE(read_raw("out.jpg").profile() == profile);
    EXPECT_EQ(read_raw("out.jpg").spec.get_string_attribute("Artist"), "Someone");
}

} // namespace
} // namespace phasor::test::privacy_tests
