// The colours, channels and windows of a file come through, or are named as left out.
#include "io/metadata_fixture.h"
#include "support/images.h"

#include <OpenEXR/ImfRgbaFile.h>
#include <OpenEXR/ImfStandardAttributes.h>

namespace phasor::test::metadata_tests {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;
using testing::IsEmpty;

/// Each code in each primary.
void write_photo(const std::string& name, const std::string& profile) {
    OIIO::ImageSpec spec = header_for(256, 16, {"R", "G", "B"}, OIIO::TypeUInt8);
    set_profile(spec, profile);
    spec["Copyright"] = "Phasor";
    spec["Make"] = "Pinhole";
    spec["FNumber"] = 2.0f;
    write_raw(name, spec, [](int x, int, int c) { return float((x + 85 * c) % 256) / 255; });
}

TEST_F(Metadata, AProfileGivesTheCurveAndComesThroughEveryFormat) {
    const std::string profile = make_profile(p3_primaries, 1.8);
    write_photo("in.tif", profile);
    EXPECT_NEAR(io::read_image("in.tif").at(128, 0)[0], std::pow(128 / 255.0, 1.8), 1e-4);
    for (const auto& [from, to] : {std::pair{"in.tif", "a.png"},
                                   {"a.png", "b.png"},
                                   {"b.png", "c.tif"},
                                   {"c.tif", "d.jpg"},
                                   {"d.jpg", "e.jpg"},
                                   {"e.jpg", "f.tif"}}) {
        EXPECT_THAT(copy(from, to), IsEmpty()) << to;
        EXPECT_EQ(read_raw(to).profile(), profile) << to;
        EXPECT_EQ(read_raw(to).spec.get_string_attribute("Copyright"), "Phasor") << to;
    }
    EXPECT_EQ(read_raw("c.tif").samples, read_raw("in.tif").samples);
    EXPECT_EQ(read_raw("f.tif").spec.get_float_attribute("FNumber"), 2);
}

TEST_F(Metadata, AProfileThatRoundsItsWhiteOtherwiseComesThroughAPng) {
    constexpr size_t last_byte_of_white = 79;
    const std::string exact = make_profile(p3_primaries, 1.8);
    for (const int rounding : {-1, 1}) {
        std::string profile = exact;
        profile[last_byte_of_white] = char(profile[last_byte_of_white] + rounding);
        write_photo("in.jpg", profile);
        testing::internal::CaptureStderr();
        EXPECT_NO_THROW(copy("in.jpg", "out.png"));
        EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
        EXPECT_TRUE(read_raw("out.png").profile() == exact);
    }
}

TEST_F(Metadata, XyzHasNoCast) {
    OIIO::ImageSpec spec = header_for(1, 1, {"R", "G", "B"});
    const io::Chromaticities xyz{1, 0, 0, 1, 0, 0, 1 / 3.0f, 1 / 3.0f};
    spec.attribute("chromaticities", {OIIO::TypeDesc::FLOAT, 8}, xyz.data());
    const std::vector d65_grey{0.3f * 0.95047f, 0.3f, 0.3f * 1.08883f};
    write_raw("in.exr", spec, d65_grey);
    for (const char* name : {"out.png", "out.pfm", "out.tif"}) {
        copy("in.exr", name);
        EXPECT_THAT(io::read_image(name).values,
                    testing::Pointwise(testing::FloatNear(0.004f), std::array{0.3f, 0.3f, 0.3f, 1.0f}))
            << name;
    }
    copy("in.exr", "out.exr");
    EXPECT_EQ(read_raw("out.exr").samples, d65_grey);
}

TEST_F(Metadata, AJpegMayHaveSegmentsUpToTheLimit) {
    write_raw("in.jpg", header_for(8, 8, {"Y"}, OIIO::TypeUInt8), [](int, int, int) { return 1; });
    const std::string plain = bytes_of("in.jpg");
    const auto write_with = [&](int count) {
        std::string segments;
        for (int i = 0; i < count; ++i)
            segments += "\xff\xe7\0\3x"s;
        io::write_file("in.jpg", std::string(plain).insert(2, segments));
    };
    write_with(65000);
    EXPECT_NEAR(io::read_image("in.jpg").values[0], 1, 0.01);
    write_with(70000);
    EXPECT_FAILS(io::read_image("in.jpg"), "limit of 65536 segments");
}

TEST_F(Metadata, PrimariesAreStatedOrConverted) {
    OIIO::ImageSpec spec = header_for(1, 1, {"R", "G", "B"}, OIIO::TypeUInt8);
    set_profile(spec, make_profile(p3_primaries, 2.2));
    write_raw("red.png", spec, std::vector<float>{1, 0, 0});
    EXPECT_THAT(copy("red.png", "red.exr"), IsEmpty());
    io::Chromaticities stated{};
    read_raw("red.exr").spec.getattribute("chromaticities", {OIIO::TypeDesc::FLOAT, 8}, stated.data());
    EXPECT_THAT(stated, testing::Pointwise(testing::FloatNear(5e-4f), p3_primaries));
    EXPECT_THAT(copy("red.exr", "float.tif"), IsEmpty());
    // The first column of the matrix from Display P3 to sRGB, as in CSS Color 4.
    for (const char* from : {"red.png", "red.exr", "float.tif"}) {
        EXPECT_THAT(copy(from, "red.pfm"), testing::Contains(HasSubstr("converted to sRGB"))) << from;
        EXPECT_THAT(io::read_image("red.pfm").values,
                    testing::Pointwise(testing::FloatNear(2e-3f), std::array{1.2249f, -0.0421f, -0.0196f, 1.0f}));
    }
}

TEST_F(Metadata, AProfileOfTablesIsKeptOrApplied) {
    const std::string profile = tabulate_profile(make_profile(p3_primaries, 1.8));
    OIIO::ImageSpec spec = header_for(2, 1, {"R", "G", "B"}, OIIO::TypeUInt8);
    set_profile(spec, profile);
    write_raw("in.tif", spec, std::vector<float>{1, 0, 0, 0.4f, 0.4f, 0.4f});
    EXPECT_FALSE(io::read_image("in.tif").space.has_primaries());
    EXPECT_NEAR(io::read_image("in.tif").at(1, 0)[0], std::pow(0.4, 1.8), 0.003);
    for (const char* name : {"out.png", "out.jpg"}) { // It takes several of a JPEG's segments.
        EXPECT_THAT(copy("in.tif", name), IsEmpty());
        EXPECT_TRUE(read_raw(name).profile() == profile) << name;
    }
    EXPECT_EQ(read_raw("out.png").samples, read_raw("in.tif").samples);
    EXPECT_THAT(copy("in.tif", "out.exr"), testing::ElementsAre(HasSubstr("converted to sRGB")));
    EXPECT_NEAR(read_raw("out.exr").at(0, 0, "R"), 1.2249, 0.01);
}

TEST_F(Metadata, APngsOwnGammaIsUsedAndKept) {
    OIIO::ImageSpec spec = header_for(1, 1, {"Y"}, OIIO::TypeUInt16);
    spec["oiio:ColorSpace"] = "Linear";
    write_raw("in.png", spec, std::vector{0.25f});
    copy("in.png", "out.png");
    copy("in.png", "out.tif");
    for (const char* name : {"in.png", "out.png", "out.tif"}) {
        EXPECT_NEAR(io::read_image(name).values[0], 0.25, 1e-4) << name;
        EXPECT_EQ(read_raw(name).samples, read_raw("in.png").samples) << name;
    }
}

TEST_F(Metadata, CurvesOfCodePointsHaveTheirPublishedWhites) {
    EXPECT_NEAR(io::ColourSpace::from_code_points(9, 16).decode(0, 0.58069f), 1, 1e-3);
    EXPECT_NEAR(io::ColourSpace::from_code_points(9, 18).decode(0, 0.75f), 1, 1e-3);
    EXPECT_FAILS(io::ColourSpace::from_code_points(9, 99), "99");
    EXPECT_FAILS(io::ColourSpace::from_profile("not a profile"), "no usable colours");
    const io::ColourSpace adobe = io::ColourSpace::adobe_rgb();
    for (int code = 0; code <= 65535; ++code)
        ASSERT_EQ(std::lround(65535 * adobe.encode(1, adobe.decode(1, float(code) / 65535))), code);
}

TEST_F(Metadata, AnExrKeepsItsLayersBitForBit) {
    OIIO::ImageSpec spec = header_for(3, 2, {"a.Combined.R", "a.Combined.G", "a.Combined.B", "id"});
    spec.channelformats = {OIIO::TypeFloat, OIIO::TypeFloat, OIIO::TypeFloat, OIIO::TypeUInt32};
    spec["shot"] = "a010";
    std::vector<uint32_t> words(24, std::bit_cast<uint32_t>(0.5f));
    words[3] = 0xfffffffe;
    const auto output = OIIO::ImageOutput::create("in.exr");
    ASSERT_TRUE(output->open("in.exr", spec) && output->write_image(OIIO::TypeUnknown, words.data()) &&
                output->close());
    EXPECT_THAT(io::write_image("in.exr", io::read_image("in.exr"), {.stops = 1}), IsEmpty());

    const RawImage out = read_raw("in.exr");
    EXPECT_EQ(out.at(0, 0, "R"), 1);
    EXPECT_EQ(out.at(2, 1, "a.Combined.B"), 1);
    EXPECT_EQ(out.spec.get_string_attribute("shot"), "a010");
    const int id = out.spec.channelindex("id");
    ASSERT_TRUE(OIIO::ImageInput::open("in.exr")->read_image(0, 0, id, id + 1, OIIO::TypeUInt32, words.data()));
    EXPECT_EQ(words[0], 0xfffffffe);
    EXPECT_THAT(copy("in.exr", "out.pfm"), testing::ElementsAre(testing::AllOf(HasSubstr("id"), HasSubstr("shot"))));
}

TEST_F(Metadata, ATiffKeepsItsExtraChannel) {
    write_raw("in.tif", header_for(4, 4, {"R", "G", "B", "A", "mask"}, OIIO::TypeUInt16),
              [](int x, int, int c) { return c == 3 ? 1 : float(x + c) / 8; });
    EXPECT_THAT(copy("in.tif", "out.tif"), IsEmpty());
    EXPECT_EQ(read_raw("out.tif").samples, read_raw("in.tif").samples);
}

TEST_F(Metadata, PixelAspectComesThroughAndAFormatWithoutWindowsGetsTheFrame) {
    OIIO::ImageSpec spec = header_for(8, 4, {"R", "G", "B"});
    spec.x = -2;
    spec.full_width = 10;
    spec["PixelAspectRatio"] = 2.0f;
    write_raw("in.exr", spec, [](int, int, int) { return 1.0f; });
    for (const char* name : {"out.png", "out.jpg", "out.tif"}) {
        EXPECT_THAT(copy("in.exr", name), testing::ElementsAre(HasSubstr("outside its frame"))) << name;
        EXPECT_NEAR(read_raw(name).spec.get_float_attribute("PixelAspectRatio"), 2, 0.01) << name;
        EXPECT_EQ(read_raw(name).spec.width, 10) << name;
    }
    EXPECT_EQ(read_raw("out.png").at(5, 0, "R") - read_raw("out.png").at(6, 0, "R"), 1);
    EXPECT_THAT(copy("in.exr", "out.pfm"), testing::ElementsAre(HasSubstr("pixel aspect")));
}

TEST_F(Metadata, LuminanceAndChromaOpen) {
    {
        Imf::Header header(32, 32);
        Imf::addOwner(header, "Phasor");
        Imf::RgbaOutputFile file("in.exr", header, Imf::WRITE_YCA);
        const std::vector<Imf::Rgba> pixels(size_t{32} * 32, {2, 0.5f, 0.25f, 0.5f});
        file.setFrameBuffer(pixels.data(), 1, 32);
        file.writePixels(32);
    }
    EXPECT_THAT(copy("in.exr", "out.exr"), IsEmpty());
    const RawImage out = read_raw("out.exr");
    for (const auto& [name, value] : {std::pair{"R", 2.0}, {"G", 0.5}, {"B", 0.25}, {"A", 0.5}})
        EXPECT_NEAR(out.at(9, 20, name), value, 0.03) << name;
    EXPECT_EQ(out.spec.get_string_attribute("Copyright"), "Phasor");
}

} // namespace
} // namespace phasor::test::metadata_tests
